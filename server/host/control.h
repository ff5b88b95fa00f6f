/* What the owner of a running host can see and change. */
#pragma once

#include "host/host.h"
#include "replication/reliable_state.h"

/* Its text is valid until the host next runs. */
typedef struct PlayerStats {
    int id; /* of the seat, from 1 */
    const char *name;
    bool is_away;
    Address address;
    int excavator; /* -1 for a spectator */
    Tribe tribe;
    int score;

    /* All zero for a player who is away. */
    Seconds connected_for, round_trip;
    double loss; /* a share of snapshots */
    double kbit;
    int sheep_tracked;
} PlayerStats;

/* Everyone who has a seat. Returns how many. */
int host_players(const Host *host, PlayerStats reports[HOST_MAX_PLAYERS], Seconds now);

/* Those who are connected, with the spectators. */
int host_player_count(const Host *host);

/* Takes up new settings. Nobody loses a seat by them, unless banned. */
void host_configure(Host *host, const HostSettings *settings, Seconds now);

/* Removes whoever the settings' bans now cover. */
void host_enforce_bans(Host *host, Seconds now);

void host_kick(Host *host, int id, Seconds now);

/* A line of chat from the server itself. */
void host_say(Host *host, const char *text);

/* Whether the next tick would start a new round. */
bool host_round_is_due(const Host *host);

/* Starts a new round, in `game`. If that is not the host's own, which it then stops using, the
 * players and bots move over to it. */
void host_start_round(Host *host, Game *game);

/* The news as it now stands. */
const ReliableState *host_reliable_state(Host *host);
