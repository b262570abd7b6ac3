// How smooth the page stays, from the drop of a large file to the handling of its answer.
import { generated, generatedModel } from "../instances.js";
import { row } from "../report.js";

/** @typedef {import("playwright-core").Page} Page */

const WATCHED_MS = 3000;

/**
 * The longest time between two frames while `act` runs, and for a moment after.
 * @param {Page} tab
 * @param {string} name
 * @param {() => Promise<unknown>} act
 */
async function measure(tab, name, act) {
  const watch = await tab.evaluateHandle(() => {
    const state = { longest: 0, last: performance.now(), isOver: false };
    const frame = () => {
      const now = performance.now();
      Object.assign(state, { longest: Math.max(state.longest, now - state.last), last: now });
      if (!state.isOver) requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
    return state;
  });
  await act();
  await tab.waitForTimeout(500);
  const longest = await watch.evaluate((state) => Object.assign(state, { isOver: true }).longest);
  row([`Longest frame: ${name}`, `${Math.round(longest)} ms`]);
}

/**
 * @param {Page} tab
 * @param {string} name
 * @param {string} path
 */
async function solve(tab, name, path) {
  await measure(tab, `opening and solving ${name}`, async () => {
    await tab.locator("input[type=file]").setInputFiles(path);
    await tab.locator("[data-state=running] .verdict, [data-state=done] .verdict").waitFor();
    await tab.waitForTimeout(WATCHED_MS);
  });
  const stopping = await tab.evaluate(async () => {
    if (!document.querySelector("[data-state=running]")) return undefined;
    const start = performance.now();
    [...document.querySelectorAll("button")].find((button) => button.textContent === "Stop")?.click();
    while (document.querySelector("[data-state=running]"))
      await new Promise((resolve) => requestAnimationFrame(resolve));
    return performance.now() - start;
  });
  if (stopping !== undefined) row([`Stopping ${name}`, `${Math.round(stopping)} ms`]);
}

/**
 * Sorts the list, picks a row and scrolls.
 * @param {Page} tab
 */
async function browse(tab) {
  const list = tab.locator("[data-part=answer]");
  await list.locator("th button").nth(1).click();
  await list.locator("tbody tr[data-key] td:first-child").nth(2).click();
  await list.locator("tbody tr[data-key] td:nth-child(3)").nth(2).click();
  for (let step = 0; step < 10; step++) await tab.mouse.wheel(200, 600);
}

/** @param {import("../product.js").Product} product */
export async function frames(product) {
  const tab = await product.browser.newPage({ viewport: { width: 1280, height: 800 } });
  await tab.goto(product.server.url);
  await tab.getByText("Choose a file…").waitFor();

  await solve(tab, "a hard front", generated("hard.txt", "release nrp2").path);
  await solve(tab, "a backlog of 4,500 rows", generated("long.txt", "release nrp5 --scale 3").path);
  await measure(tab, "dragging its budget", async () => {
    const box = await tab.locator(".controls [type=range]").boundingBox();
    if (!box) throw new Error("there is no slider");
    await tab.mouse.move(box.x + 10, box.y + 10);
    await tab.mouse.down();
    await tab.mouse.move(box.x + box.width * 0.8, box.y + 10, { steps: 30 });
    await tab.mouse.up();
  });
  await measure(tab, "browsing its plan", () => browse(tab));

  await solve(
    tab,
    "a table of 500 items by 2,000 tests",
    generated("wide.csv", "identify --items 500 --tests 2000 --density 0.3").path,
  );
  await measure(tab, "browsing its panel", () => browse(tab));

  await solve(tab, "a model of 2,000 features", generatedModel(2000).path);
  await measure(tab, "browsing its suite", () => browse(tab));
  await measure(tab, "unfolding and panning its diagram", async () => {
    await tab.locator("nav button", { hasText: /^Model$/ }).click();
    await tab.locator("[aria-label='Chart tools']").click();
    await tab.locator(".menu button", { hasText: "Expand all" }).click();
    for (const key of ["Shift+ArrowDown", "Shift+ArrowDown", "-", "-", "0"]) await tab.locator(".movable").press(key);
  });
  await tab.close();
}
