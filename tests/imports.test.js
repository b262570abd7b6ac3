// Imports point one way: down the list of crates and folders, and never in a circle among files.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";

/** The members of one layer may not import one another. */
const FOLDERS = [["ui", "cli", "worker"], ["library"], ["share", "typing"], ["job"], ["compare"]];
const CRATES = [["release", "pairwise", "identify"], ["model"], ["search"], ["input"]];
const LAYERS = [...FOLDERS, ...CRATES];
/** Folders that are programs, and so crates, of their own. */
const PROGRAMS = ["ui", "worker"];

/** Each file's code without tests and comments, by its module. A crate counts as one more folder of src/. */
const sources = new Map();
for (const [root, prefix] of [
  ["src", ""],
  ...readdirSync("crates").map((name) => [`crates/${name}/src`, `${name}/`]),
]) {
  for (const file of readdirSync(root, { recursive: true })) {
    if (!file.endsWith(".rs") || /^(lib|fuzz)\.rs$|test(s|ing)\.rs$/.test(prefix + file)) continue;
    const text = readFileSync(`${root}/${file}`, "utf8").split("#[cfg(test)]\nmod tests {")[0];
    const module = (prefix + file).replace(/(\/(mod|lib|main))?\.rs$/, "").replaceAll("/", "::");
    sources.set(module, text.replace(/^\s*\/\/.*/gm, ""));
  }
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

/** `undefined` for a path into someone else's crate. */
function absolute(module, path) {
  const [from, parts] = [module.split("::"), path.split("::").filter((part) => part !== "self")];
  const isOwnCrate = [...CRATES.flat(), ...PROGRAMS].includes(from[0]);
  if (parts[0] === "crate" && isOwnCrate) return [from[0], ...parts.slice(1)].join("::");
  if (parts[0] === "crate" || parts[0] === "shortlist") return parts.slice(1).join("::");
  if (parts[0] !== "super" && !sources.has(`${module}::${parts[0]}`))
    return CRATES.flat().includes(parts[0]) ? path : undefined;
  for (; parts[0] === "super"; parts.shift()) from.pop();
  return [...from, ...parts].join("::");
}

const USE = /^\s*(pub(?:\(\w+\))? )?use ([^;]+);/gm;
const [named, passedOn] = [new Map(), new Map()];
for (const [module, text] of sources) {
  const own = [
    ...text
      .replace(USE, "")
      .matchAll(/(?<![\w:])(?:crate|super|shortlist|release|pairwise|identify|model|search|input)(?:::\w+)+/g),
  ].map(([path]) => absolute(module, path));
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

const imports = new Map(
  [...named].map(([module, own]) => [module, new Set(own.filter(Boolean).map(home).filter(Boolean))]),
);

test("each crate and folder imports only from the layers below it", () => {
  const folder = (module) => module.split("::")[0];
  const layer = (module) => LAYERS.findIndex((folders) => folders.includes(folder(module)));
  assert.ok(imports.get("job::run").has("input::error"));
  for (const [module, targets] of imports) {
    if (folder(module) === "bin") continue;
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

// The compiler cannot tell that a public function is unused, since another crate might call it.
test("every function that a crate offers is used", () => {
  const uses = new Map();
  for (const text of sources.values())
    for (const [word] of text.replace(USE, "").matchAll(/\w+/g)) uses.set(word, (uses.get(word) ?? 0) + 1);
  const unused = [];
  for (const [module, text] of sources) {
    if (/^(library|worker|bin)/.test(module)) continue;
    const offered = text.matchAll(/(?<!"testing"\)\)\]\n(?:impl.*\n)? *)pub (?:const )?fn (\w+)/g);
    for (const [, name] of offered) if (uses.get(name) < 2) unused.push(`${module}::${name}`);
  }
  assert.deepEqual(unused, []);
});
