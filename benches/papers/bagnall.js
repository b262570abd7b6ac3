// Tables 2 to 5 of Bagnall, Rayward-Smith and Whittley, on the instances that Xuan et al. made by their recipe.
import { instances } from "../instances.js";
import { natively } from "../product.js";
import { expect, rounded, row, table } from "../report.js";
import { beside, compare, mean, means } from "./comparing.js";

/** Each run is the paper's best of 10, but for the last, which is its one long run. */
const METHODS = [
  "greedy-profit",
  "greedy-cost",
  "greedy-ratio",
  "grasp:candidates=3",
  "grasp:candidates=5",
  "grasp:candidates=10",
  "hill-first",
  "hill-steepest",
  "hill-sampling",
  "anneal-geometric:stage=250",
  "anneal-geometric:stage=500",
  "anneal-lundy-mees:beta=5e-7",
  "anneal-lundy-mees:beta=1e-7",
  "anneal-lundy-mees:beta=1e-8:restarts=1",
];
const LONG_RUN = METHODS.length - 1;
const IN_TABLE_5 = [METHODS.indexOf("grasp:candidates=10"), METHODS.indexOf("hill-sampling"), LONG_RUN];
const PERCENTS = [30, 50, 70];

/** For NRP1 to NRP5 at each share: the optimum or an upper bound, then the value of each method. */
const PUBLISHED = [
  [704, 516, 589, 672, 672, 685, 693, 472, 540, 704, 704, 704, 704, 704, 704],
  [1151, 845, 968, 1088, 1107, 1106, 1094, 925, 874, 1094, 1151, 1151, 1151, 1151, 1151],
  [1645, 1291, 1336, 1484, 1553, 1602, 1602, 1407, 1421, 1537, 1645, 1645, 1645, 1645, 1645],
  [2921, 1403, 2268, 2587, 2657, 2680, 2652, 1069, 2081, 2671, 2846, 2904, 2819, 2888, 2914],
  [5024, 2835, 3741, 4242, 4447, 4447, 4477, 2311, 3875, 4290, 4965, 4958, 4934, 4983, 5007],
  [9001, 5718, 6099, 6436, 6849, 6857, 6867, 4829, 6734, 6771, 7845, 7890, 7824, 7893, 7864],
  [4803, 2736, 4182, 4553, 4553, 4553, 4551, 2634, 3634, 4290, 4636, 4608, 4583, 4647, 4636],
  [7454, 5505, 6437, 6939, 6996, 7021, 6988, 4656, 5859, 6766, 7091, 7156, 7083, 7177, 7217],
  [10106, 9133, 9371, 9846, 9919, 9916, 9895, 8069, 8491, 9691, 9952, 10001, 9992, 10021, 10032],
  [4167, 1274, 2794, 3085, 3121, 3125, 3089, 1569, 2502, 2995, 3100, 3117, 3090, 3106, 3153],
  [6790, 3355, 4906, 5200, 5276, 5282, 5276, 3196, 4355, 5075, 5338, 5355, 5295, 5360, 5394],
  [9413, 6758, 7791, 8112, 8249, 8240, 8232, 5522, 6746, 7837, 8236, 8279, 8245, 8288, 8355],
  [9601, 5251, 7661, 8588, 8621, 8681, 8613, 4358, 5251, 7237, 9247, 9364, 9188, 9285, 9456],
  [15118, 10673, 12307, 13316, 13570, 13628, 13676, 9361, 11657, 11914, 14774, 14881, 14725, 14891, 14975],
  [20726, 18263, 17362, 18930, 19360, 19382, 19416, 17543, 18515, 19005, 20600, 20526, 20440, 20576, 20603],
];

/**
 * In percent.
 * @param {number} value
 * @param {number} best
 */
const shortOf = (value, best) => 100 - (100 * value) / best;

/** @param {import("../main.js").Bench} bench */
export async function bagnall({ data, sample }) {
  const classic = instances(data, "release/fronts").filter(({ file }) => /^nrp\d/.test(file));
  table("Bagnall et al., table 5: % short of the optimum (published: of their bound)", [
    "Instance",
    "Optimum",
    "GRASP 10",
    "Sampling",
    "Lundy-Mees",
  ]);
  /** @type {{ optimum: number, values: number[], published: number[], seconds: number[], toBest: number[] }[]} */
  const runs = [];
  for (const { file, path } of sample(classic, 1)) {
    for (const [place, percent] of PERCENTS.entries()) {
      const options = { budget: `${percent}%`, "budget-base": "customers" };
      const { value: optimum, status } = natively({ task: "release", file: path, options });
      const flags = ["--budget", options.budget, "--budget-base", "customers", "--runs", "1"];
      // The longest runs go first, so that the threads end together.
      const [found] = compare("release", [path], METHODS.toReversed(), flags);
      const [values, seconds, toBest] = ["Value", "Seconds", "Seconds to the best"].map((name) =>
        means(found, name).reverse(),
      );
      expect(status === "optimal" && Math.max(...values) <= optimum, `${file} at ${percent}%`);
      const [bound, ...published] = PUBLISHED[PERCENTS.length * (Number(file[3]) - 1) + place];
      runs.push({ optimum, values, published, seconds, toBest });
      const cell = (/** @type {number} */ method) =>
        beside(shortOf(values[method], optimum).toFixed(1), shortOf(published[method], bound).toFixed(1));
      row([`${file.replace(".txt", "")}, ${percent}%`, optimum, ...IN_TABLE_5.map(cell)]);
    }
  }

  table("Bagnall et al., tables 2 to 4: means over the instances (published)", [
    "Method",
    "% short of the optimum",
    "% short of the long run",
    "Seconds",
    "Seconds to the best",
  ]);
  for (const [method, name] of METHODS.entries()) {
    const behind = (/** @type {number[][]} */ all) =>
      mean(all.map((values) => shortOf(values[method], values[LONG_RUN]))).toFixed(1);
    row([
      `\`${name}\``,
      mean(runs.map((run) => shortOf(run.values[method], run.optimum))).toFixed(1),
      beside(behind(runs.map((run) => run.values)), behind(runs.map((run) => run.published))),
      rounded(mean(runs.map((run) => run.seconds[method]))),
      rounded(mean(runs.map((run) => run.toBest[method]))),
    ]);
  }
}
