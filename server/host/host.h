/* Serves one game over a transport: admits players, applies their input to the game, and replicates
 * it to each of them. It reads no clock and never blocks. */
#pragma once

#include "host/host_settings.h"
#include "net/transport.h"
#include "protocol/status.h"
#include "replication/reliable_state.h"

typedef struct Host Host;

/* `name` is valid until the host next runs. */
typedef struct PlayerStats {
    int id; /* of the slot, from 1 */
    const char *name;
    bool is_away;
    Address address;
    PeerProtocol protocol;
    int excavator; /* -1 for a spectator */
    Tribe tribe;
    int score;

    /* All zero for a player who is away. */
    Seconds connected_for, round_trip;
    double loss; /* a fraction of snapshots */
    double kbit;
    int sheep_tracked;
} PlayerStats;

/* The game and the transport must outlive the host. */
Host *host_create(Game *game, Transport *transport, const HostSettings *settings);
void host_destroy(Host *host);

/* No player is dropped by new settings, unless banned. */
void host_configure(Host *host, const HostSettings *settings, Seconds now);

/* Handles incoming packets and timeouts. */
void host_receive(Host *host, Seconds now);

/* Steps the game once, and sends the result. The two halves may be called apart, to time them. */
void host_tick(Host *host, Seconds now);
void host_step(Host *host);
void host_send(Host *host, Seconds now);

/* Disconnects everyone, and refuses later connections. */
void host_close(Host *host, Seconds now);

/* True with no bot and no player, not even one who may reconnect. */
bool host_is_empty(const Host *host);

/* Counts connected players and spectators. */
int host_player_count(const Host *host);

/* Lists every taken slot, and returns how many. */
int host_players(const Host *host, PlayerStats stats[HOST_MAX_PLAYERS], Seconds now);

/* How many connections have ended for this reason before they joined. */
int64_t host_refusal_count(const Host *host, DisconnectReason reason);

void host_kick(Host *host, int id, Seconds now);
void host_enforce_bans(Host *host, Seconds now);
void host_say(Host *host, const char *text);

/* Whether the next tick would start a new round. */
bool host_round_is_due(const Host *host);

/* If `game` is not the current game, it replaces it, and takes over its players and bots. */
void host_start_round(Host *host, Game *game);

/* Updates it first. */
const ReliableState *host_reliable_state(Host *host);

ServerStatus host_status(const Host *host);

/* False if the query gets no response. */
bool host_answer_status(Host *host, Address from, Bytes request, Wire *response, Seconds now);
