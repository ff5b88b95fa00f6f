#!/usr/bin/env bash
# pip makes a wheel from the last commit's git URL, and installs it, with no index.
set -euo pipefail
source=$1

if ! git -C "$source" cat-file -e HEAD:pyproject.toml; then
    echo "skipped: $source is not a git checkout"
    exit 77
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH
/usr/bin/python3 -m venv --system-site-packages --without-pip venv
pip=(venv/bin/python -m pip --isolated --quiet --no-cache-dir)
# -Og compiles fastest.
CMAKE_BUILD_TYPE=None CFLAGS=-Og "${pip[@]}" wheel --no-index --no-deps "git+file://$source"
"${pip[@]}" install --no-index muster-*.whl
venv/bin/python - <<'END'
from importlib.metadata import version
from pathlib import Path

import muster

assert "venv" in Path(muster.__file__).parts and version("muster") == muster.__version__
assert Path(muster.__file__).with_name("py.typed").exists()
sim = muster.Simulation("lesson", drivers=0, bots=1)
sim.step(ticks=30 * 600)
assert sim.home == sim.sheep > 0
END
