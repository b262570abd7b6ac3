// A static file server for this machine, for scripts/serve, the tests and the benchmark.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @param {{ root: string, port?: number, isolate?: boolean, base?: string, onRequest?: (url: URL) => void }} site
 *   `isolate` sets the headers that threads need, and `base` is the path to serve under. `root` is read at each request.
 * @returns {Promise<{ url: string, close: () => Promise<void> }>}
 */
export async function serve(site) {
  const { port = 0, isolate = true, base = "/" } = site;
  const isolation = isolate
    ? { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" }
    : {};
  const server = createServer(async (request, response) => {
    try {
      const url = new URL(request.url ?? "/", "http://localhost");
      site.onRequest?.(url);
      const path = normalize(decodeURIComponent(url.pathname));
      if (!path.startsWith(base)) throw new Error("outside the site");
      const file = join(site.root, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
      const body = await readFile(file);
      response.writeHead(200, {
        "Content-Type": TYPES[extname(file)] ?? "text/plain",
        "Cache-Control": "no-cache",
        ...isolation,
      });
      response.end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve(undefined)),
  );
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${base}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
