#!/bin/sh
# bundle.sh BIN SITE FILE...: fills SITE with the client from BIN, the page's script, and the files.
set -eu
bin=$1 site=$2
shift 2
mkdir -p "$site"
cp "$bin/muster.wasm" "$@" "$site"
"$ESBUILD" "$bin/muster.js" --minify --log-level=error --outfile="$site/muster.js"
"$ESBUILD" "$(dirname "$0")/page/main.js" --bundle --minify --log-level=warning \
    --define:WASM_BYTES="$(wc -c <"$bin/muster.wasm")" --outfile="$site/main.js"
