#!/usr/bin/env bash
# Trunk's last step: adds the solver, optimises both modules, and names the app's folder after its content.
set -euo pipefail
# shellcheck source=scripts/lib/setup.sh
source "$(dirname "$0")/setup.sh"
site=$TRUNK_STAGING_DIR
target=${CARGO_TARGET_DIR:-target}

# wasm-opt is slow, so its results are kept by their input. Levels above 1 take minutes, after LLVM has done most.
optimise() {
    local module=$1 result
    shift
    [ -z "${SHORTLIST_SKIP_WASM_OPT:-}" ] || return 0
    result=$target/wasm-opt/$(basename "$module").$({ cat "$module" && echo "$@"; } | digest)
    if [ ! -f "$result" ]; then
        mkdir -p "$target/wasm-opt"
        wasm-opt "$module" -o "$result.part" --strip-debug --strip-producers --enable-bulk-memory \
            --enable-nontrapping-float-to-int --enable-sign-ext --enable-mutable-globals --enable-reference-types \
            --enable-multivalue "$@"
        mv "$result.part" "$result"
    fi
    cp "$result" "$module"
}

mv "$site"/app.js "$site"/app_bg.wasm "$site/app/"
optimise "$site/app/app_bg.wasm" -O1 &
page=$!

# The solver needs other compiler flags than the page, which one Trunk build cannot give it.
for_wasm "$(solver_flags "${SHORTLIST_SIMD:-+}")" \
    cargo build --locked --target wasm32-unknown-unknown --profile solver --features worker --bin worker
wasm-bindgen --target web --no-typescript --out-dir "$site/app" "$target/wasm32-unknown-unknown/solver/worker.wasm"
optimise "$site/app/worker_bg.wasm" -O1 --enable-threads --enable-simd
wait "$page"

cd "$site/app"
files=$(find . -type f | LC_ALL=C sort | cut -c3-)
version=$(echo "$files" | xargs cat ../index.html | digest)
echo "$files" >files.txt
cd ..
mv app "app-$version"
sed "s|=\"app/|=\"app-$version/|g" index.html >index.new
mv index.new index.html
