// Parameters with values, in the page.
import assert from "node:assert/strict";
import test from "node:test";
import { inflateSync } from "node:zlib";
import { example } from "../support/data.js";
import {
  button,
  card,
  choose,
  field,
  give,
  link,
  moreOptions,
  open,
  reaches,
  result,
  saved,
  says,
  text,
  type,
} from "../support/site.js";

test("the tests follow as parameters and rules are typed, and survive a reload", async (t) => {
  const page = await open(t);
  await give(page, text("typed.pict", "Browser: Chrome, Firefox, Safari\nSystem: Linux, macOS, Windows\n"));
  await button(page, "Parameters and rules").click();
  await says(page, "9 tests cover all 9 valid pairs: proven optimal.");
  await field(page, "Name of parameter 3").pressSequentially("Size");
  await field(page, "Values of parameter 3").pressSequentially("1, 2, <b>3</b>,");
  await page.keyboard.press("Enter");
  await says(page, "9 tests cover all 27 valid pairs");
  assert.equal(await card(page, "Tests to run").getByRole("cell", { name: "<b>3</b>" }).count(), 3);

  await choose(page, "Never together", "Browser = Safari");
  await choose(page, "and", "System = Linux");
  await button(page, "Add rule").click();
  await says(page, "cover all 26 valid pairs");
  await reaches(page, "done");
  assert.ok((await result(page)).tests.every(([browser, system]) => browser !== "Safari" || system !== "Linux"));

  await type(page, "Name of parameter 3", "system", "error");
  await says(page, "is defined twice");
  assert.equal(await field(page, "Name of parameter 3").getAttribute("aria-invalid"), "true");
  await type(page, "Name of parameter 3", "Screen");
  await says(card(page, "Tests to run"), "Screen");
  await reaches(page, "done");
  await button(page, "Undo").click();
  await reaches(page, "error");
  await button(page, "Undo").click();
  await says(card(page, "Tests to run"), "Size");
  assert.equal(await field(page, "Name of parameter 3").inputValue(), "Size");

  await button(page, "Edit as text").click();
  assert.match(
    await field(page, "Text of the model").inputValue(),
    /^IF \[Browser\] = "Safari" THEN \[System\] <> "Linux";$/m,
  );
  const colleague = await open(t, { url: await link(page) });
  await says(colleague, "cover all 26 valid pairs");
  await page.reload();
  await says(page, "cover all 26 valid pairs");
});

test("a dropped model is solved on four threads, shown pair by pair, exported and audited", async (t) => {
  const page = await open(t);
  await give(page, example("web-checkout.pict"));
  const { threads, status, tests, parameters } = await result(page);
  assert.deepEqual([threads, status], [4, "optimal"]);
  const grid = card(page, "Pairs covered");
  assert.equal(await grid.locator("svg text", { hasText: "100%" }).count(), 30);
  await field(page, "Tests run").fill("1");
  await says(grid, "After 1 test");
  assert.equal(await grid.locator("svg text", { hasText: "100%" }).count(), 0);

  const exported = async (name) => String(await saved(page, card(page, "Tests to run"), name));
  assert.deepEqual(
    JSON.parse(await exported("JSON")).map((row) => parameters.map((name) => row[name])),
    tests,
  );
  assert.match(await exported("Markdown"), /^\| Browser \| Device /);
  assert.match(await exported("GitHub Actions"), /^include:\n {2}- \{ "Browser": "Chrome"/);
  const some = (await exported("TSV")).split("\n").slice(0, 4).join("\n");
  await moreOptions(page);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page.getByRole("group", { name: "A suite that you have" }), "Add file…").click(),
  ]);
  await chooser.setFiles(text("mine.tsv", some));
  await says(page, "with 3 valid tests");
  await card(page, "Missing combinations").waitFor();
  await choose(page, "With that suite", "Keep it and add more");
  assert.deepEqual((await result(page)).tests.slice(0, 3), tests.slice(0, 3));

  await give(page, example("heat-pump-faults.csv"));
  await page.getByRole("heading", { name: "heat-pump-faults.csv" }).waitFor();
  assert.equal((await result(page)).threads, 4);
});

test("tables, workflows and ACTS models are recognised, and an unclear table is asked about", async (t) => {
  const page = await open(t);
  for (const [name, content, reading] of [
    ["plan.csv", "OS,Size,Mode\nLinux,1,fast\nmac,2,slow\n,3,\n", "a table with a column for each parameter"],
    ["system.txt", "[Parameter]\na (int) : 1, 2\nb (int) : 1, 2\n[Constraint]\na + b < 4\n", "an ACTS model"],
    [
      "ci.yml",
      "jobs:\n t:\n  strategy:\n   matrix:\n    os: [a, b]\n    n: [1, 2]\n",
      "the GitHub Actions matrix of the job t",
    ],
  ]) {
    await give(page, text(name, content));
    await says(page, `Read as ${reading}`);
  }
  await button(page, "Parameters and rules").click();
  await button(page, "Add rule").click();
  await says(page, "3 tests cover all 3 valid pairs");
  await says(page, "Never os = a with n = 1");
  await give(page, text("square.csv", "OS,Mode\nLinux,fast\nmac,slow\n"), "asking");
  await button(page, "Parameters, one in each column").click();
  await says(page, "4 tests cover all 4 valid pairs");
});

test("a column that could hold notes is asked about, and notes stay out of a link", async (t) => {
  const page = await open(t);
  const table = "OS,Size,Mode,Notes\nLinux,1,fast,ask the lab\nmac,2,slow,not on Fridays\nBSD,3,,\nDOS,,,\n";
  await page.locator("input[type=file]").setInputFiles(text("lab.csv", table));
  await button(page, "It holds notes").click();
  await says(page, "12 tests cover all 26 valid pairs");
  const shared = inflateSync(Buffer.from((await link(page)).split("#v3.")[1], "base64url")).toString();
  assert.ok(shared.includes("Linux") && !shared.includes("Fridays"), shared);
});

test("a feature model shows each alternative group as a column, at any strength", async (t) => {
  const page = await open(t);
  const group = (name) => `   ${name} {abstract}\n    alternative\n     ${name}On\n     ${name}Off\n`;
  await give(page, text("lamp.uvl", `features\n Lamp {abstract}\n  mandatory\n${[..."ABCD"].map(group).join("")}`));
  await choose(page, "Cover", "4-way");
  await says(page, "16 products cover all");
  const table = card(page, "Products to test");
  assert.deepEqual(await table.getByRole("columnheader").allTextContents(), ["Product", "Coverage", ..."ABCD"]);
  assert.match(String(await saved(page, table, "CSV")), /A,B,C,D\r\nAO(n|ff),BO/);
});

test("parameters have priorities and a front, and a link holds only the weighted tests", async (t) => {
  const page = await open(t);
  await give(page, [
    text("lab.pict", "Browser: Chrome, Firefox, Safari\nSystem: Linux, macOS\nScreen: small, large\n"),
    text(
      "usage.csv",
      "Customer,Browser,System,Screen,weight\nAcme,Safari,macOS,large,1\nZenith,Chrome,Linux,small,3\n",
    ),
  ]);
  const { tests, coverage } = await result(page);
  assert.deepEqual(tests, [
    ["Chrome", "Linux", "small"],
    ["Safari", "macOS", "large"],
  ]);
  assert.deepEqual(coverage, [0.75, 1]);

  const url = await link(page);
  const shared = inflateSync(Buffer.from(url.split("#v3.")[1], "base64url")).toString();
  assert.ok(!shared.includes("Zenith"), shared);
  const colleague = await open(t, { url });
  await reaches(colleague, "done");
  assert.deepEqual((await result(colleague)).tests, tests);

  await moreOptions(page);
  await page.getByLabel("Find the best coverage for each size").check();
  await reaches(page, "done");
  assert.equal((await result(page)).front.length, 2);
});
