// The command line as others install it, run outside the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { scratch } from "./support/command.js";
import { example } from "./support/data.js";
import { PATIENCE_SECONDS } from "./support/time.js";

const target = resolve(process.env.CARGO_TARGET_DIR ?? "target", "installs");

// Debian's cargo-web can be at odds with the system's libgit2, and then cannot clone.
const cargo = spawnSync("rustup", ["which", "cargo"], { encoding: "utf8" }).stdout?.trim() || "cargo";

function installsAndSolves(name, ...source) {
  const root = join(scratch, name);
  execFileSync(
    cargo,
    [
      "install",
      "--quiet",
      "--debug",
      "--config",
      "build.incremental=false",
      "--root",
      root,
      "--target-dir",
      target,
      ...source,
    ],
    { cwd: scratch },
  );
  assert.deepEqual(readdirSync(join(root, "bin")), ["shortlist"]);
  for (const [command, file] of [
    ["release", "library-backlog.csv"],
    ["pairwise", "coffee-machine.uvl"],
    ["identify", "kitchen-powders.csv"],
  ]) {
    const output = execFileSync(
      join(root, "bin/shortlist"),
      [command, example(file), "--time-limit", String(PATIENCE_SECONDS), "--json"],
      { cwd: scratch },
    );
    assert.equal(JSON.parse(output).status, "optimal", command);
  }
}

test("from cargo package", () => {
  execFileSync("cargo", ["package", "--quiet", "--locked", "--no-verify", "--allow-dirty", "--target-dir", target]);
  const unpacked = (name) => {
    const archive = readdirSync(join(target, "package")).find((file) => file.replace(/-[\d.]+\.crate$/, "") === name);
    mkdirSync(join(scratch, name));
    execFileSync("tar", ["-xzf", join(target, "package", archive), "-C", join(scratch, name), "--strip-components=1"]);
    return join(scratch, name);
  };
  // The other packages stand in for a registry that has them.
  const patches = readdirSync("crates").map(
    (crate) => `--config=patch.crates-io.shortlist-${crate}.path="${unpacked(`shortlist-${crate}`)}"`,
  );
  installsAndSolves("packaged", "--path", unpacked("shortlist"), ...patches);
});

test("from cargo install --git", () => installsAndSolves("cloned", "--locked", "--git", pathToFileURL(".").href));
