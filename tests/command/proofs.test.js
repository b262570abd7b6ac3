// Inputs on which a proof is easily false or lost.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "node:test";
import { file, json, run, scratch } from "../support/command.js";
import { data, withData } from "../support/data.js";
import { assertFields } from "../support/edges.js";
import { CAFE } from "../support/models.js";
import { PATIENCE_SECONDS } from "../support/time.js";

const proof = (name) => data(`cases/proofs/${name}`);

test("65,536 equally powerful tests", withData, () => {
  const table = file("wide.csv", execFileSync("python3", [proof("wide.py")], { maxBuffer: 1 << 26 }));
  assertFields(json("identify", table), { status: "optimal", cost: 5_000_286 });
});

test("one affordable product is optimal only with a proof", withData, () => {
  const solve = (seconds) =>
    json("pairwise", proof("seven.cnf"), "--priorities", proof("seven.csv"), "--size", "1", "--time-limit", seconds);
  assertFields(solve("0"), { status: "feasible", lower_bound: 0 });
  const { status, coverage } = solve(String(PATIENCE_SECONDS));
  assert.deepEqual([status, Math.floor(coverage[0] * 1e4)], ["optimal", 4297]);
});

test("money amounts are planned and proven exactly", withData, () => {
  for (const [command, expected] of [
    ["cents.csv --budget 90000.03 --limit qa=4", { value: 15 }],
    ["cents.csv --budget 90000.03 --method ilp", { value: 15 }],
    ["cents.csv --front --limit qa=4", { front: 14 }],
    ["cents.csv --front --method epsilon", { front: 14 }],
    ["worse.csv --budget 80000 --limit qa=4", { value: 13 }],
    ["margin.csv --budget 4 --limit qa=3", { value: 11000000.03 }],
    ["dearer.csv --budget 110000000000005 --limit qa=9", { cost: 100000000000003 }],
  ]) {
    const [name, ...flags] = command.split(" ");
    assertFields(json("release", proof(name), ...flags), { status: "optimal", ...expected });
  }
});

test("the next budget is found across 15 digits", () => {
  const far = file("far.csv", "id,cost,value\na,1,1\nb,900000000000001,5\n");
  assert.deepEqual(json("release", far, "--budget", "1", "--next-budget").next, { budget: 900000000000001, value: 5 });
});

test("imports of one name are each found beside their importer, also in a saved project", () => {
  for (const [path, text] of Object.entries(CAFE)) {
    mkdirSync(dirname(join(scratch, path)), { recursive: true });
    file(path, text);
  }
  const [model, project] = [join(scratch, "Cafe.uvl"), join(scratch, "cafe.json")];
  assertFields(json("pairwise", model, "--save", project), { products: 6, warnings: [] });
  assertFields(json("open", project), { products: 6, warnings: [] });

  mkdirSync(join(scratch, "elsewhere"));
  const given = Object.keys(CAFE)
    .slice(1)
    .flatMap((path) => ["--import", join(scratch, path)]);
  const alone = file("elsewhere/Cafe.uvl", CAFE["Cafe.uvl"]);
  assertFields(json("inspect", alone, ...given), { products: "6", warnings: [] });
  assert.match(run("inspect", alone).stderr, /line 2: the model imports food\/Food.uvl/);
});

test("a project that was saved without its imports' folders opens, and says what is unsure", () => {
  const [input, ...imports] = ["Cafe.uvl", "food/Food.uvl", "drink/Drink.uvl", "drink/Size.uvl"].map((path) => ({
    name: path.replace("drink/Size", "Size"),
    text: CAFE[path],
  }));
  const project = file("old.json", JSON.stringify({ shortlist: 1, request: { task: "inspect", input, imports } }));
  assert.match(json("open", project).warnings.join(), /Size.uvl was taken for drink\/Size.uvl/);
});
