// Imports in src/ point one way: down the list of folders, and never in a circle among files.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";

/** The folders of one layer may not import one another. */
const LAYERS = [
  ["ui", "cli", "worker"],
  ["library"],
  ["share"],
  ["job"],
  ["compare"],
  ["release", "pairwise", "identify"],
  ["features"],
  ["search"],
  ["input"],
];

const sources = new Map();
for (const file of readdirSync("src", { recursive: true })) {
  if (!file.endsWith(".rs") || /^(bin\/|lib|fuzz)|test(s|ing)\.rs$/.test(file)) continue;
  const text = readFileSync(`src/${file}`, "utf8").split("#[cfg(test)]\nmod tests {")[0];
  sources.set(file.replace(/(\/mod)?\.rs$/, "").replaceAll("/", "::"), text.replace(/\/\/.*/g, ""));
}

/** `a::{b, c::{d}}` as `a::b` and `a::c::d`. */
function paths(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  let flat = tree.replace(/ as \w+/g, "").replace(/\s/g, "");
  while (innermost.test(flat)) {
    flat = flat.replace(innermost, (_, prefix, list) =>
      list
        .split(",")
        .filter(Boolean)
        .map((item) => prefix + item)
        .join(","),
    );
  }
  return flat.split(",");
}

/** `undefined` for a path into another crate. */
function absolute(module, path) {
  const [from, parts] = [module.split("::"), path.split("::").filter((part) => part !== "self")];
  if (parts[0] === "crate") return parts.slice(1).join("::");
  if (parts[0] !== "super" && !sources.has(`${module}::${parts[0]}`)) return undefined;
  for (; parts[0] === "super"; parts.shift()) from.pop();
  return [...from, ...parts].join("::");
}

const USE = /^\s*(pub(?:\(\w+\))? )?use ([^;]+);/gm;
const [named, passedOn] = [new Map(), new Map()];
for (const [module, text] of sources) {
  const own = [...text.replace(USE, "").matchAll(/\b(?:crate|super)(?:::\w+)+/g)].map(([path]) =>
    absolute(module, path),
  );
  for (const [, isPublic, tree] of text.matchAll(USE)) {
    for (const path of paths(tree)
      .map((path) => absolute(module, path))
      .filter(Boolean)) {
      if (isPublic) passedOn.set(`${module}::${path.split("::").at(-1)}`, path);
      else own.push(path);
    }
  }
  named.set(module, own);
}

/** The file that defines what a path names. */
function home(path) {
  if (sources.has(path) || !path) return path;
  return home(passedOn.get(path) ?? path.split("::").slice(0, -1).join("::"));
}

const imports = new Map([...named].map(([module, own]) => [module, new Set(own.map(home).filter(Boolean))]));

test("each folder imports only from the layers below it", () => {
  const folder = (module) => module.split("::")[0];
  const layer = (module) => LAYERS.findIndex((folders) => folders.includes(folder(module)));
  assert.ok(imports.get("job::run").has("input::error"));
  for (const [module, targets] of imports) {
    assert.ok(layer(module) >= 0, `${module} is in no layer`);
    for (const target of targets) {
      assert.ok(folder(target) === folder(module) || layer(target) > layer(module), `${module} imports ${target}`);
    }
  }
});

test("no files import one another in a circle", () => {
  // A folder's mod.rs holds what its files share, and calls them.
  const isFamily = (a, b) => `${a}::`.startsWith(`${b}::`) || `${b}::`.startsWith(`${a}::`);
  const cleared = new Set();
  const visit = (module, path) => {
    assert.ok(!path.includes(module), [...path.slice(path.indexOf(module)), module].join(" → "));
    if (cleared.has(module)) return;
    for (const target of imports.get(module)) if (!isFamily(module, target)) visit(target, [...path, module]);
    cleared.add(module);
  };
  for (const module of imports.keys()) visit(module, []);
});
