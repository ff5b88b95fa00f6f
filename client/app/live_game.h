/* One stay on a server, another's or the player's own, from starting it to saying goodbye. */
#pragma once

#include "desktop/local_server.h"
#include "input/control_sampler.h"
#include "session/session.h"

typedef struct LiveGameDef {
    const char *address; /* NULL to start a server with the next two */
    const WorldOptions *world;
    int port;
    const char *name, *password;
    bool spectates;
} LiveGameDef;

typedef struct LiveGame {
    Session *session;  /* NULL until there is a server to dial */
    WorldView view;    /* with the player's machine as predicted */
    ExitStatus status; /* EXIT_DONE until it has ended */
    Error ending;
    Address server_address;

    Subprocess server;
    Transport *transport;
    char *address, *name, *password;
    bool spectates;
    int viewed_generation; /* the view is of this map */
    Seconds started_at, now;
} LiveGame;

/* It copies the text. Looking up a host's name may block. Failure is in the status. */
LiveGame *live_game_start(const LiveGameDef *def, Seconds now);

/* Takes a moment, if need be, to see the goodbye delivered. */
void live_game_end(LiveGame *live_game);

/* Call it every frame, whether or not anything is drawn. */
void live_game_receive(LiveGame *live_game, Seconds now);
void live_game_send(LiveGame *live_game, ControlSampler *sampler, PlayerInput player_input,
                    Seconds now);

/* Brings the view up to now. False until there is a whole world to show. */
bool live_game_update_view(LiveGame *live_game, Controls controls, Seconds now);

static inline bool live_game_is_own(const LiveGame *live_game)
{
    return live_game->server.pid > 0;
}
