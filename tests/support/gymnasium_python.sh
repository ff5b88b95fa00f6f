#!/usr/bin/env bash
# Runs the first Python that has Gymnasium, with these arguments. With none, the status is 77.
root=$(dirname "$(readlink -f "$0")")/../..
for python in "$root/build/gymnasium/bin/python" python3 /usr/bin/python3; do
    if "$python" -c 'import importlib.util as u; raise SystemExit(not u.find_spec("gymnasium"))' \
        2>/dev/null; then
        exec "$python" "$@"
    fi
done
echo "skipped: no Python has Gymnasium; install micromamba and run this again, or pip install it" >&2
exit 77
