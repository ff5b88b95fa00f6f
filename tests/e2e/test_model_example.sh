#!/usr/bin/env bash
# Adds the example model of docs/models.md to a copy of the source, as that page says, and runs it.
set -euo pipefail
source=$1

fail() {
    echo "failed: $*"
    exit 1
}

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r "$source"/{CMakeLists.txt,client,common,resources,server,tests} "$copy"
cd "$copy"

awk '/^```/ { inside = $0 == "```c"; next } inside' "$source/docs/models.md" >server/flock/models/follow.c
sed -i '/^#define MODEL_TABLE/,/[^\\]$/ s/[^\\]$/& ROW(follow)/' server/flock/models.h
cmake -B build -DMUSTER_CLIENT=OFF -DMUSTER_WERROR=ON -DCMAKE_C_FLAGS_RELEASE=-O0 >/dev/null
cmake --build build --parallel "$(nproc)" --target muster-server >/dev/null

# Two sheep start at right angles. Alignment alone turns both to 45 degrees, at 3 m/s.
printf '[flock %s]\ncount = 1\nposition = %s\nradius = 0\nheading = %s\n' \
    a '0 0' 0 b '0 1' 90 >two.ini
for simd in baseline auto; do
    velocities=$(build/bin/muster-server simulate --scenario two.ini --set scenario.model=follow \
        --simd "$simd" --ticks 30 --trace - | awk -F, '$1 == 30 { printf "%.2f,%.2f ", $7, $8 }')
    [[ $velocities == "2.12,2.12 2.12,2.12 " ]] || fail "--simd $simd gave $velocities"
done
