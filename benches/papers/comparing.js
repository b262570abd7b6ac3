// Runs comparisons on the command line, and reads their figures.
import { commandLine } from "../product.js";
import { expect, sum } from "../report.js";

/**
 * @typedef {import("../../npm/types.d.ts").Comparison} Comparison
 * @typedef {Comparison["measures"][number]} Measure
 */

/** Far more than any run needs, in place of the usual 10 s. */
export const NO_LIMIT = ["--time-limit", "36000"];

/**
 * A run that a time limit cuts short is not the paper's, so it fails the benchmark unless it `mayBeCut`.
 * @param {string} task
 * @param {string[]} files
 * @param {string[]} methods
 * @param {string[]} flags
 * @param {string[]} mayBeCut
 * @returns {Comparison[]} one for each problem
 */
export function compare(task, files, methods, flags, mayBeCut = []) {
  const result = JSON.parse(commandLine([task, ...files, "--compare", methods.join(","), ...flags, "--json"]));
  /** @type {Comparison[]} */
  const comparisons = result.files ?? [result];
  for (const { file, measures, cut_short: cutShort } of comparisons) {
    for (const [place, method] of methods.entries()) {
      expect(measures[0].samples[place].length > 0, `${method} did not run on ${file}`);
      expect(cutShort[place] === 0 || mayBeCut.includes(method), `${method} was cut short on ${file}`);
    }
  }
  return comparisons;
}

/**
 * @param {Comparison} comparison
 * @param {string} name
 */
export function measure(comparison, name) {
  const found = comparison.measures.find((measure) => measure.name === name);
  if (!found) throw new Error(`there is no measure ${name}`);
  return found;
}

/**
 * For each method.
 * @param {Comparison} comparison
 * @param {string} name
 */
export const means = (comparison, name) => measure(comparison, name).mean.map((mean) => mean ?? NaN);

/** @param {number[]} numbers */
export const mean = (numbers) => sum(numbers) / numbers.length;

/**
 * Our figure, with the published one behind it.
 * @param {string | number} ours
 * @param {string | number | undefined} published
 */
export const beside = (ours, published) => (published === undefined ? `${ours}` : `${ours} (${published})`);
