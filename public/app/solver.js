// The solver's worker. With a pool, this thread only passes messages, so it can always hear Stop.
import { STACK_BYTES } from "./pool-thread.js";
import * as solver from "./worker.js";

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

/** @param {number} wanted threads */
async function prepare(wanted) {
  const memory = reserveMemory();
  await solver.default({ memory });
  const pooled = crossOriginIsolated && wanted > 0;
  solver.wbg_rayon_PoolBuilder.prototype.mainJS = () => new URL("pool-thread.js", import.meta.url).href;
  if (pooled) {
    // In Chromium a thread that is starting can miss that another has grown the memory, and then traps beyond the old end.
    solver.make_room((wanted + 2) * STACK_BYTES);
    await solver.initThreadPool(wanted);
  }
  postMessage({ ready: pooled ? wanted : 1, pooled });
  return { memory, pooled };
}

/** @type {ReturnType<typeof prepare>} */
let prepared;

/** @param {{ threads?: number, drawn?: boolean, order?: string }} message */
async function receive({ threads, drawn, order }) {
  if (threads !== undefined) return void (await (prepared = prepare(threads)));
  const { memory, pooled } = await prepared;
  const post = (/** @type {string} */ text, /** @type {boolean} */ last) =>
    postMessage({ text, last, memory: memory.buffer.byteLength });
  if (drawn) return solver.go_on();
  if (!order) return solver.stop();
  if (!pooled) return solver.solve_here(order, post);
  solver.spawn(order);
  // A pool thread that died may hold a lock, so nothing else is called once one has.
  while (!solver.crash() && !solver.drain(post)) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  if (solver.crash()) throw new Error("a solver thread failed");
}

/** @param {unknown} error */
function report(error) {
  let outOfMemory = error instanceof RangeError && /memory/i.test(error.message);
  let damagedFile;
  try {
    outOfMemory ||= solver.crash() === 2;
    damagedFile = solver.file_being_opened();
  } catch {
    // The module never started.
  }
  postMessage({ crashed: String(error), outOfMemory, damagedFile });
}

addEventListener("message", (event) => receive(event.data).catch(report));
