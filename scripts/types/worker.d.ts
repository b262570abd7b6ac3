// What wasm-bindgen generates from src/worker/.
type Post = (text: string, last: boolean) => void;
export default function init(options: {
  module_or_path?: WebAssembly.Module;
  memory: WebAssembly.Memory;
  thread_stack_size?: number;
}): Promise<{ __stack_alloc: WebAssembly.Global }>;
export class wbg_rayon_PoolBuilder {
  mainJS(): string;
}
export function wbg_rayon_start_worker(receiver: number): void;
export function make_room(bytes: number): void;
export function guard_stack(lowest: number): void;
export function initThreadPool(threads: number): Promise<unknown>;
export function spawn(order: string): void;
export function solve_here(order: string, post: Post): void;
export function drain(post: Post): boolean;
export function stop(): void;
export function go_on(): void;
export function file_being_opened(): string | undefined;
export function crash(): number;
