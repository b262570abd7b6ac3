# shellcheck shell=bash
# Builds the WebAssembly modules and the static site. Source setup.sh, which brings this in, and call need_web_tools first.

# Type-erased views make the page smaller and much quicker to compile.
PAGE_FLAGS="--cfg erase_components"

solver_flags() {
    printf -- '-C target-feature=+atomics,+bulk-memory,%ssimd128 -Z location-detail=none' "${SHORTLIST_SIMD:-+}"
    printf -- ' -C link-arg=%s' --shared-memory --import-memory --max-memory=4294967296 -zstack-size=4194304 \
        --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base --export=__heap_base
}

# Runs a command with the settings under which cargo builds for the browser: for_wasm RUSTFLAGS COMMAND...
# Naming one feature of the standard library leaves out the others, among them a reader of debug information.
for_wasm() {
    RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=compiler-builtins-mem \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="$1" "${@:2}"
}

# The page uses little of its many crates. The hint leaves their code to the last step, which compiles only that little.
# It sorts nothing long, so it takes the standard library's smallest algorithms.
compile_page() {
    for_wasm "$PAGE_FLAGS -Z hint-mostly-unused -Z location-detail=none" \
        env CARGO_UNSTABLE_BUILD_STD_FEATURES=compiler-builtins-mem,optimize_for_size \
        cargo build --frozen --target wasm32-unknown-unknown --profile page \
        --no-default-features --features page,unpack --bin app --bin unpack "$@"
}

# Inlines freely in loops and sparingly outside them, and leaves unrolling to the browser's own compiler. That takes a
# seventh off the download and costs little speed.
inlining_flags() {
    printf -- ' -C llvm-args=%s' -inline-threshold=45 -inlinehint-threshold=90 -unroll-runtime=false \
        -hot-callsite-rel-freq=8 -locally-hot-callsite-threshold=275
}

compile_solver() {
    for_wasm "$(solver_flags) $(inlining_flags)" \
        cargo build --frozen --target wasm32-unknown-unknown --profile solver \
        --no-default-features --features worker --bin worker --bin papers --bin combining \
        --config "profile.solver.package.shortlist.overflow-checks=${SHORTLIST_OVERFLOW_CHECKS:-false}" "$@"
}

compile_npm_module() {
    for_wasm "-C target-feature=+simd128 -C link-arg=-zstack-size=4194304 $(inlining_flags)" \
        cargo build --frozen --target wasm32-unknown-unknown --profile npm --features npm --bin npm "$@"
}

# Passes lines on behind the time so far, and speaks up while there are none.
show_progress() {
    local line status start=$SECONDS
    while true; do
        status=0
        IFS= read -r -t 20 line || status=$?
        if [ "$status" -gt 128 ]; then
            line="${line:-   Still compiling; the last two steps take about two minutes}"
        elif [ "$status" != 0 ]; then
            return 0
        fi
        [[ $line == *"waiting for file lock on package cache"* ]] ||
            printf '%d:%02d %s\n' $(((SECONDS - start) / 60)) $(((SECONDS - start) % 60)) "$line" >&2
    done
}

# Replaces a folder with the site: build_site FOLDER
build_site() {
    local target=${CARGO_TARGET_DIR:-target} site files version module script
    site=$target/site
    together compile_page compile_solver 2>&1 | show_progress

    rm -rf "$site"
    mkdir -p "$site/app"
    cp -R public/app/. style/. public/examples "$site/app/"
    cp public/service-worker.js "$site/"
    "$(site_tools)/manual" docs scripts/lib/manual.html "$site/app/manual"
    cp -R docs/charts "$site/app/manual/"
    for module in page/app page/unpack solver/worker solver/papers solver/combining; do
        "$(bindgen_path)" "$target/wasm32-unknown-unknown/$module.wasm" "$site/app"
        # Nobody reads the bindings, so their indentation and comments need not be downloaded.
        script=$site/app/${module#*/}.js
        sed -E 's/^ +//; /^(\/\/|\/\*\*|\*)/d; /^$/d' "$script" >"$site/lean.js"
        mv "$site/lean.js" "$script"
    done

    # The app's folder is named after its content, so that files of two versions never meet.
    files=$(cd "$site/app" && find . -type f | LC_ALL=C sort | cut -c3-)
    version=$(cd "$site/app" && echo "$files" | xargs cat "$ROOT/index.html" | digest)
    # The service worker fetches these ahead, and the further modules only when they are first used.
    echo "$files" | grep -Ev '^(unpack|papers|combining)(\.js|_bg\.wasm)$' >"$site/app/files.txt"
    mv "$site/app" "$site/app-$version"
    sed "s|=\"app/|=\"app-$version/|g" index.html >"$site/index.html"
    rm -rf "$1"
    mv "$site" "$1"
}
