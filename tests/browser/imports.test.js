// UVL models in several files, whose folders a browser does not always tell.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import test from "node:test";
import { file, scratch } from "../support/command.js";
import { CAFE } from "../support/models.js";
import { button, give, link, open, reaches, result, says, status, text } from "../support/site.js";

const chosen = (path) => text(basename(path), CAFE[path]);

async function supply(page, path) {
  await says(page, `the model imports ${path}`);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Add imported files…").click()]);
  await chooser.setFiles(chosen(path));
}

async function assertBothSizes(page) {
  await reaches(page, "done");
  const { features, products, warnings } = await result(page);
  const sizes = features.filter((name) => /\.s\.(?!Size)/.test(name));
  assert.deepEqual(
    [sizes, products.length, warnings],
    [["f.s.Slice", "f.s.Whole", "d.s.Short", "d.s.Tall", "d.s.Pot"], 6, []],
  );
}

test("imported files are asked for one by one, and a link keeps their folders", async (t) => {
  const page = await open(t);
  await give(page, chosen("Cafe.uvl"), "error");
  for (const path of Object.keys(CAFE).slice(1)) await supply(page, path);
  await assertBothSizes(page);
  await assertBothSizes(await open(t, { url: await link(page) }));
});

test("of two chosen files with one name, the page asks which is which", async (t) => {
  const page = await open(t);
  await give(page, Object.keys(CAFE).reverse().map(chosen), "error");
  await supply(page, "food/Size.uvl");
  await assertBothSizes(page);
});

test("a dropped folder needs no question", async (t) => {
  for (const [path, content] of Object.entries({ ...CAFE, "notes/todo.txt": "Taste it" })) {
    mkdirSync(dirname(join(scratch, "cafe", path)), { recursive: true });
    file(join("cafe", path), content);
  }
  const page = await open(t);
  const browser = await page.context().newCDPSession(page);
  const drop = async (folder) => {
    const data = { items: [], files: [join(scratch, folder)], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  };
  await drop("cafe/notes");
  await reaches(page, "error");
  assert.match(await status(page).textContent(), /holds no .uvl file/);
  await drop("cafe");
  await assertBothSizes(page);
});
