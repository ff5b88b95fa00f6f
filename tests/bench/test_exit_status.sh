#!/usr/bin/env bash
# muster-bench exits 1 and says why when a program that it runs fails.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{tests,bin}
cp "$1" "$work/tests/muster-bench"

# expect_failure PART PROGRAM SCRIPT MESSAGE: runs PART with SCRIPT in place of PROGRAM.
expect_failure() {
    local status=0 output
    printf '#!/bin/sh\n%s\n' "$3" >"$work/$2"
    chmod +x "$work/$2"
    output=$("$work/tests/muster-bench" --only "$1" 2>&1) || status=$?
    if ((status != 1)) || [[ $output != *"$4"* ]]; then
        echo "failed: --only $1 gave status $status, and said: $output"
        exit 1
    fi
}

expect_failure frames tests/muster-bench-frames 'echo no OpenGL >&2; exit 1' "no OpenGL"
expect_failure network bin/muster-soak "echo '{\"joined\":0}'; echo no answer >&2; exit 1" "no answer"
expect_failure network bin/muster-soak "echo '{\"joined\":4}'" sheep_tracked_min
expect_failure capacity bin/muster-server 'echo no port >&2; exit 1' "no port"
