// The built site on hosts that do nothing for it.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import test from "node:test";
import { gzipSync } from "node:zlib";
import { onPath } from "../../scripts/lib/chromium.js";
import { serve } from "../../scripts/lib/server.js";
import { scratch } from "../support/command.js";
import { example } from "../support/data.js";
import { button, give, link, open, reaches, result, site } from "../support/site.js";
import { PATIENCE_SECONDS } from "../support/time.js";

const folder = readdirSync("dist").find((name) => name.startsWith("app-"));

function unpackedArchive(name) {
  const root = join(scratch, name);
  mkdirSync(root);
  execFileSync("tar", ["-xzf", "-", "-C", root], {
    input: execFileSync("tar", ["-czf", "-", "-C", "dist", "."], { maxBuffer: 1 << 28 }),
  });
  return root;
}

const kept = (page) =>
  page.evaluate(async () => {
    const cacheName = new URL(".", document.querySelector("script").src).href;
    while (!(await caches.match(new URL(".", location.href), { cacheName })))
      await new Promise((resolve) => setTimeout(resolve, 50));
  });

test("from an archive, under a sub-path and without headers, four threads run, also offline and after an update", async (t) => {
  const host = { root: unpackedArchive("first"), isolate: false, base: "/tools/shortlist/" };
  const server = await serve(host);
  t.after(server.close);
  const page = await open(t, { url: server.url });
  await give(page, example("cargo-bike.xml"));
  assert.equal((await result(page)).threads, 4);
  await kept(page);

  // The new version replaces the old on the host, while a tab of the old is still open.
  host.root = unpackedArchive("second");
  renameSync(join(host.root, folder), join(host.root, "app-next"));
  writeFileSync(join(host.root, "index.html"), readFileSync("dist/index.html", "utf8").replaceAll(folder, "app-next"));
  await button(page, "Features").click();
  await page.getByText("Number of products").waitFor();
  const fresh = await page.context().newPage();
  await fresh.goto(server.url);
  await give(fresh, example("cargo-bike.xml"));
  const solvers = (tab) => [
    ...new Set(
      tab
        .workers()
        .map((worker) => /app-\w+/.exec(worker.url())?.[0])
        .filter(Boolean),
    ),
  ];
  assert.deepEqual([solvers(page), solvers(fresh)], [[folder], ["app-next"]]);
  await kept(fresh);

  await server.close();
  await fresh.goto(`${server.url}?again`);
  await button(fresh, "Heat pump faults").click();
  await reaches(fresh, "done");
  assert.equal((await result(fresh)).threads, 4);
  const [manual] = await Promise.all([fresh.waitForEvent("popup"), fresh.getByLabel("Explain: Redundancy").click()]);
  assert.equal(await manual.locator(":target").textContent(), "Redundancy");
});

test("the stored copy opens where the server fails or hangs", async (t) => {
  const server = await serve({ root: "dist" });
  const page = await open(t, { url: server.url });
  await kept(page);
  await server.close();
  const failing = createServer((request, response) => request.url.includes("hang") || response.writeHead(503).end());
  t.after(() => failing.close().closeAllConnections());
  await once(failing.listen(Number(new URL(server.url).port), "127.0.0.1"), "listening");
  for (const [query, name] of [
    ["?fail", "tests/fixtures/library-backlog.xlsx"],
    ["?hang", example("web-checkout.pict")],
  ]) {
    await page.goto(server.url + query);
    await give(page, name);
    assert.equal((await result(page)).status, "optimal");
  }
});

test("the manual's tables are aligned within its content policy", async (t) => {
  const page = await open(t);
  await page.goto(`${site.url}${folder}/manual/benchmarks.html`);
  const cell = page.getByRole("columnheader", { name: "Points" });
  assert.equal(await cell.evaluate((cell) => getComputedStyle(cell).textAlign), "right");
});

test("no request leaves the origin, and the policy blocks one that tries", async (t) => {
  const requests = [];
  const page = await open(t, {
    mayThrow: true,
    prepare: (context) => context.on("request", (request) => requests.push(request.url())),
  });
  for (const name of ["library-backlog.csv", "cargo-bike.xml", "heat-pump-faults.csv"]) {
    await give(page, example(name));
    await link(page);
  }
  assert.ok(requests.length > 5);
  assert.deepEqual(
    requests.filter((url) => !url.replace("blob:", "").startsWith(site.url)),
    [],
  );
  const other = await serve({ root: "dist" });
  t.after(other.close);
  const violated = await page.evaluate(
    (url) =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", (event) => resolve(event.violatedDirective));
        fetch(url, { mode: "no-cors" }).catch(() => {});
      }),
    other.url,
  );
  assert.equal(violated, "connect-src");
});

test("the first view is under 1.2 MB compressed, and the whole app under 4 MB", () => {
  const size = (names) =>
    names.reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", folder, name))).length, 0);
  const files = [
    "../index.html",
    ...readFileSync(join("dist", folder, "files.txt"), "utf8")
      .trim()
      .split("\n"),
  ];
  const comesLater = (name) => /^(worker|solver|pool-thread|snippets|examples|manual)/.test(name);
  const [firstView, whole] = [size(files.filter((name) => !comesLater(name))), size(files)];
  assert.ok(firstView < 1_200_000 && whole < 4_000_000, `${firstView} and ${whole} bytes`);
});

test("Firefox solves an example in each workspace on four threads", { timeout: 1000 * PATIENCE_SECONDS }, async (t) => {
  const root = unpackedArchive("firefox");
  cpSync("tests/support/smoke.html", join(root, "smoke.html"));
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  const server = await serve({
    root,
    onRequest: (url) => url.pathname === "/report" && resolve(url.searchParams.getAll("text")),
  });
  const profile = join(scratch, "profile");
  mkdirSync(profile);
  // A proxy on a closed port keeps Firefox's own background requests on this machine.
  const settings = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": 9,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": 9,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disabled": true,
  };
  writeFileSync(
    join(profile, "user.js"),
    Object.entries(settings)
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
      .join(""),
  );
  const firefox = spawn(
    process.env.FIREFOX ?? onPath(["firefox-esr", "firefox"]),
    ["--headless", "--no-remote", "--profile", profile, `${server.url}smoke.html`],
    { stdio: "ignore" },
  );
  t.after(() => Promise.all([new Promise((done) => firefox.once("exit", done).kill()), server.close()]));
  const texts = await promise;
  assert.equal(texts.filter((text) => /proven.*on 4 threads/s.test(text)).length, 3, texts.join("\n"));
});
