// The public benchmark files, through the page.
import assert from "node:assert/strict";
import test from "node:test";
import { answers, check, data, knownFront, spots, withData } from "../support/data.js";
import {
  button,
  choose,
  give,
  link,
  moreOptions,
  open,
  reaches,
  result,
  says,
  site,
  status,
  type,
} from "../support/site.js";

test(
  "nrp-e1 gives its exact front on four threads, and a link shows the same in a clean profile",
  withData,
  async (t) => {
    const page = await open(t);
    await give(page, data("release/xuan/nrp-e1.txt"));
    const front = await result(page);
    assert.deepEqual([front.status, front.threads, spots(front)], ["optimal", 4, knownFront("nrp-e1")]);
    await says(page, /for a value of 7,919 at a cost of [\d,]+ out of 3,945/);

    const colleague = await open(t, { url: await link(page) });
    await reaches(colleague, "done");
    assert.deepEqual((await result(colleague)).front, front.front);
    await says(colleague, /for a value of 7,919 at a cost of [\d,]+ out of 3,945/);

    await moreOptions(page);
    await choose(page, "Find", "This budget only");
    const plan = await result(page);
    assert.deepEqual([plan.status, plan.value], ["optimal", 7919]);
    check(plan, "release", data("release/xuan/nrp-e1.txt"));
  },
);

test("the graph product line has 418 valid pairs and needs 12 products", withData, async (t) => {
  const page = await open(t);
  await give(page, data("pairwise/gpl.xml"));
  assert.equal(await status(page).textContent(), "12 products cover all 418 valid pairs: proven optimal.");
  check(await result(page), "pairwise", data("pairwise/gpl.xml"));
});

test("every listed SPLOT model gets a valid suite that is no larger than YASA's", withData, async (t) => {
  const page = await open(t);
  for (const { file, yasa, best_known: best } of answers("pairwise/splot-suites.tsv")) {
    await page.locator("input[type=file]").setInputFiles(data(`pairwise/splot/${file}`));
    await page.getByRole("heading", { name: file }).waitFor();
    await page.waitForFunction(
      (most) => Number(/^(\d+) products/.exec(document.querySelector("[role=status]").textContent)?.[1]) <= most,
      Number(yasa),
    );
    await page.evaluate(() =>
      [...document.querySelectorAll("button")].find((control) => control.textContent === "Stop").click(),
    );
    await page.locator("[role=status]:not([data-state=running])").waitFor();
    const suite = await result(page);
    check(suite, "pairwise", data(`pairwise/splot/${file}`));
    assert.ok(suite.products.length <= Number(yasa) && suite.lower_bound <= Number(best), file);
  }
});

test("a front that is stopped early spans all budgets and shows its band", withData, async (t) => {
  const page = await open(t, { url: `${site.url}?threads=1` });
  await give(page, data("release/xuan/nrp2.txt"), "running");
  await says(page, "Where better plans can lie");
  await page.waitForFunction(() => /have [\d,]{5} plans/.test(document.querySelector("[role=status]").textContent));
  await button(page, "Stop").click();
  await reaches(page, "stopped");
  const { status: outcome, front, band } = await result(page);
  assert.ok(outcome === "feasible" && band.length > 0 && front.at(-1).cost === 4780);
});

test("a Jira export is planned as it comes", withData, async (t) => {
  const page = await open(t);
  await give(page, data("release/backlogs/jira-export.csv"));
  await type(page, "Budget", "20");
  await says(page, "for a value of 225");
  await says(page, "Left out until they get an estimate, or a default cost: 1 row.");
  await button(page, "Estimate them").click();
  await type(page, "Cost of SHOP-11", "1");
  await says(page, "of 10 requirements");
});

test("the apple table needs 16 markers", withData, async (t) => {
  const page = await open(t);
  await give(page, data("identify/real/apple-snps.csv"));
  assert.match(
    await status(page).textContent(),
    /^16 markers tell the 260 samples apart, but for 1 pair .* proven optimal/,
  );
});
