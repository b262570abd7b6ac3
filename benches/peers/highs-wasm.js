// Solves an LP file with npm's HiGHS, under Node, which has Chromium's engine: highs-wasm.js FILE SECONDS
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const highs = await createRequire(import.meta.url)("highs")();
const text = readFileSync(process.argv[2], "utf8");
const started = performance.now();
const { Status, Columns } = highs.solve(text, { time_limit: Number(process.argv[3]), mip_rel_gap: 0 });
const seconds = (performance.now() - started) / 1000;
const ones = Object.keys(Columns)
  .filter((name) => Columns[name].Primal > 0.5)
  .map((name) => Number(name.slice(1)));
console.log(JSON.stringify({ seconds, optimal: Status === "Optimal", ones }));
