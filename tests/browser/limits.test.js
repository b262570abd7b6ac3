// Inputs at the stated limits, on the pool's threads, in a solver with overflow checks and 32-bit sizes.
import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { serve } from "../../scripts/lib/server.js";
import { TARGET, scratch } from "../support/command.js";
import { EDGES, assertFields, deepest, implications } from "../support/edges.js";
import { open } from "../support/site.js";

const CHECKED = join(TARGET, "dist-checked");

/** The result JSON, or an object with the field `Failed`. */
async function solveOnPool(t, root, request) {
  const server = await serve({ root });
  t.after(server.close);
  const page = await open(t, { url: server.url, serviceWorkers: "block" });
  const text = await page.evaluate(
    async (order) => {
      const { Solver } = await import(new URL("client.js", document.querySelector("script").src));
      return new Promise((resolve) => new Solver(4).run(order, resolve));
    },
    JSON.stringify({ request, deliver: "Json" }),
  );
  return JSON.parse(text);
}

for (const [name, request, expected] of [...EDGES, ...deepest(700)]) {
  test(name, async (t) => {
    const result = await solveOnPool(t, CHECKED, request());
    if (expected instanceof RegExp) return assert.match(result.Failed.cause, expected);
    assert.equal(result.Failed?.cause, undefined);
    assertFields(result, "status" in expected ? { ...expected, threads: 4 } : expected);
  });
}

test("the pool's threads get the stack that is asked for, and a search gives up before its end", async (t) => {
  const root = join(scratch, "small-stacks");
  cpSync(CHECKED, root, { recursive: true });
  const script = join(
    root,
    readdirSync(root).find((name) => name.startsWith("app-")),
    "pool-thread.js",
  );
  writeFileSync(script, readFileSync(script, "utf8").replace(/STACK_BYTES = .*;/, "STACK_BYTES = 320 << 10;"));
  assertFields(await solveOnPool(t, root, implications(20)), { products: "21" });
  assertFields(await solveOnPool(t, root, implications(690)), { products: null, features: 690 });
});
