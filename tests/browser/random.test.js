// Seeded random work in each workspace. A second page solves the shown document afresh, as the judge.
import assert from "node:assert/strict";
import test from "node:test";
import { button, card, field, give, open, paste, result, saved, status, text } from "../support/site.js";

const STEPS = 14;

function randomFrom(seed) {
  return (choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
}

const atRest = (page) => page.locator("[role=status]:not([data-state=running])").waitFor({ state: "attached" });

async function enter(page, label, value) {
  await field(page, label).fill(value);
  await field(page, label).press("Enter");
}

/** Chooses in any menu of the answer's list. */
async function force(page, pick, choices) {
  const menus = await page.locator("[data-part=answer] select").all();
  if (menus.length > 0) await pick(menus).selectOption(pick(choices));
}

const WORKSPACES = {
  Release: {
    cell: "Id in row 1",
    cells: "a\tBase\t4\t1\nb\tPay\t2\t9\ta\nc\tHelp\t3\t6\nd\tLogo\t1\t2",
    actions: [
      (page, pick) => enter(page, `Cost in row ${pick([1, 2, 3, 4])}`, pick(["1", "2,5", "7", "1..5"])),
      (page, pick) => enter(page, `Value in row ${pick([1, 2, 3, 4])}`, pick(["3", "12"])),
      (page, pick) => enter(page, `Id in row ${pick([1, 2, 3])}`, `n${pick([1, 2, 3, 4, 5, 6, 7])}`),
      (page, pick) => enter(page, "Budget", pick(["5", "8", "60%", "lots"])),
      (page, pick) => force(page, pick, ["in", "out", "free"]),
    ],
    worth: ({ front }) => front,
  },
  Pairwise: {
    cell: "Parameter in row 1",
    cells: "OS\tLinux, mac\nPy\t3.1, 3.9, 3.10\n# of users\t1, many",
    actions: [
      (page, pick) =>
        enter(page, `Values in row ${pick([1, 2, 3, 4])}`, pick(["3.1, 3.10", "Linux, BSD, mac", "a|b, ~c"])),
      (page, pick) => enter(page, `Parameter in row ${pick([1, 2, 3])}`, pick(["OS", "w:h", "$ amount", "Disk (2)"])),
      (page, pick) => field(page, "Cover").selectOption(pick(["Pairs", "Triples", "Each value"])),
      async (page) => {
        await button(page, "Parameters and rules").click();
        await button(page, "Add rule").click();
      },
    ],
    worth: ({ tests, valid_tuples }) => [tests?.length, valid_tuples],
  },
  Identify: {
    cell: "Name of test 1",
    cells: "lobed\thairy\tbark",
    more: ["Name of item 1", "oak\tyes\tno\tx\nelm\tno\tyes\tx\nash\tno\tno\ty\nyew\tyes\tyes\ty"],
    actions: [
      (page, pick) =>
        enter(page, `Result of item ${pick([1, 2, 3, 4])} in test ${pick([1, 2, 3])}`, pick(["yes", "no", "?"])),
      (page, pick) => enter(page, `Name of test ${pick([1, 2, 3])}`, `t${pick([1, 2, 3, 4, 5, 6, 7])}`),
      (page, pick) => enter(page, "Redundancy", pick(["1", "2", "0", "1,5"])),
      (page, pick) => force(page, pick, ["in", "out"]),
    ],
    worth: ({ cost, inseparable_pairs }) => [cost, inseparable_pairs],
  },
};

/** The document, the cells on screen, and the answer where there is a current one. */
async function state(page) {
  await atRest(page);
  const { request } = JSON.parse(await saved(page, page, "Save project"));
  const cells = await page.locator(".typed input").evaluateAll((fields) => fields.map((field) => field.value));
  const answer = (await button(page, "Download JSON").isEnabled()) ? await result(page) : undefined;
  return { request, cells, answer: answer && { ...answer, warnings: [] } };
}

for (const [name, { cell, cells, more, actions, worth }] of Object.entries(WORKSPACES)) {
  test(`random work in ${name} stays true through undo and reloads`, async (t) => {
    const [page, judge] = [await open(t), await open(t)];
    const pick = randomFrom(Number(process.env.SHORTLIST_SEED ?? 7));
    await button(card(page, name), "Start with an empty sheet").click();
    await paste(field(page, cell), cells);
    if (more) await paste(field(page, more[0]), more[1]);
    let before = await state(page);
    let answers = 0;
    for (let step = 0; step < STEPS; step++) {
      // Without an answer there is only the sheet.
      const hasAnswer = await page.locator(".workspace").isVisible();
      await pick(hasAnswer ? actions : actions.slice(0, 2))(page, pick);
      const after = await state(page);
      const where = `step ${step}: ${await status(page).textContent()}`;

      const fresh = text(`${step}.json`, JSON.stringify({ shortlist: 3, request: after.request }));
      await give(judge, fresh, after.answer ? "done" : "error");
      if (after.answer) assert.deepEqual(worth(after.answer), worth(await result(judge)), where);
      answers += Number(Boolean(after.answer));

      if (JSON.stringify(after.request) !== JSON.stringify(before.request)) {
        await button(page, "Undo").click();
        assert.deepEqual(await state(page), before, where);
        await page.keyboard.press("Control+Shift+z");
        assert.deepEqual(await state(page), after, where);
      }
      await page.reload();
      await field(page, cell).waitFor();
      assert.deepEqual(await state(page), after, where);
      before = after;
    }
    assert.ok(answers > 2, "too few steps had an answer to judge");
  });
}
