// The solver's worker. With a pool, this thread only passes messages, so it can always hear Stop.
import init, { crash, drain, initThreadPool, spawn, solve_here as solveHere, stop } from "./worker.js";
import { wbg_rayon_PoolBuilder as PoolBuilder } from "./worker.js";
import { unpackFiles } from "./unpacking.js";

const PAGE = 65536;
const INITIAL_MB = 16;
const POLL_MS = 4;

/** Phones refuse to reserve large shared memories, so ever smaller ones are tried. */
function reserveMemory() {
  for (const megabytes of [4096, 2048, 1024, 512, 256, 128]) {
    try {
      return new WebAssembly.Memory({
        initial: (INITIAL_MB << 20) / PAGE,
        maximum: megabytes * (2 ** 20 / PAGE),
        shared: true,
      });
    } catch {
      continue;
    }
  }
  throw new Error("this browser grants no shared memory");
}

/** @param {number} wanted */
async function prepare(wanted) {
  const memory = reserveMemory();
  await init({ memory });
  const pooled = crossOriginIsolated && wanted > 0;
  PoolBuilder.prototype.mainJS = () => new URL("pool-thread.js", import.meta.url).href;
  if (pooled) await initThreadPool(wanted);
  postMessage({ ready: pooled ? wanted : 1, pooled });
  return { memory, pooled };
}

/** @type {ReturnType<typeof prepare>} */
let prepared;

/** @param {{ threads?: number, order?: { request: import("./unpacking.js").Request } }} message */
async function receive({ threads, order }) {
  if (threads !== undefined) return void (await (prepared = prepare(threads)));
  const { memory, pooled } = await prepared;
  const post = (/** @type {string} */ text, /** @type {boolean} */ last) =>
    postMessage({ text, last, memory: memory.buffer.byteLength });
  if (!order) return stop();
  try {
    await unpackFiles(order.request);
  } catch (refusal) {
    return post(JSON.stringify({ Failed: refusal }), true);
  }
  if (!pooled) return solveHere(order, post);
  spawn(order);
  // A pool thread that died may hold a lock, so nothing else is called once one has.
  while (!crash() && !drain(post)) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  if (crash()) throw new Error("a solver thread failed");
}

/** @param {unknown} error */
function report(error) {
  let outOfMemory = error instanceof RangeError && /memory/i.test(error.message);
  try {
    outOfMemory ||= crash() === 2;
  } catch {
    // The module never started.
  }
  postMessage({ crashed: String(error), outOfMemory });
}

addEventListener("message", (event) => receive(event.data).catch(report));
