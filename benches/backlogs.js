// Backlogs with teams, exclusions and several releases: the public ones, and new ones of the same shapes.
import { readFileSync } from "node:fs";
import { readTsv } from "../scripts/lib/tables.js";
import { scratchFile } from "./product.js";

/**
 * @typedef {{ rows: number, teams: number, rivals: number, releases: number }} Shape
 * @typedef {{ file: string, path: string, shape: Shape, budgets: number[], limits: Record<string, number[]> }} Backlog
 */

/** @type {Shape[]} */
const SHAPES = [
  [60, 3, 0, 1],
  [150, 3, 10, 1],
  [300, 4, 0, 1],
  [1000, 5, 0, 1],
  [300, 0, 40, 1],
  [1000, 0, 200, 1],
  [1000, 4, 100, 1],
  [50, 0, 0, 3],
  [80, 3, 4, 3],
  [200, 0, 0, 6],
  [200, 3, 10, 4],
  [600, 4, 20, 6],
].map(([rows, teams, rivals, releases]) => ({ rows, teams, rivals, releases }));
const POINTS = [1, 2, 3, 3, 5, 5, 8, 13];
/** A prerequisite lies at most this many rows back. */
const REACH = 40;

/**
 * @param {Shape} shape
 * @returns {Backlog}
 */
function generated(shape) {
  const { rows, teams, rivals, releases } = shape;
  let state = 1 + rows * 7 + teams * 131 + rivals;
  const random = (/** @type {number} */ below) => (state = (state * 48271) % 2147483647) % below;
  const totals = Array(Math.max(teams, 1)).fill(0);
  const excludes = Array.from({ length: rows }, () => new Set());
  for (let pair = 0; pair < rivals; pair++) {
    const row = random(rows);
    excludes[row].add(`R${(row + 1 + random(rows - 1)) % rows}`);
  }
  const names = Array.from({ length: teams }, (_, team) => `team${team}`);
  const lines = [["id", "cost", "value", "requires", "excludes", ...names.map((name) => `cost: ${name}`)]];
  for (let row = 0; row < rows; row++) {
    const loads = totals.map(() => 0);
    for (let part = teams ? random(3) : 0; part >= 0; part--) loads[random(loads.length)] = POINTS[random(8)];
    for (const [team, load] of loads.entries()) totals[team] += load;
    const cost = loads.reduce((total, load) => total + load);
    const value = random(10) ? cost * (2 + random(11)) + random(20) : 0;
    const count = row ? [0, 0, 0, 1, 1, 2][random(6)] : 0;
    const needs = new Set(Array.from({ length: count }, () => `R${row - 1 - random(Math.min(row, REACH))}`));
    const cells = [
      `R${row}`,
      cost,
      value,
      [...needs].join(" "),
      [...excludes[row]].join(" "),
      ...loads.slice(0, teams),
    ];
    lines.push(cells.map(String));
  }
  const each = (/** @type {number} */ total) =>
    Array(releases).fill(Math.round(total * (releases === 1 ? 0.3 : 0.6 / releases)));
  const file = `new-rows${rows}-teams${teams}-rivals${rivals}-releases${releases}.csv`;
  return {
    file,
    path: scratchFile(file, lines.join("\n")),
    shape,
    budgets: each(totals.reduce((total, load) => total + load)),
    limits: Object.fromEntries(
      names.map((name, team) => [name, each(totals[team] * (0.75 + (0.4 * team) / (teams - 1)))]),
    ),
  };
}

/** @param {number} times as many rows and exclusions */
export const newBacklogs = (times = 1) =>
  SHAPES.map((shape) => generated({ ...shape, rows: shape.rows * times, rivals: shape.rivals * times }));

/**
 * @param {string | undefined} data
 * @returns {Backlog[]}
 */
export function publicBacklogs(data) {
  const numbers = (/** @type {string} */ list) => list.split(",").map(Number);
  return (data ? readTsv(`${data}/release/teams.tsv`) : []).map(({ file, budgets, limits }) => {
    const [rows, teams, rivals, releases] = (file.match(/\d+/g) ?? []).map(Number);
    const pairs = (limits ?? "")
      .split(" ")
      .filter(Boolean)
      .map((limit) => limit.split("="));
    return {
      file,
      path: `${data}/release/teams/${file}`,
      shape: { rows, teams, rivals, releases },
      budgets: numbers(budgets),
      limits: Object.fromEntries(pairs.map(([name, amounts]) => [name, numbers(amounts)])),
    };
  });
}

/**
 * For a general solver. A variable says that a row is built by the end of a release.
 * @param {Backlog} backlog
 * @returns {import("./peers/programs.js").Program}
 */
export function backlogProgram({ path, budgets, limits }) {
  const [header, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const column = (/** @type {string} */ name) => lines.map((cells) => cells[header.indexOf(name)]);
  const places = new Map(column("id").map((id, place) => [id, place]));
  const links = (/** @type {string} */ name) =>
    column(name).flatMap((cell, row) =>
      cell
        .split(" ")
        .filter(Boolean)
        .map((id) => [row, Number(places.get(id))]),
    );
  const variable = (/** @type {number} */ row, /** @type {number} */ release) => release * lines.length + row;
  const last = budgets.length - 1;
  /** @type {import("./peers/programs.js").Program["rows"]} */
  const rows = [];
  /** @type {(first: number, factor: number, second: number, limit: number) => unknown} */
  const pair = (first, factor, second, limit) =>
    rows.push([
      [
        [first, 1],
        [second, factor],
      ],
      limit,
    ]);
  for (const release of budgets.keys()) {
    for (const [row, need] of links("requires")) pair(variable(row, release), -1, variable(need, release), 0);
    for (const row of release < last ? lines.keys() : [])
      pair(variable(row, release), -1, variable(row, release + 1), 0);
    for (const [name, amounts] of Object.entries({ "": budgets, ...limits })) {
      /** @type {[number, number][]} */
      const terms = [];
      for (const [row, load] of column(name ? `cost: ${name}` : "cost")
        .map(Number)
        .entries()) {
        if (load > 0) terms.push([variable(row, release), load]);
        if (load > 0 && release > 0) terms.push([variable(row, release - 1), -load]);
      }
      rows.push([terms, amounts[release]]);
    }
  }
  for (const [row, rival] of links("excludes")) pair(variable(row, last), 1, variable(rival, last), 1);
  return { objective: budgets.flatMap(() => column("value").map(Number)), rows };
}

/**
 * The variables of `backlogProgram` that a result sets.
 * @param {Backlog} backlog
 * @param {import("./product.js").Result} result
 */
export function onesOf({ shape }, result) {
  const ones = [];
  for (const [first, { requirements }] of (result.releases ?? [result]).entries()) {
    for (let release = first; release < shape.releases; release++) {
      for (const id of requirements) ones.push(release * shape.rows + Number(id.slice(1)));
    }
  }
  return ones;
}
