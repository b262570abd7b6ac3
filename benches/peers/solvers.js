// Runs the general solvers, each in a process of its own, and checks their answers.
import { spawnSync } from "node:child_process";
import { TARGET, scratchFile } from "../product.js";
import { expect, rounded, sum } from "../report.js";
import { lpText, worth } from "./programs.js";

/** @typedef {{ seconds: number, timedOut: boolean, found?: number }} Timing */

/** Each prints JSON: `seconds`, `optimal` and the variables that are `ones`. @type {Record<string, (program: import("./programs.js").Program) => string[]>} */
const COMMANDS = {
  HiGHS: (program) => ["python3", "benches/peers/highs_native.py", scratchFile("program.lp", lpText(program))],
  "HiGHS wasm": (program) => ["node", "benches/peers/highs-wasm.js", scratchFile("program.lp", lpText(program))],
  microlp: (program) => [
    `${TARGET}/release/examples/plain_microlp`,
    scratchFile("program.json", JSON.stringify(program)),
  ],
};

export const SOLVERS = Object.keys(COMMANDS);

/**
 * @param {string} solver
 * @param {import("./programs.js").Program} program
 * @param {number} limit
 * @param {number} value what the product found
 * @param {number} bound and what it proved
 * @returns {Timing}
 */
export function solveWith(solver, program, limit, value, bound = value) {
  const [command, ...args] = COMMANDS[solver](program);
  const { stdout, stderr, status, signal } = spawnSync(command, [...args, String(limit)], {
    encoding: "utf8",
    timeout: 1000 * (2 * limit + 20),
  });
  if (signal) return { seconds: limit, timedOut: true };
  if (status !== 0) throw new Error(`${solver} failed: ${stderr}`);
  const { seconds, optimal, ones } = JSON.parse(stdout);
  const found = worth(program, ones);
  expect(
    (found ?? -Infinity) <= bound && (!optimal || (found ?? -Infinity) >= value),
    `${solver} found ${found} where the product found ${value} and proved ${bound}`,
  );
  return { seconds: Math.min(seconds, limit), timedOut: !optimal, found };
}

/** @type {(timings: Timing[]) => Timing} */
export const together = (timings) => ({
  seconds: sum(timings.map((timing) => timing.seconds)),
  timedOut: timings.some((timing) => timing.timedOut),
});

/** @type {(timing: Timing) => import("../chart.js").Mark} */
export const marked = ({ seconds, timedOut }) => ({ value: seconds, atLeast: timedOut });

/** @param {Timing} timing */
export const shown = ({ seconds, timedOut }) => (timedOut ? "≥" : "") + rounded(seconds);
