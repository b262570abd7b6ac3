// What wasm-bindgen generates from src/bin/unpack.rs.
type File = { name: string; text?: string; base64?: string; form?: string };
export default function init(): Promise<unknown>;
export function unpack(file: File): File;
