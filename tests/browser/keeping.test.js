// Links, project files, stored work and the browser's history.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import test from "node:test";
import { inflateSync } from "node:zlib";
import { example } from "../support/data.js";
import {
  button,
  card,
  choose,
  give,
  link,
  moreOptions,
  open,
  reaches,
  result,
  saved,
  says,
  site,
  status,
  stored,
  text,
  type,
} from "../support/site.js";

const STEPS = {
  "library-backlog.csv": async (page) => {
    await type(page, "Cost of LIB-2", "7.5");
    await choose(page, "Pin of LIB-13", "in");
    await type(page, "Budget", "60");
    await button(page, "LIB-6").click();
    return "Why LIB-6 is";
  },
  "cargo-bike.xml": async (page) => {
    await moreOptions(page);
    await choose(page, "Generated weights", "At random");
    await button(page, "Pairs").click();
    return "A number is the first";
  },
  "heat-pump-faults.csv": async (page) => {
    await type(page, "Redundancy", "2");
    await button(page, "Key").click();
    return "What is the result of";
  },
};

for (const [name, steps] of Object.entries(STEPS)) {
  test(`a link to ${name} restores everything, unchecked until proven again`, async (t) => {
    const page = await open(t);
    await give(page, example(name));
    const view = await steps(page);
    const [sent, colleague] = [await result(page), await open(t, { url: await link(page) })];
    await reaches(colleague, "done");
    await says(colleague, view);
    assert.deepEqual(await result(colleague), { ...sent, unchecked: true });
    assert.match(await status(colleague).textContent(), /unchecked/);
    await button(colleague, "Prove again").click();
    await reaches(colleague, "done");
    assert.match(await status(colleague).textContent(), /proven/);
  });
}

test("a comparison is kept in a link, a project file and stored work, unchecked until it is repeated", async (t) => {
  const page = await open(t);
  await give(page, text("t.csv", "item,p,q,r\nash,0,0,0\nelm,1,0,0\noak,0,1,0\nyew,0,0,1\n"));
  await button(page, "Compare").click();
  await page.getByLabel("Greedy", { exact: true }).uncheck();
  await type(page, "First seed", "7");
  await button(page, "Run the comparison").click();
  await says(page, "3 of 3 runs of 3 methods finished.");
  await reaches(page, "done");
  const cells = await card(page, "All runs").getByRole("cell").allTextContents();
  assert.doesNotMatch(cells.join(" "), /false|\.0*[1-9]\d{8}/);
  const [sent, project] = [await result(page), await saved(page, page, "Save project")];
  const colleague = await open(t, { url: await link(page) });
  await stored(page, "compared");
  await page.reload();
  const third = await open(t);
  await give(third, text("p.json", project));
  for (const other of [colleague, page, third]) {
    await says(other, "This comparison was saved or sent");
    assert.deepEqual((await result(other)).measures, sent.measures);
    assert.equal(await other.getByLabel("First seed").inputValue(), "7");
    assert.equal(await other.getByLabel("Greedy", { exact: true }).isChecked(), false);
  }
  await button(colleague, "Repeat the runs").click();
  await colleague.getByText("This comparison was saved or sent").waitFor({ state: "detached" });
  await give(third, text("p.json", String(project).replace('"values":[', '"values":[1,')), "error");
  await says(third, "its comparison lacks figures");
});

test("a link leaves out contact details, and a damaged or newer one is refused", async (t) => {
  const page = await open(t);
  await give(
    page,
    text(
      "m.xml",
      '<feature_model><meta>\n<data name="phone">555-0100</data>\n</meta><feature_tree>\n:r R\n\t:o A\n</feature_tree>',
    ),
  );
  const url = await link(page);
  const content = String(inflateSync(Buffer.from(url.split("#v3.")[1], "base64url")));
  assert.ok(content.includes(":o A") && !content.includes("555"));
  for (const [altered, message] of [
    [url.slice(0, -9), /cut short or altered/],
    [url.replace("#v3.", "#v4."), /format 4/],
  ]) {
    const other = await open(t, { url: altered });
    await reaches(other, "error");
    assert.match(await status(other).textContent(), message);
  }
});

test("a project file opens again, unless its answer was forged", async (t) => {
  const page = await open(t);
  await give(page, example("kitchen-powders.csv"));
  const project = JSON.parse(await saved(page, page, "Save project"));
  await give(page, text("p.json", JSON.stringify(project)));
  await says(page, "said to be optimal");
  const panel = project.report.answer.identify;
  Object.assign(panel, { tests: panel.tests.slice(1), cost: panel.cost - 1, lower_bound: 1 });
  await give(page, text("p.json", JSON.stringify(project)), "error");
  assert.match(await status(page).textContent(), /failed its check/);
});

test("links, project files and stored work of every released version open", async (t) => {
  const page = await open(t);
  for (const name of readdirSync("tests/fixtures").filter((name) => name.endsWith(".json"))) {
    const [project, fragment] = [name, name.replace(".json", ".link")].map((file) =>
      readFileSync(`tests/fixtures/${file}`, "utf8"),
    );
    const answer = async () => {
      await reaches(page, "done");
      return (await status(page).textContent()).split(":")[0];
    };
    await give(page, text(name, project));
    const expected = await answer();
    await page.goto("about:blank");
    await page.goto(site.url + fragment.trim());
    assert.equal(await answer(), expected, name);
    // Written as version 1 of the store wrote it.
    await page.evaluate(
      ([name, project]) =>
        new Promise((resolve) => {
          indexedDB.open("shortlist", 1).onsuccess = ({ target }) => {
            const transaction = target.result.transaction(["work", "projects"], "readwrite");
            transaction
              .objectStore("work")
              .put({ id: name, name: `stored ${name}`, summary: "", saved: 1, revision: "r" });
            transaction.objectStore("projects").put(new TextEncoder().encode(project), name);
            transaction.oncomplete = resolve;
          };
        }),
      [name, project],
    );
    await button(page, "Shortlist").click();
    await button(page, `stored ${name}`).click();
    assert.equal(await answer(), expected, name);
  }
});

test("work survives a reload, follows back and forward, and can be deleted", async (t) => {
  const page = await open(t);
  await give(page, example("library-backlog.csv"));
  await type(page, "Value of LIB-2", "777");
  await stored(page, "777");
  await page.reload();
  await reaches(page, "done");
  assert.equal(await page.getByLabel("Value of LIB-2", { exact: true }).inputValue(), "777");
  await give(page, example("cargo-bike.xml"));
  await page.goBack();
  await page.getByRole("heading", { name: "library-backlog.csv" }).waitFor();
  await page.goForward();
  await says(page, "valid pairs");
  await button(page, "Shortlist").click();
  await button(page, "Delete library-backlog.csv").click();
  await button(page, "library-backlog.csv").waitFor({ state: "detached" });
  assert.equal(await button(page, "cargo-bike.xml").count(), 1);
});

test("two tabs do not overwrite each other", async (t) => {
  const first = await open(t);
  await give(first, example("library-backlog.csv"));
  const second = await first.context().newPage();
  await second.goto(site.url);
  await button(second, "library-backlog.csv").click();
  await reaches(second, "done");
  await type(second, "Value of LIB-2", "222");
  await stored(second, "222");
  await type(first, "Value of LIB-2", "111");
  await says(first, "Another tab changed this work");
  await stored(second, "111");
  await stored(second, "222");
});

test("looking in a second tab makes no copy, and brings no deleted work back", async (t) => {
  const first = await open(t);
  await give(first, example("library-backlog.csv"));
  const second = await first.context().newPage();
  await second.goto(site.url);
  await button(second, "library-backlog.csv").click();
  await button(second, "Backlog").click();
  await stored(second, '"tab":"Backlog"');
  await type(first, "Value of LIB-2", "111");
  await stored(first, '"value":"111"');
  await button(first, "Shortlist").click();
  await button(first, "Delete library-backlog.csv").click();
  await says(first, "was deleted");
  await button(second, "Plan").click();
  await button(second, "Shortlist").click();
  assert.equal(await withStore(second, ({ listWork }) => listWork()), "[]");
  await button(first, "Bring it back").click();
  await button(first, "library-backlog.csv").click();
  await reaches(first, "done");
  assert.equal(await first.getByLabel("Value of LIB-2", { exact: true }).inputValue(), "111");
});

test("a link has one entry however often it is opened, and a double click deletes one entry", async (t) => {
  const sender = await open(t);
  await give(sender, example("library-backlog.csv"));
  const url = await link(sender);
  const page = await open(t, { url });
  await stored(page, "LIB-2");
  await type(page, "Value of LIB-2", "777");
  await stored(page, '"777"');
  for (let time = 0; time < 2; time++) {
    await page.goto("about:blank");
    await page.goto(url);
    await reaches(page, "done");
    assert.notEqual(await page.getByLabel("Value of LIB-2", { exact: true }).inputValue(), "777");
  }
  await button(page, "Shortlist").click();
  await says(page, "Recent work");
  assert.equal(await button(page, "library-backlog.csv").count(), 2);
  await button(page, "Delete library-backlog.csv").first().dblclick({ delay: 100 });
  await says(page, "was deleted");
  assert.equal(JSON.parse(await withStore(page, ({ listWork }) => listWork())).length, 1);
});

test("full storage is reported", async (t) => {
  const fill = () =>
    (IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    });
  const page = await open(t, { prepare: (context) => context.addInitScript(fill) });
  await give(page, example("cargo-bike.xml"));
  await says(page, "storage is full or blocked (QuotaExceededError)");
});

/** Runs a function in the page, on the store's own module. */
const withStore = (page, act) =>
  page.evaluate(`import(new URL("store.js", document.querySelector("script").src)).then(${act})`);

test("a save that fails as it commits is not taken for another tab's change", async (t) => {
  const ids = await withStore(await open(t), async ({ saveWork }) => {
    const save = () => saveWork("work", "name", "", new Uint8Array(1), true).catch(() => "failed");
    const [first, { put }] = [await save(), IDBObjectStore.prototype];
    IDBObjectStore.prototype.put = function (...args) {
      const request = put.apply(this, args);
      if (this.name === "projects") request.onsuccess = () => this.transaction.abort();
      return request;
    };
    const second = await save();
    IDBObjectStore.prototype.put = put;
    return [first, second, ...(await Promise.all([save(), save()]))];
  });
  assert.deepEqual(ids, ["work", "failed", "work", "work"]);
});

test("a connection that failed or was closed is replaced", async (t) => {
  const refuseAtFirst = () => {
    const { open } = IDBFactory.prototype;
    IDBFactory.prototype.open = function (...args) {
      if (!window.allowed) throw new DOMException("not yet", "UnknownError");
      return (window.opening = open.apply(this, args));
    };
  };
  const page = await open(t, { prepare: (context) => context.addInitScript(refuseAtFirst) });
  const ids = await withStore(page, async ({ saveWork }) => {
    const save = () => saveWork("work", "name", "", new Uint8Array(1), true).catch(() => "failed");
    const refused = await save();
    window.allowed = true;
    const allowed = await save();
    window.opening.result.close();
    return [refused, allowed, await save()];
  });
  assert.deepEqual(ids, ["failed", "work", "work"]);
});

test("a newer version in another tab can upgrade the store, and this tab says so", async (t) => {
  const page = await open(t);
  await give(page, example("library-backlog.csv"));
  await stored(page, "LIB-2");
  await page.evaluate(() => new Promise((resolve) => (indexedDB.open("shortlist", 2).onsuccess = () => resolve())));
  await type(page, "Value of LIB-2", "777");
  await says(page, "A newer Shortlist is open in another tab");
});
