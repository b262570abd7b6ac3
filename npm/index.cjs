// For CommonJS. Every function returns a promise already, so the module can be loaded on the first call.

/** @type {(input: any, options?: object) => Promise<unknown>} */
exports.release = async (input, options) => (await import("./index.js")).release(input, options);
/** @type {(input: any, options?: object) => Promise<unknown>} */
exports.pairwise = async (input, options) => (await import("./index.js")).pairwise(input, options);
/** @type {(input: any, options?: object) => Promise<unknown>} */
exports.identify = async (input, options) => (await import("./index.js")).identify(input, options);
