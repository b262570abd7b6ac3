// Starts the page, after one reload where only the service worker can give it threads.
import start from "./app.js";

const RELOADED = "shortlist-reloaded";
const PATIENCE_MS = 2500;

/** @returns {Promise<boolean>} whether the page is being reloaded */
async function installServiceWorker() {
  const workers = navigator.serviceWorker;
  const controlled = Boolean(workers.controller);
  const claimed = new Promise((resolve) => workers.addEventListener("controllerchange", resolve, { once: true }));
  const registered = workers.register("service-worker.js");
  registered
    .then(() => workers.ready)
    .then(
      (ready) => ready.active?.postMessage(new URL(".", import.meta.url).href),
      () => {},
    );
  if (crossOriginIsolated) sessionStorage.removeItem(RELOADED);
  if (crossOriginIsolated || controlled || sessionStorage.getItem(RELOADED)) return false;
  // After a forced reload the worker is active already, and will not claim this page.
  const active = registered.then((registration) => (registration.active ? true : claimed));
  if (!(await Promise.race([active, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, false))]))) return false;
  sessionStorage.setItem(RELOADED, "yes");
  location.reload();
  return true;
}

// Private windows and plain HTTP may have no service workers; the page then runs on one thread.
if (!(await installServiceWorker().catch(() => false))) {
  const loading = /** @type {HTMLElement} */ (document.getElementById("loading"));
  await start().then(
    () => loading.remove(),
    (/** @type {unknown} */ error) => (loading.textContent = `Shortlist could not start in this browser: ${error}`),
  );
}
