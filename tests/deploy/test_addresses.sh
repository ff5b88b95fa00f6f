#!/usr/bin/env bash
# Joins a second host at two addresses of each family, by name, and with IPv6 switched off. The
# hosts are network namespaces, with a name service of their own, and no datagram can leave them.
set -euo pipefail
bin=$1
PATH=$PATH:/usr/sbin:/sbin

if [[ ${2:-} != inside ]]; then
    sandbox=(unshare --net --mount)
    if ((EUID != 0)); then
        sandbox+=(--user --map-root-user)
    fi
    probe='ip link add type veth && ip link set lo up && ip address add 2001:db8::1 dev lo'
    if ! why=$("${sandbox[@]}" sh -c "$probe" 2>&1); then
        echo "skipped: network namespaces with IPv6 cannot be made here: $why"
        exit 77
    fi
    exec "${sandbox[@]}" "$0" "$bin" inside
fi

work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$work"' EXIT

fail() {
    tail -n 20 "$work"/*.log
    echo "failed: $*"
    exit 1
}

await() {
    local deadline=$((SECONDS + 90))
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited 90 s for: $*"
        sleep 0.1
    done
}

# serve NAME OPTION...: starts a server on the second host.
serve() {
    "${on_far[@]}" "$bin/muster-server" --name "$1" --key= --bans "$work/$1.bans" "${@:2}" \
        >"$work/$1.log" 2>&1 &
    await grep -qs '^invite ' "$work/$1.log"
}
invited() { sed -n 's|^invite muster://\(.*\)#.*|\1|p' "$work/$1.log" | LC_ALL=C sort | xargs; }
soak() { "$bin/muster-soak" --clients 1 --duration 0.2 --connect "$@" >"$work/soak.log" 2>&1; }
joins() { soak "$@" || fail "could not join $*"; }
is_refused() { ! soak "$1" && grep -qF "$2" "$work/soak.log"; }
is_running() { "${on_far[@]}" ip link show far | grep -q 'state UP'; }
finds() { "$bin/muster-server" status --lan | grep -qF "$1"; }

printf '%s farm.test\n' 192.0.2.2 2001:db8::2 >"$work/hosts"
echo 'hosts: files dns' >"$work/nsswitch.conf"
printf 'nameserver 127.0.0.1\noptions timeout:30 attempts:5\n' >"$work/resolv.conf"
for file in hosts nsswitch.conf resolv.conf; do
    mount --bind "$work/$file" "/etc/$file"
done
[[ ! -d /run/nscd ]] || mount -t tmpfs none /run/nscd

coproc far { exec unshare --net sh -c 'echo $$; exec sleep 600'; }
read -r far_pid <&"${far[0]}"
on_far=(nsenter --target "$far_pid" --net)
ip -batch - <<<"link set lo up
    link add near up type veth peer name far netns $far_pid
    address add 192.0.2.1/24 dev near
    address add 2001:db8::1/64 dev near nodad"
"${on_far[@]}" ip -batch - <<<"link set lo up
    link set far up
    address add 192.0.2.2/24 dev far
    address add 192.0.2.3/24 dev far
    address add 2001:db8::2/64 dev far nodad
    address add 2001:db8::3/64 dev far nodad
    address add 2001:db8::4/64 dev far nodad preferred_lft 0"
await is_running

serve Both
grep -qx 'listening on 0.0.0.0:24700' "$work/Both.log" || fail "the line has changed"
wanted='192.0.2.2:24700 192.0.2.3:24700 [2001:db8::2]:24700 [2001:db8::3]:24700'
[[ $(invited Both) == "$wanted" ]] || fail "the invites are not for $wanted"
while read -r _ invite; do
    joins "$invite"
    "$bin/muster-server" status "$invite" >/dev/null || fail "no status from $invite"
done < <(grep '^invite ' "$work/Both.log")
joins 192.0.2.3 --plain
joins '[2001:db8::3]' --latency 30 --loss 2

serve Six --bind 2001:db8::2 --port 24701
serve Four --bind 0.0.0.0 --port 24702
[[ $(invited Four) == '192.0.2.2:24702 192.0.2.3:24702' ]] || fail "0.0.0.0 is not IPv4 alone"
joins farm.test:24701
joins farm.test:24702
is_refused nowhere.test "cannot find the host 'nowhere.test'" || fail "an unknown name"

echo 2001:db8::99 >"$work/Banning.bans"
serve Banning --port 24703
is_refused '[2001:db8::2]:24703' banned || fail "a ban did not cover its /64"
joins 192.0.2.2:24703

# A name server that never answers holds up no signal.
python3 -c 'import socket, time
silent = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
silent.bind(("127.0.0.1", 53))
print("ready", flush=True)
silent.recv(512)
print("asked", flush=True)
time.sleep(600)' >"$work/dns.log" &
await grep -qs ready "$work/dns.log"
"$bin/muster-server" status slow.test 2>"$work/slow.log" &
asker=$!
await grep -q asked "$work/dns.log"
kill -TERM "$asker"
await grep -q "stopped while looking up" "$work/slow.log"

ip address delete 192.0.2.1/24 dev near
await finds '"Both" at [2001:db8::'
joins farm.test
ip address add 192.0.2.1/24 dev near

switch_off='echo 1 >/proc/sys/net/ipv6/conf/all/disable_ipv6'
sh -c "$switch_off"
"${on_far[@]}" sh -c "$switch_off"
serve Off --port 24704
[[ $(invited Off) == '192.0.2.2:24704 192.0.2.3:24704' ]] || fail "invites with IPv6 off"
joins farm.test:24704
"${on_far[@]}" "$bin/muster-server" status localhost:24704 >/dev/null || fail "localhost"
is_refused '[::1]' "IPv6 is switched off" || fail "an IPv6 address with IPv6 off"
await finds '"Off" at 192.0.2.'
