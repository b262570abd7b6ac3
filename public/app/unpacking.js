// Opens the workbooks and archives of a request, with a module that is fetched when the first one arrives.

/** @typedef {Parameters<typeof import("./unpack.js").unpack>[0]} File */
/** @typedef {{ input: File, customers?: File, priorities?: File, suite?: File, more_suite?: File[], more_inputs?: File[], imports?: File[] }} Request */

/** The first bytes of gzip, zip and Excel's older container, in Base64. */
const PACKED = /^(H4sI|UEsDB|0M8R4)/;

/** @type {Promise<typeof import("./unpack.js")> | undefined} */
let loading;
let attempts = 0;
/** Each edit sends the same files again. @type {Map<string, File>} */
let unpackedBefore = new Map();

async function load() {
  // Another address gives a fresh module after a failure.
  const module = await import(`./unpack.js?${attempts++}`);
  await module.default();
  return module;
}

/**
 * @param {File} file
 * @returns {Promise<File>} rejects with an error as the solver would report it
 */
async function unpack(file) {
  const refusal = (/** @type {string} */ fault, /** @type {string} */ cause) => ({ fault, file: file.name, cause });
  const module = await (loading ??= load()).catch(() => undefined);
  if (!module) {
    loading = undefined;
    throw refusal("Internal", "the reader of workbooks and archives could not be fetched; check the connection");
  }
  try {
    return module.unpack(file);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    loading = undefined;
    throw refusal("Input", "the file is damaged, or too large for this browser");
  }
}

/**
 * Replaces each packed file of a request by its content.
 * @param {Request} request
 */
export async function unpackFiles(request) {
  const { input, customers, priorities, suite, more_suite = [], more_inputs = [], imports = [] } = request;
  const unpacked = new Map();
  for (const file of [input, customers, priorities, suite, ...more_suite, ...more_inputs, ...imports]) {
    const bytes = file?.base64 ?? (file?.text?.startsWith("PK\x03\x04") ? file.text : undefined);
    if (!file || !bytes || file.form || (file.base64 && !PACKED.test(bytes))) continue;
    const content = unpackedBefore.get(bytes) ?? (await unpack(file));
    unpacked.set(bytes, content);
    Object.assign(file, { text: content.text, base64: content.base64, form: content.form });
  }
  unpackedBefore = unpacked;
}
