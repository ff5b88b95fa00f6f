#!/usr/bin/env bash
# Runs one test for CTest. A script skips by exiting 77, and a cmocka test by calling skip().
# CTest lists either as skipped, but with CI=true a skip is a failure.
set -uo pipefail

log=$(mktemp)
trap 'rm -f "$log"' EXIT
"$@" 2>&1 | tee "$log"
status=$?
if ((status == 0)) && grep -qF '[  SKIPPED ]' "$log"; then
    status=77
fi
if ((status == 77)) && [[ ${CI:-} == true ]]; then
    echo "failed: no test may be skipped when CI=true"
    status=1
fi
exit "$status"
