// What each thread of the solver's pool loads in place of its module.
// wasm-bindgen-rayon would start it with a default stack, whatever size the first thread asked for, and no guard.
import * as solver from "./worker.js";

export const { wbg_rayon_start_worker } = solver;

// wasm-bindgen takes only multiples of 64 KB.
export const STACK_BYTES = 2 << 20;

/**
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 */
export default async function start(module, memory) {
  const exports = await solver.default({ module_or_path: module, memory, thread_stack_size: STACK_BYTES });
  solver.guard_stack(exports.__stack_alloc.value);
}
