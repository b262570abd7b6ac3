// What is shown is what was solved, and nothing that was typed is lost.
import assert from "node:assert/strict";
import test from "node:test";
import { inflateSync } from "node:zlib";
import { example } from "../support/data.js";
import { button, card, choose, give, inMenu, moreOptions, open } from "../support/site.js";
import { field, link, paste, reaches, result, says, status, text, type } from "../support/site.js";

const MODEL = 'A: x, y\nB: x, y\nC: x, y\nIF [A] = "x" THEN [B] = "x";\n';

async function emptySheet(t, workspace) {
  const page = await open(t);
  await button(card(page, workspace), "Start with an empty sheet").click();
  return page;
}

test("a mistake in the text outlasts other changes and a reload, and its old answer is out of date", async (t) => {
  const page = await open(t);
  await give(page, text("m.pict", MODEL));
  await button(page, "Edit as text").click();
  await field(page, "Text of the model").fill(MODEL.replace("THEN", "THN"));
  await reaches(page, "error");
  await choose(page, "Cover", "Triples", "error");
  await says(page, "valid pairs: out of date.");
  for (const control of [button(page, "Copy link"), await inMenu(card(page, "Tests to run"), "CSV")])
    assert.ok(await control.isDisabled());
  await page.reload();
  await reaches(page, "error");
  assert.match(await field(page, "Text of the model").inputValue(), /THN/);
  await field(page, "Text of the model").fill(MODEL);
  await says(page, "6 tests cover all 6 valid triples: proven optimal.");
});

test("a faulty model that is dropped opens at its error, also over one of its name", async (t) => {
  const page = await open(t);
  await give(page, text("m.pict", MODEL));
  await give(page, text("m.pict", "D: 1, 2\nE: 1, 2\nIF [D] = 1 THN [E] = 1;\n"), "error");
  assert.match(await field(page, "Text of the model").inputValue(), /^D: 1/);
  await button(page, "Go to the error").click();
  await page.keyboard.type("IF [D] = 1 THEN [E] = 1;");
  await says(page, "3 tests cover all 3 valid pairs");
  await page.goBack();
  await says(page, "cover all 11 valid pairs");
});

test("each change is one step for Ctrl+Z, and refused text leaves its field", async (t) => {
  const page = await open(t);
  await give(page, example("library-backlog.csv"));
  const sentences = [];
  for (const change of [
    () => type(page, "Budget", "20"),
    () => choose(page, "Pin of LIB-13", "in"),
    () => type(page, "Cost of LIB-13", "1"),
  ]) {
    sentences.unshift(await status(page).textContent());
    await change();
  }
  await type(page, "Budget", "lots", "error");
  await moreOptions(page);
  await type(page, "Seed", "1,5", "error");
  assert.deepEqual([await field(page, "Budget").inputValue(), await field(page, "Seed").inputValue()], ["20", "1"]);
  for (const [place, sentence] of sentences.entries()) {
    await page.keyboard.press("Control+z");
    assert.equal(await status(page).textContent(), sentence);
    assert.equal(await field(page, "Budget").inputValue(), place < 2 ? "20" : "30%");
  }
  assert.ok(await button(page, "Undo").isDisabled());
});

test("a reload keeps a sheet without an answer, a mistake, and the cell in focus", async (t) => {
  const page = await emptySheet(t, "Release");
  await field(page, "Title in row 1").pressSequentially("Pay");
  await page.reload();
  assert.equal(await field(page, "Title in row 1").inputValue(), "Pay");
  await type(page, "Cost in row 1", "1..5", "error");
  await type(page, "Title in row 2", "Help", "error");
  await page.reload();
  await reaches(page, "error");
  assert.equal(await field(page, "Title in row 2").inputValue(), "Help");
  assert.equal(await page.locator("[aria-invalid=true]").getAttribute("aria-label"), "Cost in row 1");
});

test("a sheet takes pasted cells and the arrow keys, and gains and loses rows", async (t) => {
  const page = await emptySheet(t, "Release");
  await paste(field(page, "Title in row 1"), "Base\t4\t1\r\nPay\t2\t9\r\nHelp\t3\t6\r\n");
  await says(page, "of 3 requirements");
  await type(page, "Cost of R2", "1");
  assert.equal(await field(page, "Cost in row 2").inputValue(), "1");
  await field(page, "Id in row 1").focus();
  for (const key of ["ArrowDown", "End", "ArrowRight", "Control+Enter"]) await page.keyboard.press(key);
  await page.waitForFunction(() => document.activeElement.value === "");
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Title in row 2");
  assert.equal(await field(page, "Title in row 3").inputValue(), "Pay");
  await button(page, "Remove R2").dblclick({ delay: 100 });
  await says(page, "of 2 requirements");
  await reaches(page, "done");
  assert.equal(await field(page, "Title in row 3").inputValue(), "Help");
});

test("the key keeps its steps, and a double click answers one", async (t) => {
  const page = await open(t);
  await give(page, text("t.csv", "item,p,q\nash,no,no\nelm,no,yes\noak,yes,no\nyew,yes,yes\n"));
  await button(page, "Key").click();
  await button(page, "no (2 items)").dblclick({ delay: 100 });
  await button(page, "Panel").click();
  await page.reload();
  await button(page, "Key").click();
  await says(page, "Still possible: ash, ");
  assert.equal(await card(page, "Identify one, step by step").getByRole("listitem").count(), 1);
  assert.equal((await result(page)).unchecked, undefined);
});

test("the reading reaches every row, and the last change of a cost wins in both views", async (t) => {
  const page = await open(t);
  const rows = Array.from({ length: 300 }, (_, row) => `r${row},${row === 250 ? "1..5" : 1},${row}\n`).join("");
  await give(page, text("long.csv", `id,cost,value\n${rows}`), "error");
  await type(page, "cost, line 252", "2");
  await page.getByLabel("Find a requirement").fill("r299");
  await type(page, "Cost of r299", "20");
  await button(page, "Change the reading").click();
  const table = card(page, "The table").last();
  await table.locator("[aria-rowcount='303']").waitFor();
  await table.locator(".scroller").evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  assert.equal(await field(page, "cost, line 301").inputValue(), "20");
  await type(page, "cost, line 301", "4");
  assert.equal(await field(page, "Cost of r299").inputValue(), "4");
});

test("a workflow's link holds its matrix alone, and says so beforehand", async (t) => {
  const page = await open(t);
  const workflow = "env: {KEY: hidden}\njobs:\n t:\n  strategy:\n   matrix: {os: [a, b], py: [3.1, 3.10]}\n";
  await give(page, text("ci.yml", workflow));
  assert.match(await button(page, "Copy link").getAttribute("title"), /holds the job's matrix/);
  const url = await link(page);
  assert.doesNotMatch(String(inflateSync(Buffer.from(url.split("#v3.")[1], "base64url"))), /hidden/);
  assert.deepEqual((await result(await open(t, { url }))).tests, (await result(page)).tests);
});

test("the sentence names barred tests and the redundancy", async (t) => {
  const page = await open(t);
  await give(page, text("t.csv", "item,p,q\nash,no,no\nelm,no,yes\noak,yes,no\n"));
  await type(page, "Redundancy", "2");
  await choose(page, "Force of q", "out");
  assert.match(await status(page).textContent(), /1 pair that no allowed test separates.* 2 times over.* Barred: q\.$/);
  await button(page, "Change the reading").click();
  await choose(page, "Role of q", "Not used");
  assert.doesNotMatch(await status(page).textContent(), /Barred/);
});

test("a suite that is dropped on its model is audited", async (t) => {
  const page = await open(t);
  await give(page, text("m.pict", MODEL));
  await give(page, text("mine.csv", "A,B,C,Tester\nx,x,y,Ops\n"));
  await says(page, "The suite covers 3 of 11 valid pairs");
});

test("paper gets every test, item and card, and what there is to say of a plan", async (t) => {
  const page = await open(t);
  const printed = async (file, prepare) => {
    await give(page, file);
    await prepare?.();
    await page.emulateMedia({ media: "print" });
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    const text = await page.locator("main").innerText();
    await page.evaluate(() => dispatchEvent(new Event("afterprint")));
    await page.emulateMedia({ media: "screen" });
    return text;
  };
  const lines = (count, line) => Array.from({ length: count }, (_, place) => `${line(place)}\n`).join("");
  const wide = lines(12, (place) => `A long name of parameter ${place}: ${place < 2 ? "a,b,c,d,e,f" : "a,b"}`);
  assert.match(await printed(text("wide.pict", wide)), /Test 36 \(100% covered\): .*parameter 11 = [ab]/);
  const items = lines(64, (place) => `tree ${place}x,${[...place.toString(2).padStart(6, "0")]}`);
  assert.equal((await printed(text("t.csv", `item,p,q,r,s,t,u\n${items}`))).match(/tree \d+x: /g).length, 64);
  const backlog = text("b.csv", `id,cost,value\n${lines(300, (place) => `r${place},1,${place + 1}`)}`);
  assert.match(await printed(backlog), /About this plan/);
  assert.equal((await printed(backlog, () => type(page, "Releases", "2"))).match(/cost 1 · value/g).length, 300);
});

test("a force on a feature that the text has lost can be cleared, also after a reload", async (t) => {
  const page = await open(t);
  const model = "features\n R {abstract}\n  optional\n   A\n   B\n   C\n";
  const request = { task: "pairwise", input: { name: "m.uvl", text: model }, pairwise: { force_on: ["C"] } };
  await give(page, text("p.json", JSON.stringify({ shortlist: 3, request })));
  await says(page, "Forced on: C.");
  await button(page, "Edit model").click();
  await field(page, "Text of the model").fill(model.replace("   C\n", ""));
  await reaches(page, "error");
  await page.reload();
  await button(page, "Clear what I pinned, forced or limited").click();
  await says(page, "4 products cover all 4 valid pairs");
});

test("an id that is taken leaves its cell", async (t) => {
  const page = await open(t);
  await give(page, text("b.csv", "id,cost,value,requires\na,1,1,\nb,1,2,a\n"));
  await button(page, "Change the reading").click();
  await type(page, "id, line 2", "b", "error");
  assert.equal(await field(page, "id, line 2").inputValue(), "a");
});
