// The npm package as others get it: installed from its tarball, outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test, { before } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { launchChromium } from "../scripts/lib/chromium.js";
import { serve } from "../scripts/lib/server.js";
import { TARGET, json, run, scratch } from "./support/command.js";
import { example } from "./support/data.js";

const project = join(scratch, "project");
const write = (name, text) => writeFileSync(join(project, name), text);
const inProject = (program, ...args) => execFileSync(program, args, { cwd: project, encoding: "utf8" });
const bytes = (name) => readFileSync(example(name));
const MODEL = "features\n R {abstract}\n  optional\n   A\n   B\n   C\n";
let shortlist;

before(async () => {
  const tarball = readdirSync(join(TARGET, "packages")).find((name) => /^shortlist-[\d.]+\.tgz$/.test(name));
  mkdirSync(project);
  write("package.json", '{ "private": true, "type": "module" }');
  inProject("npm", "install", "--offline", "--no-audit", "--no-fund", join(TARGET, "packages", tarball));
  write("all.js", 'export * from "shortlist";');
  shortlist = await import(pathToFileURL(join(project, "all.js")));
});

test("each function gives the command line's result", async () => {
  const customers = example("clinic-customers.csv");
  for (const [command, file, options, flags] of [
    ["release", example("library-backlog.csv"), undefined, []],
    ["release", "tests/fixtures/library-backlog.xlsx", { front: true }, ["--front"]],
    [
      "release",
      example("library-backlog.csv"),
      { budget: 40, pinIn: ["LIB-4"], setCost: { "LIB-4": 1 }, nextBudget: true, front: false },
      ["--budget=40", "--pin-in=LIB-4", "--set-cost=LIB-4=1", "--next-budget"],
    ],
    [
      "release",
      example("library-backlog.csv"),
      { releases: [20, "10%"], weights: [3, 1], pinTo: { "LIB-4": 2 } },
      ["--releases", "20,10%", "--weights", "3,1", "--pin-to", "LIB-4=2"],
    ],
    ["release", example("clinic-backlog.csv"), { customers: readFileSync(customers) }, ["--customers", customers]],
    ["pairwise", example("coffee-machine.uvl"), { method: "ppgs", seed: 3 }, ["--method=ppgs", "--seed=3"]],
    [
      "identify",
      example("kitchen-powders.csv"),
      { method: "indirect", redundancy: 2 },
      ["--method=indirect", "--redundancy=2"],
    ],
  ]) {
    const ours = await shortlist[command](readFileSync(file), options);
    assert.deepEqual({ ...ours, seconds: 0 }, { ...json(command, file, ...flags, "--threads=1"), seconds: 0 }, file);
  }
});

test("a file may be text, bytes or named", async () => {
  const buffer = new TextEncoder().encode(`padding${MODEL}`);
  for (const input of [MODEL, buffer.subarray(7), buffer.slice(7).buffer, { name: "m.uvl", content: MODEL }]) {
    const { products, status } = await shortlist.pairwise(input);
    assert.deepEqual([products.length, status], [4, "optimal"]);
  }
  const main = "imports\n Part as p\nfeatures\n M {abstract}\n  mandatory\n   p.R\n";
  const { features } = await shortlist.pairwise(main, { import: { name: "Part.uvl", content: MODEL } });
  assert.deepEqual(features, ["M", "p.R", "p.A", "p.B", "p.C"]);
});

test("parameters give a table of tests", async () => {
  const { parameters, tests } = await shortlist.pairwise("A: 1, 2\nB: x, y\n", { never: "A=1,B=x" });
  assert.deepEqual(
    [parameters, tests.map(String).sort()],
    [
      ["A", "B"],
      ["1,y", "2,x", "2,y"],
    ],
  );
});

test("bad input rejects with its place, and no answer resolves with its reason", async () => {
  const { pairwise, release } = shortlist;
  await assert.rejects(pairwise({ name: "m.cnf", content: "p cnf 2 1\n1 3 0\n" }), {
    kind: "input",
    file: "m.cnf",
    line: 2,
  });
  await assert.rejects(release("what,x,y\nfirst,1,5\nsecond,5,1\n"), { kind: "unclear", message: /--column/ });
  await assert.rejects(pairwise(MODEL, { timeLimt: 1 }), { kind: "input", message: /time-limt/ });
  await assert.rejects(pairwise(MODEL, { strength: "many" }), { kind: "input", message: /many/ });
  await assert.rejects(pairwise(MODEL, { csv: true }), { kind: "input", message: /command line only/ });
  await assert.rejects(pairwise(undefined), { kind: "input", message: /text or bytes/ });
  const { status, reason } = await release(bytes("library-backlog.csv"), { budget: 0, pinIn: "LIB-4" });
  assert.equal(status, "infeasible");
  assert.match(reason, /LIB-4/);
});

test("a time limit ends a search that would not end", async () => {
  const { status, coverage } = await shortlist.pairwise("p cnf 40 0\n", { strength: 3, timeLimit: 0.2 });
  assert.deepEqual([status, coverage.at(-1)], ["feasible", 1]);
});

test("CommonJS can require it", () => {
  write(
    "main.cjs",
    `require("shortlist").pairwise(${JSON.stringify(MODEL)}).then((suite) => console.log(suite.status));`,
  );
  assert.equal(inProject("node", "main.cjs").trim(), "optimal");
});

test("its types know every flag, and tell the results apart", () => {
  const terminalOnly = [
    "json",
    "csv",
    "tsv",
    "markdown",
    "latex",
    "github",
    "by-group",
    "key",
    "save",
    "configurations",
    "jql",
    "lp",
    "help",
  ];
  const keys = Object.entries({ release: "Release", pairwise: "Pairwise", identify: "Identify" }).map(
    ([command, type]) => {
      const flags = [...run(command, "--help").stdout.matchAll(/^ {2,6}(?:-\w, )?--([a-z-]+)/gm)].map(
        (found) => found[1],
      );
      const names = flags
        .filter((flag) => !terminalOnly.includes(flag))
        .map((flag) => flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
      assert.ok(names.length > 10, command);
      return `export const ${command}Keys: (keyof (s.${type}Options & s.ComparingOptions))[] = ${JSON.stringify(names)};`;
    },
  );
  const uses = `import * as s from "shortlist";
    ${keys.join("\n")}
    export async function main() {
      const [plan, front] = [await s.release("", { budget: 3 }), await s.release("", { front: true })];
      if (plan.status === "infeasible" || front.status === "infeasible") return [];
      // @ts-expect-error
      await s.pairwise("", { timeLimt: 1 });
      return [plan.requirements[0].length, front.front[0].cost, (await s.pairwise("")).products[0][0]];
    }`;
  write("uses.mts", uses);
  write("uses.cts", uses);
  inProject("tsc", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "uses.mts", "uses.cts");
});

test("a bundle of it runs in a page that is not isolated", async (t) => {
  write("page.js", `import { pairwise } from "shortlist"; globalThis.suite = pairwise(${JSON.stringify(MODEL)});`);
  const site = join(project, "site");
  buildSync({ entryPoints: [join(project, "page.js")], bundle: true, format: "esm", splitting: true, outdir: site });
  write("site/index.html", '<!doctype html><script type="module" src="page.js"></script>');
  const [server, browser] = await Promise.all([serve({ root: site, isolate: false }), launchChromium()]);
  t.after(() => Promise.all([server.close(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(server.url);
  assert.deepEqual(await page.evaluate(async () => [crossOriginIsolated, (await globalThis.suite).status]), [
    false,
    "optimal",
  ]);
});
