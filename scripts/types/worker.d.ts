// What wasm-bindgen generates from src/worker/mod.rs.
type Post = (text: string, last: boolean) => void;
export default function init(options: { memory: WebAssembly.Memory; thread_stack_size: number }): Promise<unknown>;
export function initThreadPool(threads: number): Promise<unknown>;
export function spawn(order: unknown): void;
export function solve_here(order: unknown, post: Post): void;
export function drain(post: Post): boolean;
export function stop(): void;
export function crash(): number;
