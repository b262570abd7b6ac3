// The board of a roadmap.
import assert from "node:assert/strict";
import test from "node:test";
import { EXPORT } from "../support/backlogs.js";
import { optimumByHighs } from "../support/lp.js";
import { file } from "../support/command.js";
import {
  button,
  downloaded,
  give,
  link,
  moreOptions,
  open,
  reaches,
  result,
  says,
  text,
  type,
} from "../support/site.js";

const lane = (page, name) => page.getByRole("group", { name, exact: true });
const row = (page, id) => page.locator(".board li").filter({ has: page.getByText(id, { exact: true }) });
const built = async (page) => (await result(page)).releases.map((release) => release.requirements.join(" "));

async function twoReleases(t) {
  const page = await open(t);
  await give(page, text("export.csv", EXPORT));
  await type(page, "Releases", "2");
  await type(page, "Budgets", "5");
  await says(page, "in 2 releases, for a weighted value of 55");
  return page;
}

async function setTiming(page, label, release) {
  await button(page, "Backlog").click();
  await type(page, label, release);
  await button(page, "Plan").click();
}

test("the board shows each release with its teams' loads, beside the present plan", async (t) => {
  const page = await twoReleases(t);
  await moreOptions(page);
  await type(page, "Limit on Web", "4");
  await says(page, "the capacity of Web: one more point in each release would add 11 in value");
  await says(page, "It is worth as much as ranking by value");
  await says(page, "P-2 (Sprint 9) needs P-1 (Sprint 10)");
  assert.deepEqual(await lane(page, "Release 1").locator(".load").allTextContents(), [
    "Cost5 of 5",
    "Web2 of 4",
    "Mobile3",
  ]);
  assert.match(await row(page, "P-3").textContent(), /<b>Scanner<\/b>3 points · value 9 · Mobile · now in Sprint 9/);
  assert.deepEqual(await lane(page, "Later").locator("li b").allTextContents(), ["P-5"]);

  await type(page, "Releases", "1");
  await says(page, "for a value of 15 at a cost of 5 out of 5 points");
  await says(page, "the capacity of Web: one more point would add 5 in value");
});

test("moving a row pins it, plans again and says what that cost", async (t) => {
  const page = await twoReleases(t);
  await row(page, "P-5").dragTo(lane(page, "Release 1"));
  await says(page, "Moving P-5 to release 1 costs 15 in value.");
  await reaches(page, "done");
  assert.deepEqual(await built(page), ["P-5", "P-1 P-2"]);

  await row(page, "P-5").press("ArrowRight");
  await says(page, "Moving P-5 to release 2 takes the value from 40 to 50");
  // The focus follows the row.
  await page.locator(".board li:focus").getByText("P-5").waitFor();
  await page.keyboard.press("ArrowRight");
  await says(page, "Moving P-5 to later takes the value from 50 to 55");
  await row(page, "P-5").getByRole("button", { name: "Unpin" }).click();
  await says(page, "The last change left the value at 55.");

  await setTiming(page, "Latest of P-2", "1");
  await button(page, "Move P-1 later").click();
  await says(page, "P-1 is pinned to release 2; P-2 is due by release 1; P-2 needs P-1");
  assert.deepEqual(await lane(page, "Release 1").locator("li b").allTextContents(), ["P-1", "P-2"]);

  await row(page, "P-5").dragTo(lane(page, "Release 2"));
  await says(page, "Moving P-5 to release 2");
  await type(page, "Releases", "1");
  await type(page, "Releases", "2");
  await row(page, "P-5").getByRole("button", { name: "Unpin" }).waitFor();
});

test("a roadmap leaves as a query, a CSV, an LP file and a link", async (t) => {
  const page = await twoReleases(t);
  await setTiming(page, "Pinned to of P-3", "1");
  await says(page, "weighted value of 50");
  await lane(page, "Release 1").getByRole("button", { name: "Jira query" }).click();
  await says(page, "Query copied");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), 'key in ("P-3", "P-4")');
  assert.match(
    String(await downloaded(page, button(page, "CSV for the tracker"))),
    /^P-2,2,Checkout,3,20,Sprint 9\r$/m,
  );
  await moreOptions(page);
  assert.equal(optimumByHighs(file("page.lp", await downloaded(page, button(page, "Export as an LP file")))), 50);

  const other = await open(t, { url: await link(page) });
  await reaches(other, "done");
  assert.deepEqual(await built(other), ["P-3 P-4", "P-1 P-2"]);
  await says(other, "P-2 (Sprint 9) needs P-1 (Sprint 10)");
});
