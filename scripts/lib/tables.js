// Reads the tab-separated tables of right answers in a data folder.
import { readFileSync } from "node:fs";

/**
 * @param {string} path
 * @returns {Record<string, string>[]}
 */
export function readTsv(path) {
  const [header, ...rows] = readFileSync(path, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column] ?? ""])));
}
