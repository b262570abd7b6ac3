// One Chromium and one server for a test file, and the steps that tests share.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { launchChromium } from "../../scripts/lib/chromium.js";
import { serve } from "../../scripts/lib/server.js";
import { PATIENCE_SECONDS } from "./time.js";

export const site = {};

before(async () => Object.assign(site, { browser: await launchChromium(), ...(await serve({ root: "dist" })) }));
after(() => Promise.all([site.browser.close(), site.close()]));

/** A page in a clean profile. The test fails if the page throws or breaks its security policy. */
export async function open(t, { url = site.url, prepare, mayThrow, ...options } = {}) {
  const context = await site.browser.newContext({
    viewport: { width: 1360, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(Number(process.env.SHORTLIST_PATIENCE_MS ?? 1000 * PATIENCE_SECONDS));
  const faults = [];
  context.on("weberror", (fault) => faults.push(String(fault.error())));
  context.on(
    "console",
    (message) => /panicked|Content Security Policy/.test(message.text()) && faults.push(message.text()),
  );
  t.after(async () => {
    await context.close();
    if (!mayThrow) assert.deepEqual(faults, []);
  });
  await prepare?.(context);
  const page = await context.newPage();
  await page.goto(url);
  await page.getByRole("status", { includeHidden: true }).waitFor({ state: "attached" });
  return page;
}

export const status = (page) => page.locator("[role=status]");
export const reaches = (page, state) =>
  page.locator(`[role=status][data-state=${state}]`).waitFor({ state: "attached" });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const says = (page, text) => page.getByText(text).first().waitFor();
export const text = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

export async function give(page, files, state = "done") {
  await page.locator("input[type=file]").setInputFiles(files);
  await reaches(page, state);
}

export async function type(page, label, value, state = "done") {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(value);
  await field.press("Enter");
  await reaches(page, state);
}

export async function choose(page, label, value, state = "done") {
  await page.getByRole("combobox", { name: label, exact: true }).selectOption({ label: value });
  await reaches(page, state);
}

export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await download.path());
}

/** Opens the menu of a card, or else that of the bar, and gives one of its buttons. */
export async function inMenu(scope, name) {
  await scope.locator(".menu > summary").first().click();
  return button(scope, name);
}

export const saved = async (page, scope, name) => downloaded(page, await inMenu(scope, name));

export async function moreOptions(page) {
  if (!(await page.getByRole("complementary", { name: "Options" }).isVisible()))
    await button(page, "More options").click();
}

export const result = async (page) => JSON.parse(await downloaded(page, button(page, "Download JSON")));
export const card = (page, title) =>
  page.locator("section").filter({ has: page.getByRole("heading", { name: title, exact: true }) });

export async function link(page) {
  await button(page, "Copy link").click();
  await says(page, "Link copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** A model whose bound stays open, so that its search runs to the time limit. */
export const ENDLESS_MODEL = `features\n R\n  mandatory\n${[..."ABCDEFGHIJKL"].map((group) => `   ${group}\n    alternative\n${[1, 2, 3, 4, 5, 6].map((member) => `     ${group}${member}\n`).join("")}`).join("")}`;

/** A project file that solves a model with no end in sight, so that a test is in no hurry to press Stop. */
export function unhurried(name, content) {
  const request = { task: "pairwise", input: { name, text: content }, settings: { time_limit: 86_400 } };
  return text(`${name}.json`, JSON.stringify({ shortlist: 3, request }));
}

/** Waits until the stored work contains a text. */
export const stored = (page, wanted) =>
  page.evaluate(async (wanted) => {
    // A module of its own, since the page's remembers what it has read.
    const { listWork, loadWork } = await import(new URL("store.js?test", document.querySelector("script").src));
    const holds = async ([id]) => new TextDecoder().decode(await loadWork(id)).includes(wanted);
    while (!(await Promise.all(JSON.parse(await listWork()).map(holds))).includes(true))
      await new Promise((resolve) => setTimeout(resolve, 50));
  }, wanted);

export const field = (page, label) => page.getByLabel(label, { exact: true });

export const paste = (cell, cells) =>
  cell.evaluate((cell, cells) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", cells);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, cells);
