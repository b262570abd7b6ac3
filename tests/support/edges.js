// Requests at the edge of each stated limit, with answers that are known by construction.
// The command line and the browser both run them with overflow checks.
import assert from "node:assert/strict";

export const times = (count, make) => Array.from({ length: count }, (_, place) => make(place));
const lines = (...parts) => `${parts.flat().join("\n")}\n`;
const request = (task, name, text, more = {}) => ({ task, input: { name, text }, ...more });
const LARGEST_TOTAL = 999_999_999_999_999;

/** Fails unless a result has these fields. A number stands for a list's length. */
export function assertFields(result, expected) {
  const field = (name) =>
    Array.isArray(result[name]) && !Array.isArray(expected[name]) ? result[name].length : result[name];
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, field(name)])), expected);
}

/** Items numbered in 15 binary tests, beside one dearer test with a state for each. */
const numberedItems = (count, number = (item) => item) =>
  request(
    "identify",
    "items.csv",
    lines(
      `item,${times(15, (bit) => `b${bit}`)},serial`,
      `cost,${times(15, () => 1)},16`,
      times(count, (item) => `i${item},${times(15, (bit) => (number(item) >> bit) & 1)},${number(item)}`),
    ),
  );

/** Four items. Test k tells item k mod 4 from the others, so a panel takes three kinds; the last three are cheapest. */
function manyTests(count, layout) {
  const cell = (item, test) => Number(item === test % 4);
  const cost = (test) => 4_000_000_000 + count - test;
  const text =
    layout === "rows"
      ? lines(
          `item,${times(count, (test) => `t${test}`)}`,
          `cost,${times(count, cost)}`,
          times(4, (item) => `i${item},${times(count, (test) => cell(item, test))}`),
        )
      : lines(
          "test,cost,a,b,c,d",
          times(count, (test) => `t${test},${cost(test)},${times(4, (item) => cell(item, test))}`),
        );
  return request("identify", "tests.csv", text, { identify: { items: layout } });
}

/** Each row needs the one before, and the costs add up to `total`, as do the values. */
function chain(count, total) {
  const amount = (row) => (row < count - 1 ? 4_000_000_001 : total - (count - 1) * 4_000_000_001);
  const rows = times(count, (row) => `r${row},${amount(row)},${amount(row)},${row > 0 ? `r${row - 1}` : ""}`);
  return request("release", "chain.csv", lines("id,cost,value,requires", rows), { release: { budget: "100%" } });
}

/** 2,000 rows that each need the same 1,000, and `more` links. */
function links(more) {
  const needs = times(1000, (row) => `n${row}`);
  const users = times(2000, (row) => `u${row},1,1,${needs.join(" ")}${row < more ? " u1" : ""}`);
  const text = lines(
    "id,cost,value,requires",
    needs.map((id) => `${id},1,0,`),
    users,
  );
  return request("release", "links.csv", text, { release: { budget: "100%" } });
}

/** One of 40 features, each product with the same weight. */
function heavyWeights(weight) {
  const names = times(40, (feature) => `F${feature}`);
  const rows = times(40, (product) => `${times(40, (feature) => Number(feature === product))},${weight}`);
  return request(
    "pairwise",
    "one.uvl",
    lines(
      "features",
      " R",
      "  alternative",
      names.map((name) => `   ${name}`),
    ),
    {
      priorities: { name: "weights.csv", text: lines(`${names},weight`, rows) },
      pairwise: { size: 39 },
      settings: { time_limit: 2 },
    },
  );
}

const literals = (more) =>
  request("pairwise", "many.cnf", `p cnf 8 2500000\n${"1 2 3 4 5 6 7 8 0\n".repeat(2_500_000)}${more}`);

/** Sixteen files that import one another, optional features 500 levels deep, and a constraint nested 200 deep. */
function deepModel({ imports = 16, levels = 500, nesting = 200 }) {
  const importing = (file) => lines("imports", ` m${file + 1} as m`, "features", " F0", "  optional", "   m.F0");
  const tree = times(levels - imports + 1, (level) => [
    `${" ".repeat(2 * level + 1)}F${level}`,
    `${" ".repeat(2 * level + 2)}optional`,
  ]);
  const constraint = `${"(".repeat(nesting)}F1${")".repeat(nesting)} | ${"(F0 <=> ".repeat(99)}F0${")".repeat(99)}`;
  const last = lines("features", tree.flat().slice(0, -1), "constraints", ` ${constraint}`);
  return request("inspect", "m0.uvl", importing(0), {
    imports: times(imports, (file) => ({
      name: `m${file + 1}.uvl`,
      text: file + 1 < imports ? importing(file + 1) : last,
    })),
  });
}

/** Counting takes one level for each feature. */
export const implications = (count) =>
  request(
    "inspect",
    "chain.cnf",
    lines(
      `p cnf ${count} ${count - 1}`,
      times(count - 1, (k) => `-${k + 1} ${k + 2} 0`),
    ),
    {
      settings: { time_limit: 600 },
    },
  );

/** The search for other panels takes one level for each forced test. */
function forcedTests(count) {
  const forced = times(count, (test) => `t${test}`);
  const row = (name, last) => `${name},${times(count, () => 0)},${last},${last}`;
  return request("identify", "forced.csv", lines(`item,${forced},x,y`, row("a", 0), row("b", 1)), {
    identify: { force_in: forced, alternatives: 5 },
  });
}

/** Each pair of items has a test of its own, and without its fixings the paper's search takes a level for each. */
function ownTests(items) {
  const pairs = times(items, (b) => times(b, (a) => [a, b])).flat();
  const row = (item) => `i${item},${pairs.map((pair) => (pair.includes(item) ? pair.indexOf(item) : "?"))}`;
  const parameters = { "fix-essential": "off", "fix-by-cost": "off", "initial-heuristic": "off" };
  return request("identify", "own.csv", lines(`item,${pairs.map((pair) => `t${pair.join("_")}`)}`, times(items, row)), {
    identify: { items: "rows" },
    settings: { method: "indirect", parameters },
  });
}

/** Each row excludes the next, which the default method branches on one by one. */
function rivals(count) {
  const rows = times(count, (row) => `r${row},1,1,${row > 0 ? `r${row - 1}` : ""}`);
  return request("release", "rivals.csv", lines("id,cost,value,excludes", rows), {
    release: { budget: "100%" },
    settings: { time_limit: 4 },
  });
}

const proven = (fields) => ({ status: "optimal", ...fields });

/** Each is a name, a request, and the fields of its result or the pattern of its refusal. */
export const EDGES = [
  ["20,000 items", () => numberedItems(20_000), proven({ cost: 15, tests: 15 })],
  [
    "20,000 items in two groups",
    () => numberedItems(20_000, (item) => Math.min(item, 1)),
    proven({ inseparable_pairs: (19_999 * 19_998) / 2 }),
  ],
  ["one item more", () => numberedItems(20_001), /too many items/],
  ["100,000 columns", () => manyTests(99_999, "rows"), proven({ cost: 12_000_000_006 })],
  ["one column more", () => manyTests(100_000, "rows"), /too many columns/],
  ["200,000 rows of tests", () => manyTests(199_999, "columns"), proven({ cost: 12_000_000_006 })],
  ["200,000 rows that add up to 15 digits", () => chain(199_999, LARGEST_TOTAL), proven({ value: LARGEST_TOTAL })],
  ["one row more", () => chain(200_000, LARGEST_TOTAL), /too many rows/],
  ["one unit more", () => chain(2, LARGEST_TOTAL + 1), /more than 15 digits/],
  ["2 million links", () => links(0), proven({ value: 2000 })],
  ["one link more", () => links(1), /too many links/],
  ["the heaviest weights", () => heavyWeights(8_500_000_000_000), { products: 39 }],
  ["heavier weights", () => heavyWeights(9_000_000_000_000), /too many digits/],
  [
    "20,000 features",
    () => request("inspect", "free.cnf", "p cnf 20000 0\n", { settings: { time_limit: 600 } }),
    { valid_pairs: 2 * 20_000 * 19_999, products: String(2n ** 20_000n) },
  ],
  ["one feature more", () => request("inspect", "free.cnf", "p cnf 20001 0\n"), /too many features/],
  ["20 million literals", () => literals(""), { valid_pairs: 112 }],
  ["one literal more", () => literals("1 0\n"), /too many literals/],
  ["the deepest model", () => deepModel({}), { features: 501, products: "501" }],
  ["one import deeper", () => deepModel({ imports: 17 }), /imports nest more than 16/],
  ["one level deeper", () => deepModel({ levels: 501 }), /too many levels/],
  ["one bracket deeper", () => deepModel({ nesting: 201 }), /nested more than 200/],
  ["a count that would go too deep", () => implications(4000), { products: null }],
  ["a search for panels that would go too deep", () => forcedTests(2500), proven({ cost: 2501 })],
  ["a search of the paper that would go too deep", () => ownTests(70), { cost: 2415 }],
  ["a search for plans that would go too deep", () => rivals(4000), { budget: 4000 }],
  [
    "the deepest search for a product",
    () =>
      request("pairwise", "free.cnf", "p cnf 1500 0\n", {
        pairwise: { level: 50 },
        settings: { method: "hinlp", time_limit: 6 },
      }),
    { valid_pairs: 2 * 1500 * 1499 },
  ],
];

/** Searches that just fit into so many levels. */
export function deepest(levels) {
  const items = Math.floor(Math.sqrt(2 * levels));
  const pairs = (items * (items - 1)) / 2;
  return [
    ["the deepest count", () => implications(levels - 1), { products: String(levels) }],
    ["the deepest search for panels", () => forcedTests(levels - 2), proven({ cost: levels - 1, alternatives: 1 })],
    ["the deepest search of the paper", () => ownTests(items), proven({ cost: pairs, nodes: pairs + 1 })],
  ];
}
