// What each thread of the solver's pool loads in place of worker.js.
// wasm-bindgen-rayon would start it with a default stack, whatever size the first thread asked for, and no guard.
import init, { guard_stack as guardStack } from "./worker.js";

export { wbg_rayon_start_worker } from "./worker.js";

// wasm-bindgen takes only multiples of 64 KB.
const STACK_BYTES = 2 << 20;

/**
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 */
export default async function start(module, memory) {
  const exports = await init({ module_or_path: module, memory, thread_stack_size: STACK_BYTES });
  guardStack(exports.__stack_alloc.value);
}
