// What wasm-bindgen generates from src/bin/npm.rs.
export default function init(options: { module_or_path: Uint8Array }): Promise<unknown>;
export function run(words: string[], names: string[], contents: Uint8Array[]): string;
export function __wbg_reset_state(): void;
