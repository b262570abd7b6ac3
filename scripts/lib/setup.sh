# shellcheck shell=bash
# Installs what the other scripts need and puts it on PATH. Each need_* function is quick when there is nothing to do.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/shortlist
TRUNK_VERSION=0.21.14
cd "$ROOT" || exit
mkdir -p "$CACHE"
export PATH="$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }
digest() { { sha256sum 2>/dev/null || shasum -a 256; } | cut -c1-16; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_offers() {
    have apt-get || return 1
    if [ -z "${APT_UPDATED:-}" ]; then
        say "Updating the system's package lists"
        as_root apt-get update -qq >&2 || return 1
        APT_UPDATED=1
    fi
    apt-cache show "$1" >/dev/null 2>&1
}

apt_install() {
    apt_offers "$1" || fail "please install $* with your system's package manager"
    say "Installing system packages: $*"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

has_sources() { [ -f "$("$1" --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/Cargo.toml" ]; }

# Links only the Rust programs, so that the rest of PATH keeps its order.
use_debian_rust() {
    mkdir -p "$CACHE/rust"
    for program in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
        ln -sf "/usr/bin/$program" "$CACHE/rust/$program"
    done
    export PATH="$CACHE/rust:$PATH"
}

# Threads in WebAssembly need the standard library rebuilt, hence a compiler that has its sources.
need_rust() {
    have cc || apt_install build-essential
    if has_sources rustc; then
        return
    elif has_sources /usr/bin/rustc; then
        use_debian_rust
    elif apt_offers rustc-web; then
        apt_install rustc-web cargo-web rust-web-src rust-web-llvm lld-22 rust-web-clippy rustfmt-web
        use_debian_rust
    elif have rustup; then
        say "Installing the Rust library's sources, Clippy and rustfmt with rustup"
        rustup component add rust-src clippy rustfmt
    else
        fail "please install Rust with rustup"
    fi
}

# These run for a second a build, so compiling them fast matters more than their speed.
cargo_tool() {
    local program=$1 version=$2
    shift 2
    [[ "$("$program" --version 2>/dev/null)" == *" $version"* ]] && return
    say "Installing $program $version into $CACHE/tools (a few minutes, once)"
    (cd "$CACHE" && CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
        CARGO_PROFILE_RELEASE_CODEGEN_UNITS=256 cargo install --quiet --force --root "$CACHE/tools" "$@")
}

need_node_packages() {
    have npm || apt_install nodejs npm
    cmp -s package-lock.json node_modules/.installed-lock.json && return
    say "Installing npm packages into node_modules (wasm-opt, the test driver, linters, benchmark peers)"
    npm ci --no-audit --no-fund --loglevel=error >&2
    cp package-lock.json node_modules/.installed-lock.json
}

need_web_tools() {
    need_rust
    need_node_packages
    local bindgen
    bindgen=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
    cargo_tool trunk "$TRUNK_VERSION" --locked "trunk@$TRUNK_VERSION"
    cargo_tool wasm-bindgen "$bindgen" "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen
}

need_chromium() {
    [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome ||
        apt_install chromium fonts-dejavu-core
}

need_firefox() { [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || apt_install firefox-esr; }

need_python_packages() {
    if ! cmp -s scripts/requirements.txt "$CACHE/python/installed.txt"; then
        python3 -c 'import ensurepip' 2>/dev/null || apt_install python3 python3-venv
        say "Installing Python packages into $CACHE/python (linters, a SAT solver for checks, HiGHS)"
        python3 -m venv "$CACHE/python"
        "$CACHE/python/bin/pip" install --quiet -r scripts/requirements.txt >&2
        cp scripts/requirements.txt "$CACHE/python/installed.txt"
    fi
    export PATH="$CACHE/python/bin:$PATH"
}

# Runs a command with the settings under which cargo builds for the browser: for_wasm RUSTFLAGS COMMAND...
for_wasm() {
    RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="$1" "${@:2}"
}

build_site() { for_wasm "$PAGE_FLAGS" trunk build "$@"; }

# Type-erased views make the page smaller and much quicker to compile.
export PAGE_FLAGS="--cfg erase_components"

solver_flags() {
    printf -- '-C target-feature=+atomics,+bulk-memory,%ssimd128' "${1:-+}"
    printf -- ' -C link-arg=%s' --shared-memory --import-memory --max-memory=4294967296 -zstack-size=4194304 \
        --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base --export=__heap_base
}
