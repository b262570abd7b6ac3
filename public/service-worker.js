// Adds the headers that threads need on hosts that cannot set them, and keeps the app for offline use.
// It is the same for every version: each version's files live in a folder of their own, with a cache of their own.
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = scope.registration.scope;
const folders = `${home}app-`;
/** A server that takes longer is given up for the stored page. */
const PATIENCE_MS = 3000;

scope.addEventListener("install", () => scope.skipWaiting());
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));

scope.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0];
  if (address === home || address === `${home}index.html`) {
    event.respondWith(latestPage(request).then(isolated));
  } else if (address.startsWith(folders)) {
    event.respondWith(
      caches
        .match(address)
        .catch(() => undefined)
        .then((kept) => kept ?? fetch(request))
        .then(isolated),
    );
  }
});

// A page sends its folder once it is running.
scope.addEventListener("message", (event) => {
  if (String(event.data).startsWith(folders)) event.waitUntil(keep(event.data));
});

/** @param {Request} request */
async function latestPage(request) {
  const kept = async () => {
    for (const cacheName of (await versions()).reverse()) {
      const page = await caches.match(home, { cacheName });
      if (page) return page;
    }
  };
  const latest = fetch(request, { cache: "no-cache" }).catch(() => Response.error());
  /** @type {Response | undefined} */
  const answer = await Promise.race([latest, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  const isServed = answer && answer.type !== "error" && answer.status < 500;
  return isServed ? answer : ((await kept().catch(() => undefined)) ?? latest);
}

/** @param {Response} response */
function isolated(response) {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/** Oldest first. */
async function versions() {
  return (await caches.keys()).filter((name) => name.startsWith(folders));
}

/**
 * Stores a version whole. Its page goes in last, so a stored page always has its files.
 * @param {string} folder
 */
async function keep(folder) {
  const cache = await caches.open(folder);
  if (await cache.match(home)) return;
  const files = (await (await fetch(`${folder}files.txt`)).text()).trim().split("\n");
  await cache.addAll(files.map((file) => folder + file));
  const page = await fetch(home, { cache: "no-cache" });
  if ((await page.clone().text()).includes(folder.slice(home.length))) await cache.put(home, page);
  // Tabs that are still open on the last versions may need to start a worker.
  await Promise.all((await versions()).slice(0, -3).map((name) => caches.delete(name)));
}
