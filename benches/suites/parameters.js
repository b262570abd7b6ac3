import { instances, uniformModel } from "../instances.js";
import { Pict } from "../peers/pict.js";
import { conclude, expect, geometricMean, rounded, row, sum, table } from "../report.js";

/** The first suites take milliseconds, so each side's time is its best of a few. */
const REPEATS = 3;

/**
 * @param {string} path
 * @param {number} strength
 * @param {number} seconds
 * @returns {import("../product.js").Job}
 */
const job = (path, strength, seconds) => ({ task: "pairwise", file: path, options: { strength }, seconds });

/**
 * Some of PICT's own test models have mistakes, which it passes over.
 * @type {typeof job}
 */
const lenientJob = (path, strength, seconds) => ({
  ...job(path, strength, seconds),
  options: { strength, reading: { lenient: true } },
});

/** @param {() => Promise<number>} measure */
async function quickest(measure) {
  let least = Infinity;
  for (let round = 0; round < REPEATS; round++) least = Math.min(least, await measure());
  return least;
}

/** @param {import("../main.js").Bench} bench */
export async function besidePict({ product, data, sample, peerSeconds }) {
  table("Parameters: beside PICT, 1 s each", [
    "Model",
    "Strength",
    "Tests",
    "Bound",
    "PICT",
    "First suite",
    "PICT's time",
  ]);
  const runs = sample(
    instances(data, "parameters/pict").filter(({ verdict }) => verdict !== "refused"),
    12,
  );
  const pict = peerSeconds ? await Pict.start(product.browser) : undefined;
  const results = [];
  for (const { file, path, strength = "2", valid_tuples: valid } of runs) {
    const ours = await product.solve(lenientJob(path, Number(strength), 1));
    expect(!valid || ours.valid_tuples === Number(valid), `the valid tuples of ${file}`);
    // Like PICT, on one thread and with the reading; unlike it, with the way to a worker and back.
    const first = await quickest(async () => (await product.solve(lenientJob(path, Number(strength), 0), 0)).roundTrip);
    const size = (await pict?.solve(path, Number(strength)))?.size ?? NaN;
    const time = pict ? await quickest(async () => (await pict.solve(path, Number(strength))).seconds) : NaN;
    row([file, strength, ours.tests.length, ours.lower_bound, size || "", rounded(first), pict ? rounded(time) : ""]);
    results.push({ size: ours.tests.length / size, time: first / time, isProven: ours.status === "optimal" });
  }
  await pict?.close();
  conclude(`${sum(results.map(({ isProven }) => Number(isProven)))} of ${results.length} suites are proven optimal.`);
  if (!pict) return;
  const [sizes, times] = [results.map(({ size }) => size), results.map(({ time }) => time)];
  conclude(
    `${sizes.filter((size) => size > 1).length} are larger than PICT's. By geometric mean they have ${rounded(geometricMean(sizes))} times its tests, and the first takes ${rounded(geometricMean(times))} times its time.`,
  );
}

/**
 * @param {import("../main.js").Bench} bench
 * @param {{ list: string, strength: number, seconds: number, column: string }} records `column` has the best known size
 */
async function besideRecords({ product, data, sample, seconds }, { list, strength, seconds: usual, column }) {
  const limit = Math.min(usual, seconds);
  table(`${list} at strength ${strength}, ${limit} s each`, [
    "Model",
    "Tests",
    "Bound",
    "Best known (published)",
    "Seconds",
    "MB",
  ]);
  const ratios = [];
  for (const { file, path, [column]: best = "" } of sample(instances(data, list), 5)) {
    const { tests, lower_bound: bound, seconds: taken, megabytes } = await product.solve(job(path, strength, limit));
    expect(bound <= Number(best || Infinity), `the bound for ${file}`);
    row([file, tests.length, bound, best, rounded(taken), megabytes]);
    ratios.push(tests.length / Number(best));
  }
  if (!data) return;
  const [below, above] = [ratios.filter((ratio) => ratio < 1).length, ratios.filter((ratio) => ratio > 1).length];
  conclude(
    `${geometricMean(ratios).toFixed(4)} times the best known by geometric mean: ${below} below it, ${above} above.`,
  );
}

/** @param {import("../main.js").Bench} bench */
export const cohenPairs = (bench) =>
  besideRecords(bench, { list: "parameters/cohen", strength: 2, seconds: 10, column: "best_known_2" });

/** @param {import("../main.js").Bench} bench */
export const cohenTriples = (bench) =>
  besideRecords(bench, { list: "parameters/cohen", strength: 3, seconds: 60, column: "best_known_3" });

/** @param {import("../main.js").Bench} bench */
export const actsModels = (bench) =>
  besideRecords(bench, { list: "parameters/acts", strength: 2, seconds: 5, column: "competition_best" });

/** @param {import("../main.js").Bench} bench */
export async function uniformRecords({ product, data, sample, seconds }) {
  const limit = Math.min(5, seconds);
  table(`Parameters: all of one size, ${limit} s each`, [
    "Strength",
    "Parameters",
    "Values",
    "Tests",
    "Best known (published)",
    "MB",
  ]);
  const ratios = [];
  for (const { strength, parameters, values, best_known: best } of sample(instances(data, "parameters/uniform"), 4)) {
    const { path } = uniformModel(Number(parameters), Number(values));
    const { tests, megabytes } = await product.solve(job(path, Number(strength), limit));
    row([strength, parameters, values, tests.length, best, megabytes]);
    ratios.push(tests.length / Number(best));
  }
  if (!data) return;
  conclude(
    `${geometricMean(ratios).toFixed(3)} times the best known by geometric mean, and at most ${Math.max(...ratios).toFixed(3)}.`,
  );
}

/** @param {import("../main.js").Bench} bench */
export async function primePowers({ product }) {
  table("Parameters: q + 1 of q values", ["q", "Tests", "Bound", "Seconds"]);
  for (const order of [7, 9, 16, 25, 49]) {
    const { tests, lower_bound: bound, seconds } = await product.solve(job(uniformModel(order + 1, order).path, 2, 10));
    expect(tests.length === order ** 2, `the suite for ${order} values`);
    row([order, tests.length, bound, rounded(seconds)]);
  }
}
