// Inputs inside the limits on which a plain search would run out of time or memory.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { uniformModel } from "../instances.js";
import { Pict } from "../peers/pict.js";
import { commandLine, scratchFile } from "../product.js";
import { expect, rounded, row, table } from "../report.js";

/** @type {[string, Record<string, unknown>][]} */
const BACKLOGS = [
  ["value-is-cost-30.csv", {}],
  ["margin-60.csv", {}],
  ["euros-200.csv", {}],
  ["dense-600.csv.gz", {}],
  ["moscow-20000.csv.gz", {}],
  ["points-20000.csv.gz", {}],
  ["moscow-teams-2000.csv", { limits: { Web: "900", Mob: "900" } }],
  ["value-is-cost-22.csv", { front: true }],
];

/** @type {[string, number][]} */
const HEAVY_MODELS = [
  ["ordered-10x100.pict", 2],
  ["plain-10x10.pict", 5],
  ["plain-15x4.pict", 6],
];

/** @type {[string, number, RegExp][]} */
const REFUSED = [
  ["all-due.csv", 38, /takes 307/],
  ["all-due.csv", 39, /too much for/],
  ["repeated-cell.ods", 40, /limit/],
];

/** @param {import("../main.js").Bench} bench */
export async function stress({ product, data }) {
  table("Release: backlogs in which hardly a plan is dominated", ["Backlog", "Answer", "Browser", "MB"]);
  for (const [name, options] of data ? BACKLOGS : []) {
    const path = `${data}/stress/${name}`;
    const file = name.endsWith(".gz")
      ? scratchFile(name.slice(0, -3), gunzipSync(readFileSync(path)).toString())
      : path;
    const found = await product.solve({ task: "release", file, options, seconds: 60 }, 4, true);
    expect(found.status === "optimal" || Boolean(found.front), `${name} is not proven`);
    row([name, found.front ? `${found.front.length} points` : found.value, rounded(found.seconds), found.megabytes]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function heavyModels({ product, data, peerSeconds }) {
  table("Parameters: the first suite of heavy models", [
    "Model",
    "Strength",
    "Tests",
    "Browser",
    "MB",
    "PICT's tests",
    "PICT",
  ]);
  /** @type {[string, number][]} */
  const models = [
    [uniformModel(10, 4).path, 5],
    [uniformModel(12, 3).path, 6],
  ];
  for (const [name, strength] of data ? HEAVY_MODELS : []) models.push([`${data}/stress/${name}`, strength]);
  for (const [file, strength] of models) {
    const ours = await product.solve({ task: "pairwise", file, options: { strength }, seconds: 0 }, 4, true);
    const theirs = peerSeconds ? await Pict.solveWithin(product.browser, file, strength, peerSeconds) : undefined;
    const time = theirs ? rounded(theirs.seconds) : peerSeconds ? `≥${peerSeconds}` : "";
    row([basename(file), strength, ours.tests.length, rounded(ours.seconds), ours.megabytes, theirs?.size ?? "", time]);
  }
}

/** @param {import("../main.js").Bench} bench */
export async function refusals({ data }) {
  table("Release: what cannot be planned, natively and with the reading", ["Backlog", "Releases", "Seconds"]);
  for (const [name, budget, cause] of data ? REFUSED : []) {
    const releases = Array(8).fill(budget).join(",");
    const started = performance.now();
    let said = "";
    try {
      commandLine(["release", `${data}/stress/${name}`, `--releases=${releases}`]);
    } catch (/** @type {any} */ error) {
      said = error.stdout + error.stderr;
    }
    expect(cause.test(said), `the refusal of ${name}`);
    row([name, releases, rounded((performance.now() - started) / 1000)]);
  }
}
