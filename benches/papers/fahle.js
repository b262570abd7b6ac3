// Tables AIII and AV of Fahle and Tiemann, and their findings on single parts, on tables made by their recipe.
import { instances } from "../instances.js";
import { conclude, expect, geometricMean, rounded, row, sum, table } from "../report.js";
import { NO_LIMIT, beside, compare, mean, means } from "./comparing.js";

/** The paper's tables are without an initial heuristic. */
const BARE = "initial-heuristic=off";
const APPROACHES = ["direct:bound=L2", "direct:bound=L1", "indirect:bound=L2", "indirect:bound=L1"];

/**
 * Seconds for each class: unweighted with direct L2, indirect L2 and indirect L1; weighted with direct L2 and indirect L1.
 * @type {Record<string, number[]>}
 */
const PUBLISHED = {
  "m24-n50-p10": [0.036, 0.029, 0.046],
  "m24-n50-p25": [0.039, 0.047, 0.014],
  "m24-n50-p50": [0.028, 0.022, 0.005],
  "m49-n25-p25": [0.08, 0.048, 0.019, 0.081, 0.012],
  "m49-n25-p50": [0.081, 0.051, 0.016, 0.035, 0.005],
  "m49-n50-p10": [1.771, 1.098, 1.158, 1.945, 0.347],
  "m49-n50-p25": [3.527, 3.248, 0.904, 0.587, 0.116],
  "m49-n50-p50": [0.444, 0.379, 0.126, 0.063, 0.014],
  "m99-n50-p10": [26.401, 10.735, 8.227, 41.205, 4.148],
  "m99-n50-p25": [154.143, 97.183, 26.272, 20.54, 3.328],
  "m99-n50-p50": [382.581, 188.267, 42.654, 0.645, 0.219],
  "m49-n100-p10": [224.331, 314.739, 2003.972, 739.593, 395.886],
  "m49-n100-p25": [28.498, 32.836, 6.346, 0.843, 0.342],
  "m49-n100-p50": [19.669, 18.943, 4.113, 0.168, 0.057],
};

/** Each on the weighted tables of one size, with the published factors in nodes and in time. */
const PARTS = [
  { change: "Without criterion S", setting: "scarcest-first=off", size: "m49-n50", time: "2 to 338" },
  { change: "Bound L4", setting: "bound=L4", size: "m49-n50", time: "13 to 29" },
  {
    change: "Without fixing by cost",
    setting: "fix-by-cost=off",
    size: "m99-n50",
    nodes: "1.9 to 6.4",
    time: "1.4 to 2.5",
  },
  { change: "Lagrangian bound", setting: "lagrangian=on", size: "m49-n50", nodes: "0.22", time: "21" },
  { change: "The same, quick", setting: "lagrangian=quick", size: "m49-n50" },
  { change: "Partial-cost bound", setting: "partial-cost=on", size: "m49-n50", nodes: "0.98", time: "2.3" },
];

/** @typedef {import("../instances.js").Instance} Instance */

/** @param {Instance} instance */
const classOf = ({ file }) => file.replace(/(-\d)?\.csv$/, "");

/**
 * @param {Instance[]} tables
 * @param {string[]} methods
 * @param {boolean} isWeighted
 */
function solve(tables, methods, isWeighted) {
  const flags = isWeighted ? NO_LIMIT : ["--unweighted", ...NO_LIMIT];
  const paths = tables.map((instance) => instance.path);
  const found = compare(
    "identify",
    paths,
    methods.map((method) => `${method}:${BARE}`),
    flags,
  );
  for (const [place, instance] of tables.entries()) {
    const costs = means(found[place], "Cost");
    const optimum = Number((isWeighted ? instance.lowest_cost : instance.fewest_tests) ?? costs[0]);
    expect(
      costs.every((cost) => cost === optimum),
      instance.file,
    );
  }
  return found;
}

/** @param {import("../main.js").Bench} bench */
export async function fahle({ data, sample }) {
  const tables = instances(data, "identify/random");
  const order = Object.keys(PUBLISHED);
  const names = [...new Set(tables.map(classOf))].sort((a, b) => order.indexOf(a) - order.indexOf(b));
  for (const isWeighted of [false, true]) approaches(tables, sample(names, 2), isWeighted);
  parts(sample(tables, 3));
}

/**
 * @param {Instance[]} tables
 * @param {string[]} classes
 * @param {boolean} isWeighted
 */
function approaches(tables, classes, isWeighted) {
  table(`Fahle and Tiemann, table ${isWeighted ? "AV, weighted" : "AIII, unweighted"}: mean seconds (published)`, [
    "Items × tests, density",
    "Direct, L2",
    "Direct, L1",
    "Indirect, L2",
    "Indirect, L1",
  ]);
  /** @type {number[][]} */
  const times = [];
  for (const name of classes) {
    const found = solve(
      tables.filter((instance) => classOf(instance) === name),
      APPROACHES,
      isWeighted,
    );
    for (const comparison of found) {
      const [directL2, directL1, indirectL2, indirectL1] = means(comparison, "Nodes");
      expect(directL2 === indirectL2 && directL1 === indirectL1, `the two trees differ on ${comparison.file}`);
    }
    const seconds = APPROACHES.map((_, method) =>
      mean(found.map((comparison) => means(comparison, "Seconds")[method])),
    );
    const known = PUBLISHED[name] ?? [];
    const published = isWeighted
      ? [known[3], undefined, undefined, known[4]]
      : [known[0], undefined, known[1], known[2]];
    const cell = (/** @type {number} */ time, /** @type {number} */ method) =>
      beside(rounded(time), published[method] && rounded(published[method]));
    row([name.replace(/m(\d+)-n(\d+)/, "$1 × $2").replace("-p", ", 0."), ...seconds.map(cell)]);
    times.push(seconds);
  }
  const gain = (/** @type {number} */ direct, /** @type {number} */ indirect) =>
    rounded(geometricMean(times.map((seconds) => seconds[direct] / seconds[indirect])));
  conclude(
    `Indirect is ${gain(0, 3)} times as fast with the paper's bounds; with L2 for both ${gain(0, 2)}, and with L1 ${gain(1, 3)}.`,
  );
}

/** @param {Instance[]} tables */
function parts(tables) {
  table("Fahle and Tiemann, single parts: factors against indirect with L1, weighted (published)", [
    "Change",
    "Tables",
    "Nodes",
    "Time",
  ]);
  for (const { change, setting, size, nodes, time } of PARTS) {
    const own = tables.filter((instance) => instance.file.startsWith(size));
    if (own.length === 0) continue;
    const found = solve(own, ["indirect", `indirect:${setting}`], true);
    const factor = (/** @type {string} */ name) => {
      const total = (/** @type {number} */ method) => sum(found.map((comparison) => means(comparison, name)[method]));
      return rounded(total(1) / total(0));
    };
    row([
      change,
      size.replace(/m(\d+)-n(\d+)/, "$1 × $2"),
      beside(factor("Nodes"), nodes),
      beside(factor("Seconds"), time),
    ]);
  }
}
