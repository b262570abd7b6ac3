// Accessibility, narrow screens, long tables and printing.
import assert from "node:assert/strict";
import test from "node:test";
import axe from "axe-core";
import { EXPORT } from "../support/backlogs.js";
import { example } from "../support/data.js";
import {
  ENDLESS_MODEL,
  button,
  card,
  give,
  inMenu,
  moreOptions,
  open,
  reaches,
  says,
  text,
  type,
  unhurried,
} from "../support/site.js";
import { FINNISH, JIRA } from "../support/tables.js";

async function audit(page, where) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  const serious = violations.filter((violation) => ["serious", "critical"].includes(violation.impact));
  assert.deepEqual(
    serious.map((violation) => `${violation.id}: ${violation.nodes[0].html}`),
    [],
    where,
  );
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${where} scrolls sideways`);
}

for (const [colorScheme, width] of [
  ["light", 1360],
  ["dark", 360],
]) {
  test(`no view has a serious finding, ${colorScheme} and ${width} pixels wide`, async (t) => {
    const page = await open(t, { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(axe.source);
    await audit(page, "the start page");
    for (const names of [
      ["clinic-backlog.csv", "clinic-customers.csv"],
      ["cargo-bike.xml"],
      ["web-checkout.pict"],
      ["heat-pump-faults.csv"],
    ]) {
      await give(page, names.map(example));
      await page.locator(".verdict").click();
      await moreOptions(page);
      await page.locator("[data-part=answer] td button").first().click();
      await inMenu(page.locator("[data-part=picture]"), "Fit");
      await audit(page, `${names[0]}, with all opened`);
      await page.locator(".verdict").click();
      for (const tab of await page.getByRole("navigation").getByRole("button").all()) {
        await tab.click();
        await audit(page, `${names[0]}, ${await tab.textContent()}`);
      }
    }
    await give(page, text("export.csv", EXPORT));
    await type(page, "Releases", "3");
    await button(page, "Backlog").click();
    await type(page, "Pinned to of P-4", "2");
    await button(page, "Plan").click();
    await says(page, "holds it back");
    await audit(page, "a roadmap");
    await give(page, text("jira.csv", JIRA));
    await button(page, "Change the reading").click();
    await audit(page, "a reading");
    await give(page, text("finnish.csv", FINNISH), "asking");
    await audit(page, "a question");
    await give(page, text("bad.uvl", "features\n A\n  B\n"), "error");
    await audit(page, "an error");
    await give(page, unhurried("endless.uvl", ENDLESS_MODEL), "running");
    await page.getByRole("img", { name: /bound over time/ }).waitFor();
    await button(page, "Stop").click();
    await audit(page, "a turned table with a gap");
    await button(page, "Shortlist").click();
    await button(page, "Start with an empty sheet").last().click();
    await audit(page, "an empty sheet");
    await page.goto(await page.locator("a.manual").getAttribute("href"));
    await page.evaluate(axe.source);
    await audit(page, "the manual");
  });
}

test("the keyboard alone opens an example and picks a product", async (t) => {
  const page = await open(t);
  for (const name of ["Cargo bike", "Product 3"]) {
    for (let presses = 0; (await page.evaluate(() => document.activeElement.textContent)) !== name; presses++) {
      assert.ok(presses < 80, `${name} cannot be reached`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    await reaches(page, "done");
  }
  assert.equal(await button(page, "Product 3").getAttribute("aria-pressed"), "true");
});

test("a long table holds only the rows in view, and prints them all without the controls", async (t) => {
  const page = await open(t);
  await give(
    page,
    text("long.csv", `id,cost,value\n${Array.from({ length: 600 }, (_, row) => `r${row},1,${row % 7}\n`).join("")}`),
  );
  const table = card(page, "Requirements");
  assert.ok((await table.locator("tr").count()) < 50);
  await table.locator(".scroller").evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  await says(table, "r598");
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.ok((await table.locator("tr").count()) > 600);
  assert.equal(await button(page, "Copy link").isVisible(), false);
});
