// The public benchmark data and its independent checker, which live beside the checkout.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { readTsv } from "../../scripts/lib/tables.js";

export const data = (path) => resolve("../shared/data", path);
export const example = (name) => resolve("public/examples", name);
export const withData = existsSync(data(".")) ? {} : { skip: "../shared/data is absent" };
export const answers = (path) => readTsv(data(path));

export const knownFront = (name) =>
  readFileSync(data(`release/fronts/${name}.csv`), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
export const spots = (result) => result.front.map((point) => [point.cost, point.value]);

/** Throws unless the checker accepts the result. */
export function check(result, ...args) {
  execFileSync("python3", ["-B", resolve("../shared/check/check.py"), ...args], { input: JSON.stringify(result) });
}

/** The number of valid tuples. Throws unless the tests, as JSON or as PICT prints them, are valid and cover them all. */
export function checkTests(output, model, strength) {
  const args = ["-B", resolve("../shared/check/parameters.py"), model, String(strength)];
  return Number(/all (\d+) valid/.exec(execFileSync("python3", args, { input: output, encoding: "utf8" }))[1]);
}
