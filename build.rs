//! Links the WebAssembly programs. They share their compiled crates, but only the worker has threads.

const STACK: &str = "-zstack-size=4194304";

/// What wasm-bindgen needs to start further threads on the same memory.
const THREADS: [&str; 8] = [
    "--shared-memory",
    "--import-memory",
    "--max-memory=4294967296",
    "--export=__wasm_init_tls",
    "--export=__tls_size",
    "--export=__tls_align",
    "--export=__tls_base",
    "--export=__heap_base",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg-bin=npm={STACK}");
        for argument in THREADS.into_iter().chain([STACK]) {
            println!("cargo::rustc-link-arg-bin=worker={argument}");
        }
    }
}
