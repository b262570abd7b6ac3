# shellcheck shell=bash
# Builds the WebAssembly modules and the static site. Source setup.sh, which brings this in, and call need_web_tools first.

TARGET=${CARGO_TARGET_DIR:-target}
MODULES=$TARGET/wasm32-unknown-unknown

# Both make the page much quicker to compile. The first erases the types of its views. The second leaves the code of
# its many crates to the last step, which compiles only the little that it uses.
PAGE_FLAGS="--cfg erase_components -Z hint-mostly-unused"
SOLVER_FLAGS="-C target-feature=+atomics,+bulk-memory,${SHORTLIST_SIMD:-+}simd128"

# Runs cargo with the settings under which it builds for the browser: for_wasm RUSTFLAGS ARGUMENT...
# Naming one feature of the standard library leaves out the others, among them a reader of debug information.
for_wasm() {
    RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=compiler-builtins-mem \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="$1" cargo "${@:2}"
}

WASM_BUILD=(build --frozen --target wasm32-unknown-unknown --package shortlist --no-default-features)

compile_page() { for_wasm "$PAGE_FLAGS" "${WASM_BUILD[@]}" --profile page --features page --bin app "$@"; }

compile_solver() {
    local crate checks=()
    if [ -n "${SHORTLIST_OVERFLOW_CHECKS:-}" ]; then
        for crate in crates/*; do
            checks+=(--config "profile.solver.package.shortlist-${crate#*/}.overflow-checks=true")
        done
        checks+=(--config profile.solver.package.shortlist.overflow-checks=true)
    fi
    for_wasm "$SOLVER_FLAGS" "${WASM_BUILD[@]}" --profile solver --features worker --bin worker ${checks[@]+"${checks[@]}"} "$@"
}

# With the worker's feature too, it shares all its crates with the worker.
compile_npm_module() { for_wasm "$SOLVER_FLAGS" "${WASM_BUILD[@]}" --profile solver --features worker,npm --bin npm "$@"; }

# Passes lines on behind the time so far, and speaks up while there are none.
show_progress() {
    local line status start=$SECONDS
    while true; do
        status=0
        IFS= read -r -t 20 line || status=$?
        if [ "$status" -gt 128 ]; then
            line="${line:-   Still compiling}"
        elif [ "$status" != 0 ]; then
            return 0
        fi
        [[ $line == *"waiting for file lock on package cache"* ]] ||
            printf '%d:%02d %s\n' $(((SECONDS - start) / 60)) $(((SECONDS - start) % 60)) "$line" >&2
    done
}

# Replaces a folder with the site: build_site FOLDER
build_site() {
    local site=$TARGET/site files version
    together compile_page compile_solver 2>&1 | show_progress

    rm -rf "$site"
    mkdir -p "$site/app"
    cp -R public/app/. style/. public/examples "$site/app/"
    cp public/service-worker.js "$site/"
    "$(site_tools)/manual" docs scripts/lib/manual.html "$site/app/manual"
    cp -R docs/charts "$site/app/manual/"
    "$(bindgen_path)" "$MODULES/page/app.wasm" "$site/app"
    "$(bindgen_path)" "$MODULES/solver/worker.wasm" "$site/app"

    # The app's folder is named after its content, so that files of two versions never meet.
    files=$(cd "$site/app" && find . -type f | LC_ALL=C sort | cut -c3-)
    version=$(cd "$site/app" && echo "$files" | xargs cat "$ROOT/index.html" | digest)
    # The service worker keeps these for use offline.
    echo "$files" >"$site/app/files.txt"
    mv "$site/app" "$site/app-$version"
    sed "s|=\"app/|=\"app-$version/|g" index.html >"$site/index.html"
    rm -rf "$1"
    mv "$site" "$1"
}
