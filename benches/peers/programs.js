// The 0/1 programs that general solvers get, read from the files independently of the product.
import { readFileSync } from "node:fs";

/**
 * Maximise `objective · x` subject to rows of (variable, factor) terms that are at most their limit.
 * @typedef {{ objective: number[], rows: [[number, number][], number][] }} Program
 */

/**
 * The papers' general formulation.
 * @param {string} path an NRP file
 * @param {number} budget
 * @returns {Program}
 */
export function releaseProgram(path, budget) {
  const numbers = readFileSync(path, "utf8").trim().split(/\s+/).map(Number).reverse();
  const take = () => numbers.pop() ?? 0;
  /** @type {<T>(read: () => T) => T[]} */
  const list = (read) => Array.from({ length: take() }, read);
  const costs = list(() => list(take)).flat();
  const needs = list(() => [take() - 1, take() - 1]);
  const customers = list(() => ({ value: take(), requests: list(take) }));
  needs.push(
    ...customers.flatMap(({ requests }, customer) => requests.map((request) => [request - 1, costs.length + customer])),
  );
  /** @type {Program["rows"]} */
  const rows = [...new Map(needs.map((pair) => [String(pair), pair])).values()].map(([need, user]) => [
    [
      [user, 1],
      [need, -1],
    ],
    0,
  ]);
  rows.push([costs.map((cost, requirement) => [requirement, cost]), budget]);
  return { objective: [...costs.map(() => 0), ...customers.map(({ value }) => value)], rows };
}

/**
 * The set-covering formulation.
 * @param {string} path a table with a row of costs under its header
 * @param {boolean} unweighted
 * @returns {Program}
 */
export function coverProgram(path, unweighted) {
  const [, costs, ...items] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").slice(1));
  const pairs = items.flatMap((a, place) =>
    items.slice(0, place).map((b) => [...a.keys()].filter((test) => a[test] !== b[test])),
  );
  return {
    objective: costs.map((cost) => (unweighted ? -1 : -Number(cost))),
    rows: pairs.filter((tests) => tests.length > 0).map((tests) => [tests.map((test) => [test, -1]), -1]),
  };
}

/** @param {Program} program */
export function lpText({ objective, rows }) {
  const linear = (/** @type {[number, number][]} */ terms) =>
    terms.map(([variable, factor]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} x${variable}`).join("\n ");
  const constraints = rows.map(([terms, limit], place) => ` c${place}: ${linear(terms)} <= ${limit}`);
  return [
    "Maximize",
    ` gain: ${linear([...objective.entries()])}`,
    "Subject To",
    ...constraints,
    "Binary",
    ...objective.map((_, variable) => ` x${variable}`),
    "End\n",
  ].join("\n");
}

/**
 * A solution's objective, or undefined where it breaks a row.
 * @param {Program} program
 * @param {number[]} ones
 */
export function worth({ objective, rows }, ones) {
  const chosen = new Set(ones);
  const holds = rows.every(
    ([terms, limit]) =>
      terms.reduce((total, [variable, factor]) => total + (chosen.has(variable) ? factor : 0), 0) <= limit,
  );
  return holds ? ones.reduce((total, variable) => total + objective[variable], 0) : undefined;
}
