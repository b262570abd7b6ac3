// Builds a pairwise suite for an SXFM model with npm's covertable: covertable.js FILE
// Each feature is a factor, and a complete satisfiability check filters the rows. Prints JSON with the suite as CSV.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** @param {string} text */
function readModel(text) {
  const section = (/** @type {string} */ tag) =>
    (new RegExp(`<${tag}>(.*)</${tag}>`, "s").exec(text)?.[1] ?? "").split("\n").filter((line) => line.includes(":"));
  /** @type {[string[], number[][], Map<string, number>, { depth: number, feature: number, members?: number[], single?: boolean }[]]} */
  const [names, clauses, ids, path] = [[], [], new Map(), []];
  for (const line of section("feature_tree")) {
    const [, tabs, kind, rest] = /^(\t*)\s*:([rmog]?)\s*(.*?)\s*$/s.exec(line) ?? [];
    while ((path.at(-1)?.depth ?? -1) >= tabs.length) path.pop();
    const { feature: parent = 0, members, single } = path.at(-1) ?? {};
    if (kind === "g") {
      clauses.push([-parent]);
      path.push({ depth: tabs.length, feature: parent, members: clauses.at(-1), single: rest.includes("[1,1]") });
      continue;
    }
    const [, name = rest, id = rest] = /^(.*?)\s*\(([^()]*)\)$/.exec(rest) ?? [];
    const feature = names.push(name || id);
    if (!ids.has(id)) ids.set(id, feature);
    clauses.push(parent ? [-feature, parent] : [feature], ...(kind === "m" ? [[-parent, feature]] : []));
    if (single) clauses.push(...(members ?? []).slice(1).map((other) => [-other, -feature]));
    members?.push(feature);
    path.push({ depth: tabs.length, feature });
  }
  const literal = (/** @type {string} */ term) =>
    (term.startsWith("~") ? -1 : 1) * (ids.get(term.replace("~", "").trim()) ?? 0);
  clauses.push(
    ...section("constraints").map((line) =>
      line
        .slice(line.indexOf(":") + 1)
        .trim()
        .split(/\s+or\s+/)
        .map(literal),
    ),
  );
  return { names, clauses };
}

/**
 * @param {number[][]} clauses
 * @param {number[]} literals
 * @returns {boolean}
 */
function satisfiable(clauses, literals) {
  const truths = new Set(literals);
  const open = clauses
    .filter((clause) => !clause.some((literal) => truths.has(literal)))
    .map((clause) => clause.filter((literal) => !truths.has(-literal)));
  if (literals.some((literal) => truths.has(-literal)) || open.some((clause) => clause.length === 0)) return false;
  const units = open.filter((clause) => clause.length === 1).flat();
  if (units.length > 0) return satisfiable(open, units);
  return open.length === 0 || satisfiable(open, [open[0][0]]) || satisfiable(open, [-open[0][0]]);
}

const { make } = createRequire(import.meta.url)("covertable");
const { names, clauses } = readModel(readFileSync(process.argv[2], "utf8"));
const started = performance.now();
const factors = Object.fromEntries(
  names.map((_, place) => [`f${place}`, [-place - 1, place + 1].filter((literal) => satisfiable(clauses, [literal]))]),
);
/** @type {Record<string, number>[]} */
const rows = make(factors, {
  preFilter: (/** @type {Record<string, number>} */ row) => satisfiable(clauses, Object.values(row)),
});
const seconds = (performance.now() - started) / 1000;
const lines = [
  names.map((name) => `"${name.replaceAll('"', '""')}"`),
  ...rows.map((row) => names.map((_, place) => Number(row[`f${place}`] > 0))),
];
console.log(JSON.stringify({ seconds, size: rows.length, csv: lines.join("\n") }));
