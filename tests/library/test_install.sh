#!/usr/bin/env bash
# Installs libmuster, moves it, and builds the manual's C example by pkg-config and by CMake.
set -euo pipefail
source=$1 build=$2

fail() {
    echo "failed: $*"
    exit 1
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
for component in library development; do
    cmake --install "$build" --component "$component" --prefix first >/dev/null
done
mv first moved
library=$(find "$work/moved" -name libmuster.so)

exported=$(nm --dynamic --defined-only --format=just-symbols "$library" | sort)
declared=$(grep -oP '^(?!static)\w.*\b\Kmuster_\w+(?=\()' moved/include/muster.h | sort)
[[ $exported == "$declared" ]] || fail "it exports $exported, but declares $declared"
if nm --dynamic --undefined-only "$library" |
    grep -E ' (_?exit|_Exit|abort|stdout|stderr|v?printf|puts|perror|getenv|socket|sigaction)(@|$)'; then
    fail "it can print, exit, read the environment, open a socket or catch a signal"
fi
objdump -p "$library" >headers
grep -q 'SONAME *libmuster.so.0$' headers || fail "its soname has changed"
if grep NEEDED headers | grep -vE ' (lib(c|m|xxhash|z|zstd)\.so|ld-linux)'; then
    fail "it needs another library"
fi

awk '/^```/ { inside = $0 == "```c"; next } inside' "$source/docs/library.md" >example.c
read -ra flags < <(PKG_CONFIG_PATH=${library%/*}/pkgconfig pkg-config --cflags --libs muster)
cc -std=c99 -Wall -Wextra -Wpedantic -Werror example.c "${flags[@]}" -o by_pkg_config
cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(example C)
find_package(muster 0.3 REQUIRED)
add_executable(by_cmake example.c)
target_link_libraries(by_cmake muster::muster)
END
(cmake -B build -DCMAKE_PREFIX_PATH="$work/moved" && cmake --build build) >log 2>&1 || fail "$(cat log)"

hash=$("$build/bin/muster-server" simulate --bots 1 --seed 3 | grep -oP '^hash \K\w+')
for program in ./by_pkg_config build/by_cmake; do
    said=$(LD_LIBRARY_PATH=${library%/*} "$program")
    [[ $said == "60 home"*"$hash" ]] || fail "$program said '$said', but simulate's hash is $hash"
done
