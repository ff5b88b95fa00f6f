#!/usr/bin/env bash
# Builds the Debian packages, unpacks them with no privilege, and uses what is in them.
set -euo pipefail
build=$1

for tool in dpkg-shlibdeps file systemd-analyze desktop-file-validate groff; do
    if ! command -v "$tool" >/dev/null; then
        echo "skipped: there is no $tool"
        exit 77
    fi
done

fail() {
    echo "failed: $*"
    exit 1
}

# completes WANTED WORD...: the last word, completed after the others, offers WANTED.
completes() {
    local COMP_WORDS=("${@:2}") COMP_CWORD=$(($# - 2)) COMPREPLY=()
    _muster "${COMP_WORDS[0]}" "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
    [[ ${COMPREPLY[*]} == "$1" ]] || fail "'${*:2}' completes to '${COMPREPLY[*]}', not '$1'"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cpack --config "$build/CPackConfig.cmake" -B packages >cpack.log 2>&1 || fail "$(cat cpack.log)"
chmod -R a+rwX .
unprivileged=()
if ((EUID == 0)); then
    unprivileged=(setpriv --reuid=65534 --regid=65534 --clear-groups)
fi
for package in packages/*.deb; do
    "${unprivileged[@]}" dpkg-deb --extract "$package" root
done
usr="$work/moved tree"
mv root/usr "$usr"
export PATH=$usr/bin:$PATH XDG_STATE_HOME=$work

needs=$(dpkg-deb --field packages/muster-server_*.deb Depends)
[[ $needs == *libenet* ]] || fail "the server's package does not depend on ENet: $needs"
if grep -Ei 'libgl|glfw|x11|assimp|openal|font' <<<"$needs"; then
    fail "the server's package depends on graphics"
fi

needs=$(dpkg-deb --field packages/libmuster0_*.deb Depends)
[[ $needs == *libzstd* && $needs != *enet* ]] || fail "the library's package depends on $needs"
echo '#include <muster.h>
int main(void) { return !muster_version(); }' | cc -I"$usr/include" -xc - -xnone "$(find "$usr" -name libmuster.so)"

"${unprivileged[@]}" muster-server --config "$usr/share/muster/server.ini" --bind 127.0.0.1 --port 0 \
    --duration 300 >server.log &
server=$!
trap 'kill "$server"; wait; rm -rf "$work"' EXIT
until address=$(grep -oP '^listening on \K.*' server.log); do
    kill -0 "$server"
    sleep 0.1
done
"${unprivileged[@]}" muster-soak --connect "$address" --clients 2 --duration 2 || fail "the soak"

for program in "$usr"/bin/*; do
    page=$usr/share/man/man6/${program##*/}.6
    warnings=$(groff -man -ww -z "$page" 2>&1)
    [[ -z $warnings ]] || fail "$warnings"
    for option in $("$program" --help | grep -o '^  --[a-z-]*'); do
        grep -qF -- ".B \\&${option//-/\\-}" "$page" || fail "$page lacks $option"
    done
done

# shellcheck source=resources/package/muster.bash
source "$usr/share/bash-completion/completions/muster-server"
completes "simulate scenario status" muster-server s
completes "--max-players --max-per-address --max-rooms" muster-server --max
completes "--ticks" muster-server simulate --tic
completes "paddock pets pointer" muster-soak --scenario p
completes "restart reload" muster-server admin --admin-socket a.sock re

# The unit names its program without a folder, which systemd looks for only among the system's.
sed "s|=muster-server |=\"$usr/bin/muster-server\" |" \
    "$usr/lib/systemd/system/muster-server@.service" >muster-server@.service
warnings=$(systemd-analyze verify --man=no ./muster-server@farm.service 2>&1) || fail "$warnings"
[[ $warnings != *muster* ]] || fail "$warnings"
systemd-analyze security --offline=yes --threshold=15 ./muster-server@farm.service >security.log ||
    fail "the unit is not hardened: $(cat security.log)"

if [[ -e $build/bin/muster ]]; then
    desktop-file-validate "$usr/share/applications/muster.desktop"
    [[ -s $usr/share/icons/hicolor/scalable/apps/muster.svg ]] || fail "there is no icon"
    completes "herding chase overhead" muster --view ""
    HOME=$work "${unprivileged[@]}" xvfb-run -a muster --scenario paddock --size 320x240 --mute \
        --frames 3 --json | jq -e '.sheep_drawn > 0' || fail "the game drew no sheep"
fi
