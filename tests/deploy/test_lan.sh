#!/usr/bin/env bash
# Searches a LAN made of two network namespaces. No datagram can leave them.
set -euo pipefail
bin=$1

if [[ ${2:-} != inside ]]; then
    sandbox=(unshare --net)
    if ((EUID != 0)); then
        sandbox+=(--user --map-root-user)
    fi
    if ! why=$("${sandbox[@]}" ip link add near type veth peer name far 2>&1); then
        echo "skipped: network namespaces cannot be made here: $why"
        exit 77
    fi
    exec "${sandbox[@]}" "$0" "$bin" inside
fi

fail() {
    echo "failed: $*"
    exit 1
}

trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
ip link set lo up
found=$("$bin/muster-server" status --lan --json)
[[ $found == '{"servers":[]}' ]] || fail "with no network, status --lan found $found"

# The second host: a namespace kept alive by a process, which prints its id once inside.
coproc far { exec unshare --net sh -c 'echo $$; exec sleep 300'; }
read -r far_pid <&"${far[0]}"
on_far=(nsenter --target "$far_pid" --net)
ip link add near type veth peer name far netns "$far_pid"
ip address add 192.0.2.1/24 dev near
ip link set near up
"${on_far[@]}" ip address add 192.0.2.2/24 dev far
"${on_far[@]}" ip link set far up

"${on_far[@]}" "$bin/muster-server" --name Hill --duration 300 &
"${on_far[@]}" "$bin/muster-server" --name Vale --port 24703 --password wool --duration 300 &
"$bin/muster-server" --name Here --duration 300 &

wanted='["Here","Hill 192.0.2.2:24700","Vale 192.0.2.2:24703"]'
for _ in {1..20}; do
    found=$("$bin/muster-server" status --lan --json |
        jq -c '[.servers[] | if .name == "Here" then .name else .name + " " + .address end] | sort')
    [[ $found != "$wanted" ]] || break
done
[[ $found == "$wanted" ]] || fail "status --lan found $found, not $wanted"

"$bin/muster-soak" --connect 192.0.2.2:24703 --password wool --clients 2 --duration 2 ||
    fail "a server that was found could not be joined"
