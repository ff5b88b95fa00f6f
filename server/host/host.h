/* Serves one game over a transport: lets players in, feeds their controls to the game, and sends
 * each what it should see. It reads no clock and never blocks. */
#pragma once

#include "game/game.h"
#include "host/bans.h"
#include "net/transport.h"

enum { HOST_MAX_PLAYERS = 128, HOST_MIN_RATE = 32, HOST_MAX_RATE = 100000 };

typedef struct HostSettings {
    const char *name;
    const char *password; /* NULL for none */
    const char *motd;     /* told to each newcomer; NULL for none */
    const Bans *bans;     /* must outlive the host; NULL for none */
    int max_players;
    int max_per_address; /* loopback has no such limit */
    int rate_kbit;       /* to each client */
} HostSettings;

static inline HostSettings host_default_settings(void)
{
    return (HostSettings){
        .name = "Muster", .max_players = 16, .max_per_address = 8, .rate_kbit = 256};
}

typedef struct Host Host;

/* The game and the transport must outlive the host. */
Host *host_create(Game *game, Transport *transport, const HostSettings *settings);
void host_destroy(Host *host);

/* Handles what has arrived, and drops whoever has been silent too long. */
void host_receive(Host *host, Seconds now);

/* With no bot and no player, not even one who may come back, there is nobody to step the world for.
 */
bool host_is_empty(const Host *host);

/* Steps the game once, and sends the result. */
void host_tick(Host *host, Seconds now);

/* Tells everyone that the server is closing, and turns away whoever comes later. */
void host_close(Host *host, Seconds now);
