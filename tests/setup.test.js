// What a new machine meets: the builds run without the network, so set-up must leave them nothing to fetch.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { scratch } from "./support/command.js";

const home = join(scratch, "cargo");
mkdirSync(home);
// Settings such as a registry mirror belong to the machine, and are no crates.
const settings = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "config.toml");
if (existsSync(settings)) cpSync(settings, join(home, "config.toml"));

const shell = (commands) =>
  spawnSync("bash", ["-euo", "pipefail", "-c", `source scripts/lib/setup.sh; ${commands}`], {
    encoding: "utf8",
    env: { ...process.env, CARGO_HOME: home },
    stdio: ["ignore", "ignore", "pipe"],
  });

/** Cargo needs every crate's source to plan a build, but then compiles nothing. */
const PLAN = "-Z unstable-options --unit-graph";
const BUILDS = [
  `compile_site ${PLAN}`,
  `compile_npm_module ${PLAN}`,
  `RUSTC_BOOTSTRAP=1 cargo build --frozen --release ${PLAN}`,
];

test("set-up fetches every crate that the builds need", () => {
  for (const build of BUILDS) assert.match(shell(`need_rust; ${build}`).stderr, /offline|frozen/, build);
  const { status, stderr } = shell(`need_web_tools; ${BUILDS.join("; ")}`);
  assert.equal(status, 0, stderr);
});
