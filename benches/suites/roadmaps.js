import { backlogProgram, newBacklogs, onesOf, publicBacklogs } from "../backlogs.js";
import { instances } from "../instances.js";
import { releaseProgram, worth } from "../peers/programs.js";
import { shown, solveWith } from "../peers/solvers.js";
import { conclude, expect, geometricMean, rounded, row, table } from "../report.js";

/** @typedef {import("../backlogs.js").Backlog} Backlog */

const ROADMAP_SECONDS = 5;
const HIGHS_ROADMAP_SECONDS = 30;
const FRONT_SECONDS = 10;

/**
 * @param {Backlog} backlog
 * @param {{ front?: boolean, seconds?: number }} how
 * @returns {import("../product.js").Job}
 */
function job({ path, budgets, limits }, { front = false, seconds }) {
  const written = Object.fromEntries(Object.entries(limits).map(([name, amounts]) => [name, String(amounts)]));
  const amounts = { [budgets.length > 1 ? "releases" : "budget"]: String(budgets) };
  return { task: "release", file: path, options: { ...amounts, limits: written, front }, seconds };
}

/**
 * Solves, and checks the plan against the program that the peer gets.
 * @param {import("../product.js").Product} product
 * @param {Backlog} backlog
 * @param {number} [seconds]
 */
async function checked(product, backlog, seconds, fresh = false) {
  const result = await product.solve(job(backlog, { seconds }), 4, fresh);
  expect(worth(backlogProgram(backlog), onesOf(backlog, result)) === result.value, `the plan for ${backlog.file}`);
  return result;
}

/**
 * @param {import("../main.js").Bench} bench
 * @param {(backlog: Backlog) => boolean} suits
 */
const backlogs = ({ data, sample }, suits) => sample([...publicBacklogs(data), ...newBacklogs()].filter(suits), 3);

/** @param {number[]} ratios */
const speed = (ratios) =>
  `The browser is ${rounded(geometricMean(ratios))} times as fast as HiGHS by geometric mean, and ${rounded(Math.min(...ratios))} times at the least.`;

/** @param {import("../main.js").Bench} bench */
export async function teams(bench) {
  table("Release: one budget with teams and exclusions", ["Instance", "Value", "Browser", "HiGHS"]);
  const ratios = [];
  for (const backlog of backlogs(bench, ({ shape }) => shape.releases === 1)) {
    const plan = await checked(bench.product, backlog);
    expect(plan.status === "optimal", backlog.file);
    const peer = bench.peerSeconds && solveWith("HiGHS", backlogProgram(backlog), bench.peerSeconds, plan.value);
    row([backlog.file, plan.value, rounded(plan.seconds), peer ? shown(peer) : ""]);
    if (peer) ratios.push(peer.seconds / plan.seconds);
  }
  if (bench.peerSeconds) conclude(speed(ratios));
}

/** @param {import("../main.js").Bench} bench */
export async function roadmaps(bench) {
  const peerSeconds = Math.min(bench.peerSeconds, HIGHS_ROADMAP_SECONDS);
  table("Release: roadmaps", ["Instance", "Value", "Bound", "Browser", "HiGHS's value", "HiGHS"]);
  for (const backlog of backlogs(bench, ({ shape }) => shape.releases > 1)) {
    const { value, bound, seconds } = await checked(bench.product, backlog, ROADMAP_SECONDS);
    const peer = peerSeconds && solveWith("HiGHS", backlogProgram(backlog), peerSeconds, value, bound);
    row([backlog.file, value, bound, rounded(seconds), peer ? (peer.found ?? "none") : "", peer ? shown(peer) : ""]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function teamFronts(bench) {
  const header = ["Instance", "Points", "Proven", "Widest gap, % of the top", "Browser", "MB"];
  table("Release: fronts with teams and exclusions", header);
  for (const backlog of backlogs(bench, ({ shape }) => shape.releases === 1)) {
    const result = await bench.product.solve(job(backlog, { front: true, seconds: FRONT_SECONDS }), 4, true);
    /** @type {{ cost: number, value: number, proven: boolean }[]} */
    const front = result.front;
    const values = new Map(front.map(({ cost, value }) => [cost, value]));
    const { value } = await checked(bench.product, backlog);
    const reached = Math.max(...front.filter(({ cost }) => cost <= backlog.budgets[0]).map((point) => point.value));
    expect(result.status === "optimal" ? reached === value : reached <= value, `the front of ${backlog.file}`);
    const gaps = result.band.map((/** @type {any} */ { cost, bound }) => bound - Number(values.get(cost)));
    const gap = (100 * Math.max(0, ...gaps)) / front[front.length - 1].value;
    const proven = front.filter((point) => point.proven).length;
    row([backlog.file, front.length, proven, rounded(gap), rounded(result.seconds), result.megabytes]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function largeRoadmaps({ product, sample }) {
  table("Release: teams and roadmaps at ten times the size", ["Instance", "Value", "Bound", "Browser", "MB"]);
  for (const backlog of sample(newBacklogs(10), 2)) {
    const { value, bound, seconds, megabytes } = await checked(product, backlog, 2 * ROADMAP_SECONDS, true);
    row([backlog.file, value, bound, rounded(seconds), megabytes]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function integerProgram({ product, data, sample, peerSeconds }) {
  table("Release: one budget by --method ilp", ["Instance", "Value", "Browser", "HiGHS"]);
  const ratios = [];
  for (const { file, path, percent, value } of sample(instances(data, "release/optima"), 5)) {
    const plan = await product.solve({
      task: "release",
      file: path,
      options: { budget: `${percent}%` },
      method: "ilp",
    });
    expect(plan.status === "optimal" && plan.value === Number(value ?? plan.value), `${file} at ${percent}%`);
    const peer = peerSeconds && solveWith("HiGHS", releaseProgram(path, plan.budget), peerSeconds, plan.value);
    row([`${file} ${percent}%`, plan.value, rounded(plan.seconds), peer ? shown(peer) : ""]);
    if (peer) ratios.push(peer.seconds / plan.seconds);
  }
  if (peerSeconds) conclude(speed(ratios));
}
