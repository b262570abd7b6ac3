// Shortlist's solvers on the calling thread. types.d.ts describes the options and the results.
import { commandOf } from "./command.js";
import init, { __wbg_reset_state as startAnew, run } from "./npm.js";

/** @type {Promise<unknown> | undefined} */
let loading;

async function load() {
  const binary = atob((await import("./module.js")).default);
  const bytes = new Uint8Array(binary.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = binary.charCodeAt(place);
  await init({ module_or_path: bytes });
}

/**
 * The module throws its own errors as JSON, and anything else when it crashes.
 * @param {unknown} thrown
 */
function errorOf(thrown) {
  if (typeof thrown !== "string") {
    const crash = new Error("the solver crashed, or ran out of memory", { cause: thrown });
    return Object.assign(crash, { name: "ShortlistError", kind: "internal" });
  }
  const { message, kind, file, line } = JSON.parse(thrown);
  return Object.assign(new Error(message), {
    name: "ShortlistError",
    kind,
    file: file ?? undefined,
    line: line ?? undefined,
  });
}

/** @param {string} name */
const solver =
  (name) =>
  async (/** @type {Parameters<typeof commandOf>[1]} */ input, options = {}) => {
    const { words, names, contents } = commandOf(name, input, options);
    await (loading ??= load());
    try {
      return JSON.parse(run(words, names, contents));
    } catch (thrown) {
      throw errorOf(thrown);
    } finally {
      // This frees the memory of a large run, and leaves nothing of a crash.
      startAnew();
    }
  };

export const release = solver("release");
export const pairwise = solver("pairwise");
export const identify = solver("identify");
