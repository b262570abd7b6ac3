// What the first screen holds, and the ways from it.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";
import { EXPORT } from "../support/backlogs.js";
import { example } from "../support/data.js";
import { button, card, give, open, reaches, result, says, status, text, type } from "../support/site.js";

const LAPTOP = { width: 1280, height: 800 };
const answer = (page) => page.locator("[data-part=answer]");
const firstCells = (scope) => scope.locator("tbody tr[data-key] > :first-child").allTextContents();

async function assertOnScreen(page, part, where) {
  const box = await part.boundingBox();
  const { width, height } = page.viewportSize();
  assert.ok(
    box.y >= 0 && box.y + box.height <= height && box.x + box.width <= width,
    `${where}: ${JSON.stringify(box)}`,
  );
}

test("on a laptop, each answer is on the first screen with its picture and controls", async (t) => {
  const page = await open(t, { viewport: LAPTOP });
  const check = async (where, control) => {
    const parts = [
      status(page),
      answer(page),
      page.locator("[data-part=picture]"),
      page.getByLabel(control, { exact: true }),
    ];
    for (const part of parts) await assertOnScreen(page, part, where);
    assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), LAPTOP.height, where);
  };
  for (const [name, control] of [
    ["library-backlog.csv", "Budget"],
    ["cargo-bike.xml", "Cover"],
    ["web-checkout.pict", "Cover"],
    ["heat-pump-faults.csv", "Redundancy"],
  ]) {
    await give(page, example(name));
    await check(name, control);
    assert.equal(await page.getByLabel("Seed").isVisible(), false);
  }
  await give(page, text("export.csv", EXPORT));
  await type(page, "Releases", "3");
  await check("a roadmap", "Budgets");

  await page.setViewportSize({ width: 375, height: 667 });
  await give(page, example("library-backlog.csv"));
  await assertOnScreen(page, page.getByRole("slider"), "a phone");
  await assertOnScreen(page, button(page, "LIB-1"), "a phone");
});

test("the slider moves the plan without a new search, and rows sort within their group", async (t) => {
  const page = await open(t, { viewport: LAPTOP });
  await give(page, text("b.csv", "id,cost,value\nr10,1,5\nr9,2,12\nr2,3,9\nr1,8,1\n"));
  const { seconds } = await result(page);
  await page.getByRole("slider").fill("6");
  await says(page, "Build 3 of 4 requirements, for a value of 26");
  assert.equal((await result(page)).seconds, seconds);
  const groups = (...chosen) => ["In this release (3)", ...chosen, "Left for later (1)", "r1"];
  for (const [heading, order] of [
    ["Id", ["r2", "r9", "r10"]],
    ["Value", ["r10", "r2", "r9"]],
    ["Value", ["r9", "r2", "r10"]],
    ["Value", ["r10", "r9", "r2"]],
  ]) {
    await button(answer(page), heading).click();
    assert.deepEqual(await firstCells(answer(page)), groups(...order));
  }
  // A row that a pin moves takes the focus with it.
  await page.getByLabel("Pin of r9").focus();
  await page.getByLabel("Pin of r9").selectOption("out");
  await says(page, "Left for later (2)");
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Pin of r9");

  await page.getByRole("slider").press("Home");
  assert.match(await status(page).textContent(), /^Nothing of value fits a budget of 0\./);
  assert.equal(await page.locator(".verdict").count(), 0);
});

test("with nothing to plan there is no chart, and a link leads to the rows that wait", async (t) => {
  const page = await open(t);
  await give(page, text("done.csv", "id,cost,value,status\na,3,5,Done\nb,2,4,Done\n"));
  await says(page, "There is nothing to list.");
  assert.equal(await page.locator("[data-part=picture]").isVisible(), false);
  await give(page, text("b.csv", "id,cost,value,status\na,3,5,Done\nb,,4,Open\nc,9,1,Open\n"));
  await button(page, "Estimate the rest").click();
  await type(page, "Cost of b", "2");
  await type(page, "Budget", "2");
  await says(page, "Build 1 of 2 requirements");
  await give(page, text("c.csv", "id,cost,priority\na,3,High\nb,2,Low\n"));
  await button(page, "Hide this note").click();
  assert.equal(await page.locator(".notice").count(), 0);
});

const LONG_NAME = (place) => `An_option_with_a_long_name_${place}`;
const WIDE_MODEL = `features
 R {abstract}
  alternative
${Array.from({ length: 150 }, (_, place) => `   ${LONG_NAME(place)}\n`).join("")}  mandatory
${Array.from({ length: 30 }, (_, place) => `   Fixed${place}\n`).join("")}constraints
 ${LONG_NAME(140)} => !${LONG_NAME(141)}
 ${LONG_NAME(3)} => !${LONG_NAME(4)}
`;

test("a wide suite is turned, and a large diagram has an overview and draws only the constraints in hand", async (t) => {
  const page = await open(t, { viewport: LAPTOP });
  await give(page, text("wide.uvl", WIDE_MODEL));
  assert.equal((await firstCells(answer(page)))[0], LONG_NAME(0));
  assert.ok((await answer(page).locator("td").count()) < 1500);
  await answer(page)
    .locator(".scroller")
    .evaluate((scroller) => scroller.scrollTo(1e5, 1e5));
  await button(answer(page), "150").waitFor();
  await answer(page).locator("tr[data-key='179'] td.mark").last().click();
  await says(page, "Product 150 has 31 features");

  await button(page, "Model").click();
  const diagram = card(page, "Feature model");
  const arrows = async () => await diagram.locator("g .line.excludes").count();
  await diagram.locator(".overview").waitFor();
  assert.equal(await arrows(), 0);
  await card(page, "Constraints").locator("td button").first().click();
  await says(diagram, `R › ${LONG_NAME(140)}`);
  assert.deepEqual([await arrows(), await card(page, "Constraints").locator("td").count()], [1, 1]);
  const corner = await diagram.locator(".overview").boundingBox();
  await page.mouse.click(corner.x + corner.width / 2, corner.y + 5);
  await diagram.locator("svg").getByText(LONG_NAME(1), { exact: true }).waitFor();
});

test("a proof opens in each workspace", async (t) => {
  const page = await open(t);
  await give(page, example("library-backlog.csv"));
  await page.locator(".verdict").click();
  await says(page, "The cheapest plan that is worth more than 388 costs 40");
  await give(page, text("m.uvl", "features\n R {abstract}\n  alternative\n   A\n   B\n   C\n"));
  await says(page, "No two of these 3 pairs fit in one product");
  assert.equal(await page.getByRole("group", { name: "The evidence" }).locator("li").count(), 3);
  await give(page, text("t.csv", "item,p,q,r\nash,0,0,0\nelm,1,0,0\noak,0,1,0\nyew,0,0,1\n"));
  await says(page, "ash and yew: only r");
  await button(page, "q").click();
  await says(page, "Without it, 1 pair would look alike: ash and oak.");
});

async function startTyping(t, workspace, firstCell, rows) {
  const page = await open(t);
  await button(card(page, workspace), "Start with an empty sheet").click();
  for (const [place, cells] of rows.entries()) {
    await page.getByLabel(firstCell(place), { exact: true }).focus();
    for (const cell of cells) {
      await page.keyboard.type(cell);
      await page.keyboard.press("Tab");
    }
  }
  return page;
}

test("a backlog starts from an empty sheet, which mends its own cells and survives a reload", async (t) => {
  const rows = [
    ['"Quoted" <b>', "4", "0"],
    ["Pay", "2", "10", "R1"],
    ["Help", "3", "6"],
    ["More", "3", "1"],
    ["Last", "2", "1"],
  ];
  const page = await startTyping(t, "Release", (row) => `Title in row ${row + 1}`, rows);
  await says(page, "Build 2 of 5 requirements, for a value of 10");
  await type(page, "Cost in row 3", "1..5", "error");
  await type(page, "Cost in row 3", "1");
  await says(page, "for a value of 10 at a cost of 6 out of 6");
  await button(page, "Undo").dblclick();
  await says(page, "out of 7");
  assert.equal(await page.getByLabel("Cost in row 3").inputValue(), "3");
  await button(page, "Shortlist").click();
  await button(page, "backlog.tsv").click();
  await reaches(page, "done");
  await page.reload();
  await says(answer(page), '"Quoted" <b>');
  assert.equal(await page.getByLabel("Title in row 1").inputValue(), '"Quoted" <b>');
});

test("parameters and items start from an empty sheet too", async (t) => {
  const parameters = [
    ["OS", "Linux, macOS,"],
    ["Size", "1, 2, 3"],
  ];
  const tests = await startTyping(t, "Pairwise", (row) => `Parameter in row ${row + 1}`, parameters);
  await says(tests, "6 tests cover all 6 valid pairs");
  await button(tests, "Parameters and rules").click();
  await button(tests, "Add rule").click();
  await says(tests, "5 tests cover all 5 valid pairs");
  await type(tests, "Values in row 1", "Ubuntu, macOS");
  await says(tests, "Never OS = Ubuntu with Size = 1");

  const items = [
    ["lobed", "hairy", "bark"],
    ["oak", "yes", "no", "x"],
    ["elm", "no", "yes", "x"],
    ["ash", "no", "no", "x"],
  ];
  const panel = await startTyping(t, "Identify", (row) => (row ? `Name of item ${row}` : "Name of test 1"), items);
  await says(panel, "2 tests tell all 3 items apart");
  assert.deepEqual((await result(panel)).tests.sort(), ["hairy", "lobed"]);
});

test("every link of the manual, and every term in the page, leads to its heading", () => {
  const folder = `dist/${readdirSync("dist").find((name) => name.startsWith("app-"))}/manual`;
  const read = (name) => readFileSync(`${folder}/${name}`, "utf8");
  const links = [];
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".html"))) {
    for (const [, file, anchor] of read(name).matchAll(/<a href="([^"#:]*)(?:#([^"]*))?"/g))
      links.push([file || name, anchor]);
  }
  for (const name of readdirSync("src/ui", { recursive: true }).filter((name) => name.endsWith(".rs"))) {
    for (const [, topic] of readFileSync(`src/ui/${name}`, "utf8").matchAll(/<Help topic="([^"]+)"/g))
      links.push(["terms.html", topic.toLowerCase().replaceAll(" ", "-")]);
  }
  assert.ok(links.some(([, anchor]) => anchor === "redundancy"));
  for (const [file, anchor] of links)
    assert.ok(read(file).includes(anchor ? `id="${anchor}"` : "<h1"), `${file}#${anchor}`);
});

test("genotypes are spoken of as samples and markers", async (t) => {
  const page = await open(t, { viewport: LAPTOP });
  const calls = ["1 5 m1 A C . . . GT 0/0 0/1 1/1", "1 9 m2 G T . . . GT 0/0 0/0 1/1"];
  const lines = ["##fileformat=VCFv4.2", "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT p q r", ...calls];
  await give(page, text("a.vcf", lines.join("\n").replaceAll(" ", "\t")));
  assert.match(await status(page).textContent(), /^1 marker tells all 3 samples apart/);
  assert.deepEqual(await firstCells(card(page, "Chosen markers")), ["m1"]);
  await button(page, "All markers").click();
  assert.deepEqual(await firstCells(card(page, "Markers")), ["m1", "m2"]);
  await give(page, example("heat-pump-faults.csv"));
  await card(page, "Chosen tests").waitFor();
});
