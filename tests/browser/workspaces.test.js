// Each workspace, used as its guide describes.
import assert from "node:assert/strict";
import test from "node:test";
import { example } from "../support/data.js";
import {
  button,
  card,
  choose,
  give,
  inMenu,
  moreOptions,
  link,
  open,
  reaches,
  result,
  saved,
  says,
  status,
  text,
  type,
} from "../support/site.js";

const BACKLOG =
  "id,title,cost,value,requires\na,Base,4,0,\nb,<img src=x onerror=alert(1)>,2,10,a\nc,=SUM(A1),3,6,\nd,Extra,5,7,\n";

test("every example gives a proven answer", async (t) => {
  const page = await open(t);
  assert.equal(await page.locator("input[type=file]").count(), 1);
  const examples = await page.locator(".examples button").allTextContents();
  assert.equal(examples.length, 7);
  for (const name of examples) {
    await button(page, name).click();
    await reaches(page, "done");
    assert.equal((await result(page)).status, "optimal", name);
    await button(page, "Shortlist").click();
  }
});

test("edits, pins, explanations and undo", async (t) => {
  const page = await open(t);
  await give(page, text("backlog.csv", BACKLOG));
  await type(page, "Budget", "6");
  await says(page, "for a value of 10");
  await says(page, "Value next rises at a budget of 8 (2 more), by 3.");
  await button(page, "d").click();
  await says(page, "Forcing it in costs 3 in value, and drops a, b.");
  await button(page, "a").click();
  await says(page, "For a value of 10, b needs a.");
  await says(page, "Leaving it out costs 3 in value, and drops a, b. It would make room for d.");
  await choose(page, "Pin of c", "in");
  await says(page, "Pinning costs 4 in value");
  await says(page, "The last change took the value from 10 to 6. Added: c. Dropped: a, b.");
  await type(page, "Cost of d", "3");
  await says(page, "for a value of 13");
  await button(page, "Undo").click();
  await says(page, "for a value of 6");
  await choose(page, "Pin of b", "in");
  await choose(page, "Pin of a", "out");
  assert.equal(
    await status(page).textContent(),
    "No plan keeps to the pins: b is pinned in and b needs a, but a is pinned out.",
  );
  await button(page, "Clear all pins").click();
  await button(page, "Backlog").click();
  await page.getByText("Add a row").click();
  for (const [label, value] of [
    ["New id", "e"],
    ["New cost", "1"],
    ["New value", "50"],
  ])
    await type(page, label, value);
  await button(page, "Add as a requirement").click();
  await says(page, "for a value of 57");
  await button(page, "Side by side").click();
  await type(page, "Second plan may cost", "100%");
  await says(page, "for a value of 73");
});

test("the front can be hovered, picked and zoomed, and users' text stays text", async (t) => {
  const page = await open(t);
  await give(page, text("backlog.csv", BACKLOG));
  const frame = card(page, "What each budget buys");
  const chart = frame.getByRole("img");
  const position = { x: (await chart.boundingBox()).width - 30, y: 100 };
  await chart.hover({ position });
  await says(page, "Cost 14, value 23: proven");
  await chart.click({ position });
  await chart.press("ArrowLeft");
  await says(page, "for a value of 17 at a cost of 11 out of 11");
  const whole = await chart.innerHTML();
  await chart.press("+");
  assert.notEqual(await chart.innerHTML(), whole);

  await button(page, "b").click();
  const svg = String(await saved(page, card(page, "Dependencies"), "Save as SVG"));
  assert.ok(svg.includes("&lt;img") && svg.includes('fill="rgb(') && (await page.locator("img").count()) === 0);
  assert.equal((await saved(page, frame, "Save as PNG")).toString("latin1", 1, 4), "PNG");
  assert.match(String(await saved(page, card(page, "Requirements"), "CSV")), /^\uFEFFid,title.*\r\nc,'=SUM\(A1\),/s);
});

test("a product lights up the diagram, which can be searched, folded and edited", async (t) => {
  const page = await open(t);
  await give(page, example("cargo-bike.xml"));
  const [diagram, suite] = [card(page, "Feature model"), await result(page)];
  await button(page, "Product 2").click();
  await says(page, "Product 2 has");
  await button(page, "Model").click();
  await (await inMenu(diagram, "Expand all")).click();
  await (await inMenu(diagram, "Fit")).click();
  await page.keyboard.press("Escape");
  assert.equal(await diagram.locator(".box.lit").count(), suite.products[1].length);
  await (await inMenu(diagram, "Collapse all")).click();
  assert.equal(await diagram.getByText("Panniers").count(), 0);
  await page.getByLabel("Find a feature").fill("pann");
  await diagram.getByText("Panniers", { exact: true }).waitFor();
  await button(page, "Suite").click();
  assert.equal((await saved(page, card(page, "Products to test"), "FeatureIDE")).toString("latin1", 0, 2), "PK");

  await button(page, "Edit model").click();
  const editor = page.getByLabel("Text of the model");
  const model = await editor.inputValue();
  await editor.fill(model.replace("~belt or hub", "~belt or hob"));
  await reaches(page, "error");
  assert.match(await status(page).textContent(), /line 25: .*"hob"/);
  await editor.fill(model.replace("~belt or hub", "~belt or ~bike"));
  await says(page, "Belt drive is dead: Cargo bike is the root; Belt drive excludes Cargo bike (line 25).");
});

test("a suite is audited, then extended", async (t) => {
  const page = await open(t);
  await give(page, [
    text("m.uvl", "features\n R {abstract}\n  optional\n   A\n   B\n"),
    text("suite.csv", "A,B\n1,1\n0,0\n"),
  ]);
  assert.equal(await status(page).textContent(), "4 products (2 kept, 2 new) cover all 4 valid pairs: proven optimal.");
  await moreOptions(page);
  await choose(page, "With that suite", "Measure its coverage");
  assert.equal((await result(page)).covered_pairs, 2);
  await button(page, "Pairs").click();
  assert.equal(await card(page, "Pairs").locator("svg").getByText("!").count(), 4);
});

test("pasted cells give a panel, other panels and a key", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData(
      "text/plain",
      "leaf\tlobed\thairy\tsmooth\noak\tyes\tno\tyes\nelm\tno\tyes\tno\nash\tno\tno\tyes\n",
    );
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await reaches(page, "done");
  await button(page, "Other panels").click();
  await button(page, "Find other panels of this cost").click();
  await says(page, "No further panel has this cost.");
  assert.equal((await result(page)).alternatives.length, 1);
  await button(page, "All tests").click();
  await choose(page, "Force of smooth", "out");
  await button(page, "Key").click();
  await says(page, "What is the result of lobed?");
  await button(page, "no (2 items)").click();
  await button(page, "yes (1 item)").click();
  await says(page, "It is elm.");
});

test("a comparison repeats exactly and exports its tables", async (t) => {
  const page = await open(t);
  await give(page, example("coffee-machine.uvl"));
  await button(page, "Compare").click();
  await type(page, "Runs of each random method", "4");
  await page.getByLabel("Automatic (smallest suite)").uncheck();
  const samples = async () => {
    await button(page, "Run the comparison").click();
    await reaches(page, "done");
    return (await result(page)).measures.filter((measure) => !measure.name.startsWith("Seconds"));
  };
  assert.deepEqual(await samples(), await samples());
  assert.equal(await status(page).textContent(), "9 of 9 runs of 3 methods finished.");
  assert.match(String(await saved(page, card(page, "Means and deviations"), "LaTeX")), /Products for 100\\% &/);
});

test("a comparison runs on further files, with means by file, and a link keeps it", async (t) => {
  const page = await open(t);
  const table = (name, rows) => text(name, `item,p,q,r\n${rows}`);
  await give(page, table("two.csv", "ash,0,0,0\nelm,1,0,0\noak,0,1,0\n"));
  await button(page, "Compare").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Add file…").click()]);
  await chooser.setFiles([
    table("three.csv", "ash,0,0,0\nelm,1,0,0\noak,0,1,0\nyew,0,0,1\n"),
    table("one.csv", "ash,0,0,0\nelm,1,1,1\n"),
  ]);
  await says(page, "three.csv and 1 more");
  await reaches(page, "done");
  await button(page, "Run the comparison").click();
  await says(page, "12 of 12 runs of 4 methods on 3 files finished.");
  await reaches(page, "done");
  const colleague = await open(t, { url: await link(page) });
  for (const tab of [page, colleague]) {
    await says(card(tab, "Means by file"), "All files");
    const column = (place) => card(tab, "Means by file").locator(`tbody td:nth-child(${place})`).allTextContents();
    assert.deepEqual(await column(1), ["two.csv", "three.csv", "one.csv", "All files"]);
    assert.deepEqual(await column(3), ["2", "3", "1", "2"]);
  }
  await card(page, "Which methods differ").waitFor();
  await choose(page, "File", "three.csv");
  // On one file, no pair of these methods has a test, since none is random.
  await card(page, "Which methods differ").waitFor({ state: "hidden" });
  assert.equal(await card(page, "Means and deviations").locator("tbody td:nth-child(2)").first().textContent(), "3");
});

test("the budget's hint names the cost of which a share is taken", async (t) => {
  const page = await open(t);
  await give(page, text("one-customer.txt", "1\n3\n10 30 60\n1\n1 2\n1\n5 1 2\n"));
  await says(page, "of 100 in all");
  await moreOptions(page);
  await choose(page, "100% is the cost of", "Serving all customers");
  await says(page, "of 40 to serve all customers");
});

test("an unreadable file is located, and the last result stays", async (t) => {
  const page = await open(t);
  await give(page, example("cargo-bike.xml"));
  const before = await result(page);
  await give(page, text("broken.txt", "1\n2\n3 x\n"), "error");
  assert.equal(await status(page).textContent(), 'broken.txt, line 3: a cost must be a whole number, not "x".');
  assert.deepEqual(await result(page), before);
});
