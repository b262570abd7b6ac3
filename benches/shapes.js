// Inputs of the shapes that people have: backlogs in which many plans are equally good, and models that compare values.

/** @typedef {(below: number) => number} Random */

const POINTS = [1, 2, 3, 5, 8, 13];

/** @type {(seed: number) => Random} */
export function seeded(seed) {
  let state = 1 + ((seed * 7919) % 2147483646);
  return (below) => (state = (state * 48271) % 2147483647) % below;
}

/**
 * One row in five needs an earlier one.
 * @param {string} header of the cells
 * @param {(random: Random) => (string | number)[]} cells
 * @returns {(rows: number, random: Random) => string}
 */
const linked = (header, cells) => (rows, random) => {
  const needs = (/** @type {number} */ row) =>
    row && random(5) === 0 ? `R${row - 1 - random(Math.min(row, 10))}` : "";
  const lines = Array.from({ length: rows }, (_, row) => [`R${row}`, ...cells(random), needs(row)].join(","));
  return [`id,${header},requires`, ...lines].join("\n");
};

/** @type {(random: Random) => number} */
const points = (random) => POINTS[random(POINTS.length)];
/** @type {(random: Random) => string} */
const moscow = (random) => ["Must", "Should", "Could"][random(3)];
/** @type {(cost: number, factor: number) => string[]} */
const money = (cost, factor) => [cost, cost * factor].map((cents) => (Math.round(cents) / 100).toFixed(2));

/** Each gives a table of so many rows. @type {Record<string, (rows: number, random: Random) => string>} */
export const BACKLOG_SHAPES = {
  MoSCoW: linked("cost,priority", (random) => [points(random), moscow(random)]),
  "story points": linked("cost,value", (random) => {
    const cost = points(random);
    return [cost, 10 * cost];
  }),
  money: linked("cost,value", (random) => money(100_000 + random(2_000_000), 1.5)),
  teams: linked("cost,priority,team", (random) => [points(random), moscow(random), ["Web", "App", "Ops"][random(3)]]),
  /** The later half needs nine in ten of the earlier. */
  dense(rows, random) {
    const base = Array.from({ length: rows >> 1 }, (_, row) => `R${row}`);
    const needs = (/** @type {number} */ row) => (row < base.length ? "" : base.filter(() => random(10)).join(" "));
    const line = (/** @type {number} */ row) => [
      `R${row}`,
      1 + random(5),
      1 + random(row < base.length ? 9 : 90),
      needs(row),
    ];
    return ["id,cost,value,requires", ...Array.from({ length: rows }, (_, row) => line(row))].join("\n");
  },
};

/** @type {(sizes: number[], rules: string[]) => string} */
const pict = (sizes, rules) =>
  [...sizes.map((size, place) => `P${place}: ${[...Array(size).keys()].join(", ")}`), ...rules].join("\n");

/** Each gives a PICT model of so many parameters. @type {Record<string, (count: number, random: Random) => string>} */
export const MODEL_SHAPES = {
  ordered: (count, random) =>
    pict(
      Array(count).fill(20 + random(60)),
      Array.from({ length: count - 1 }, (_, place) => `[P${place}] ${["<", "<="][random(2)]} [P${place + 1}];`),
    ),
  "all different": (count, random) =>
    pict(
      Array(count).fill(count + random(20)),
      [...Array(count).keys()].flatMap((one) => [...Array(one).keys()].map((other) => `[P${one}] <> [P${other}];`)),
    ),
  conditional: (count, random) =>
    pict(
      [3, ...Array.from({ length: count }, () => 2 + random(70))],
      Array.from(
        { length: count - 1 },
        (_, place) => `IF [P0] = ${random(3)} THEN [P${place + 1}] >= [P${place + 2}];`,
      ),
    ),
  alternatives: (count, random) =>
    pict(
      Array(count).fill(5 + random(15)),
      Array.from(
        { length: count - 2 },
        (_, place) => `[P${place}] < [P${place + 1}] OR [P${place}] = [P${place + 2}];`,
      ),
    ),
};
