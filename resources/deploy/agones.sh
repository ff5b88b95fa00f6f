#!/usr/bin/env bash
# Runs muster-server with these arguments, and reports its state to the Agones sidecar.
#
#   AGONES_SDK_HTTP_PORT  the sidecar's port, which Agones sets (9358)
#   MUSTER_IDLE_SECONDS   how long a match may be empty before it ends (120)
#   MUSTER_SEAT_SECONDS   how long an allocation's seat is kept for its player (30)
#   MUSTER_SERVER         the program (muster-server)
set -uo pipefail

server=${MUSTER_SERVER:-muster-server}
sidecar=http://127.0.0.1:${AGONES_SDK_HTTP_PORT:-9358}
idle_limit=${MUSTER_IDLE_SECONDS:-120}
seat_limit=${MUSTER_SEAT_SECONDS:-30}
period=2 # well inside the Fleet's health.periodSeconds

log() {
    echo "$(date -u +%Y-%m-%dT%H:%M:%SZ) $1 agones: $2" >&2
}

# call METHOD PATH [BODY]. The main loop retries a failed call in its next period.
call() {
    curl --silent --fail --noproxy '*' --max-time 1 --request "$1" \
        --header 'Content-Type: application/json' ${3:+--data "$3"} "$sidecar$2"
}

is_ready=false
has_begun=false # allocated, or joined by someone who knew the address
busy_at=$SECONDS
counted=    # the counter as last sent
counted_at=0
known=0     # the count that the sidecar last had
present=0   # the players at the last report
reserved=() # when each seat that is still empty was allocated, oldest first

# update_counter PLAYERS MAX_PLAYERS. An allocation adds 1 to the count. That seat stays in it until
# someone joins, or for seat_limit.
update_counter() {
    local players=$1 capacity=$2 seen count counter
    seen=$(call GET /v1beta1/counters/players | jq -r '.count // 0' 2>/dev/null)
    if [[ $seen =~ ^[0-9]+$ ]]; then
        ((seen == known)) || counted=
        for (( ; known < seen; known++)); do
            reserved+=("$SECONDS")
            busy_at=$SECONDS
        done
        known=$seen
    elif ((SECONDS - counted_at >= seat_limit)); then
        counted= # it cannot be read, and may have changed
    fi
    if ((players > present)); then
        reserved=("${reserved[@]:players - present}")
    fi
    present=$players
    while ((${#reserved[@]} > 0)) && ((SECONDS - reserved[0] >= seat_limit)); do
        reserved=("${reserved[@]:1}")
    done

    # Lowering max_players disconnects nobody, and Agones refuses a count above the capacity.
    count=$((players + ${#reserved[@]}))
    counter="{\"count\":\"$count\",\"capacity\":\"$((count > capacity ? count : capacity))\"}"
    if [[ $counter != "$counted" ]] && call PATCH /v1beta1/counters/players "$counter" >/dev/null; then
        counted=$counter
        counted_at=$SECONDS
        known=$count
    fi
}

# report STATUS_JSON. Updates the sidecar, and fails once the match has been empty for too long.
report() {
    local players
    call POST /health '{}' >/dev/null
    if ! $is_ready && call POST /ready '{}' >/dev/null; then
        is_ready=true
        log info "ready"
    fi

    players=$(jq .players <<<"$1")
    update_counter "$players" "$(jq .max_players <<<"$1")"
    if ((players > 0)) || ! $has_begun; then
        busy_at=$SECONDS
    fi
    if ! $has_begun && $is_ready; then
        if [[ $(call GET /gameserver | jq -r .status.state) == Allocated ]]; then
            has_begun=true
        elif ((players > 0)) && call POST /allocate '{}' >/dev/null; then
            has_begun=true # or a scale-down could delete it with players on it
        fi
    fi
    ! $has_begun || ((players > 0 || SECONDS - busy_at < idle_limit))
}

for setting in "MUSTER_IDLE_SECONDS=$idle_limit" "MUSTER_SEAT_SECONDS=$seat_limit"; do
    if [[ ! ${setting#*=} =~ ^[1-9][0-9]*$ ]]; then
        log error "${setting%%=*} is '${setting#*=}', not a whole number above 0"
        exit 2
    fi
done

exec 3< <(exec "$server" "$@")
pid=$!
trap 'kill -TERM "$pid" 2>/dev/null' TERM INT
trap 'kill -HUP "$pid" 2>/dev/null' HUP

IFS= read -r line <&3 && echo "$line"
cat <&3 &
copier=$! # it ends when the server does
address=${line#listening on }

while kill -0 "$copier" 2>/dev/null; do
    # Health is reported only while the game itself answers.
    if status=$("$server" status "${address/#0.0.0.0/127.0.0.1}" --json 2>/dev/null) && ! report "$status"; then
        log info "the match has been empty for $idle_limit s"
        kill -TERM "$pid"
        wait "$copier"
    fi
    sleep "$period" &
    wait -n "$!" "$copier" 2>/dev/null
done

wait "$pid"
result=$?
# After a crash, the exit status alone makes Agones mark it unhealthy and replace it.
for _ in 1 2 3 4 5; do
    if ((result != 0)) || call POST /shutdown '{}' >/dev/null; then
        break
    fi
    sleep 1
done
exit "$result"
