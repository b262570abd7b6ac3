// Threads, stopping, and workers that fail.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { serve } from "../../scripts/lib/server.js";
import { example } from "../support/data.js";
import {
  ENDLESS_MODEL,
  button,
  give,
  moreOptions,
  open,
  reaches,
  result,
  says,
  site,
  status,
  text,
  type,
  unhurried,
} from "../support/site.js";

async function stopsWithItsAnswer(page) {
  await give(page, unhurried("endless.uvl", ENDLESS_MODEL), "running");
  await says(page, "above the minimum");
  await button(page, "Stop").click();
  await reaches(page, "stopped");
}

test("Stop keeps the best answer, and the next file runs", async (t) => {
  const page = await open(t, { url: `${site.url}?threads=3` });
  await give(page, unhurried("endless.uvl", ENDLESS_MODEL), "running");
  await says(page, "above the minimum");
  await button(page, "Stop").click();
  await reaches(page, "stopped");
  const suite = await result(page);
  assert.deepEqual([suite.status, suite.threads, suite.coverage.at(-1)], ["feasible", 3, 1]);
  await give(page, example("cargo-bike.xml"));
});

test("a gap shows its closing, and Keep searching goes on from the best so far", async (t) => {
  const page = await open(t, { url: `${site.url}?threads=1` });
  await give(page, unhurried("endless.uvl", ENDLESS_MODEL), "running");
  await moreOptions(page);
  await type(page, "Time limit (s)", "2");
  const before = await result(page);
  const chart = page.getByRole("img", {
    name: `Best found ${before.products.length}. At least ${before.lower_bound}.`,
  });
  assert.equal(await chart.locator("path.line").count(), 2);
  await page.locator(".verdict").click();
  await says(page, "still open");
  await page.evaluate(() => {
    window.sizes = [];
    window.states = [];
    const sentence = document.querySelector("[role=status]");
    const note = () => {
      window.sizes.push(parseInt(sentence.textContent));
      window.states.push(sentence.dataset.state);
    };
    new MutationObserver(note).observe(sentence, { subtree: true, characterData: true, attributes: true });
  });
  await button(page, "Keep searching").click();
  await page.waitForFunction(() => window.states.includes("running"));
  await reaches(page, "done");
  const after = await result(page);
  assert.ok(Math.max(...(await page.evaluate(() => window.sizes))) <= before.products.length);
  assert.ok(after.lower_bound >= before.lower_bound && after.seconds > before.seconds && after.coverage.at(-1) === 1);
  assert.equal(await page.getByLabel("Time limit (s)").inputValue(), "2");
});

test("a slow first suite says how far it is, and can be stopped", async (t) => {
  const members = (name) => Array.from({ length: 150 }, (_, member) => `     ${name}${member}x\n`).join("");
  const groups = Array.from({ length: 20 }, (_, group) => `   G${group}\n    alternative\n${members(`G${group}v`)}`);
  const page = await open(t);
  await page.evaluate(() => {
    const HOW_FAR = /[\d,]+ products so far, with about [\d,]+ pairs to go\./;
    const note = () => (window.hasSaidHowFar ||= HOW_FAR.test(document.body.textContent));
    new MutationObserver(note).observe(document.body, { subtree: true, characterData: true, childList: true });
  });
  await give(page, unhurried("wide.uvl", `features\n R\n  mandatory\n${groups.join("")}`), "running");
  await page.waitForFunction(() => window.hasSaidHowFar);
  await button(page, "Stop").click();
  await give(page, example("cargo-bike.xml"));
});

test("a higher strength says how far it is, in the place of the earlier answer", async (t) => {
  const page = await open(t);
  const model = Array.from({ length: 16 }, (_, place) => `P${place}: 0, 1, 2, 3\n`).join("");
  await give(page, text("wide.pict", model), "running");
  await says(page, "valid pairs");
  await page.getByLabel("Cover", { exact: true }).selectOption({ label: "6-way" });
  await says(page, "tests so far, at parameter");
  await button(page, "Stop").click();
  await reaches(page, "stopped");
});

test("without isolation everything works on one thread, and the page says so", async (t) => {
  const plain = await serve({ root: "dist", isolate: false });
  t.after(plain.close);
  const page = await open(t, { url: plain.url, serviceWorkers: "block" });
  await says(page, "Running on one thread");
  await stopsWithItsAnswer(page);
  await give(page, example("library-backlog.csv"));
  assert.equal((await result(page)).threads, 1);
});

/** Serves the solver's script with some text put before it. */
const patched = (prefix) => ({
  serviceWorkers: "block",
  prepare: (context) =>
    context.route("**/solver.js", (route) =>
      route.fulfill({
        body: prefix + readFileSync("public/app/solver.js", "utf8"),
        contentType: "text/javascript",
        headers: { "Cross-Origin-Embedder-Policy": "require-corp" },
      }),
    ),
});

const SMALL_MEMORY = `WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct(Memory, [limits]) {
  if (limits.maximum > 2048) throw new RangeError("refused");
  return new Memory(limits);
} });`;

test("a refused memory falls back, and a worker that runs out of it is replaced with the input kept", async (t) => {
  const page = await open(t, { ...patched(SMALL_MEMORY), mayThrow: true });
  await give(page, example("cargo-bike.xml"));
  await give(page, text("huge.dimacs", "p cnf 19000 0\n"), "error");
  assert.equal(await status(page).textContent(), "The solver ran out of memory and was restarted. Your input is kept.");
  await page.getByRole("heading", { name: "huge.dimacs" }).waitFor();
  await give(page, example("library-backlog.csv"));
  assert.equal((await result(page)).threads, 4);
});

test("a worker that throws gives a plain message, and trying again works", async (t) => {
  const page = await open(t, { mayThrow: true });
  await give(page, unhurried("endless.uvl", ENDLESS_MODEL), "running");
  await says(page, "above the minimum");
  await page
    .workers()
    .find((worker) => worker.url().endsWith("solver.js"))
    .evaluate(
      () =>
        void setTimeout(() => {
          throw new Error("unreachable");
        }),
    );
  await reaches(page, "error");
  assert.match(await status(page).textContent(), /^The solver failed .* Your input is kept\.$/);
  await button(page, "Try again").click();
  await says(page, "Searching…");
});
