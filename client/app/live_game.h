/* One connection to a server, and the local server if the player started one. */
#pragma once

#include "app/platform.h"
#include "app/roster_notices.h"
#include "app/server_trust.h"
#include "input/control_sampler.h"
#include "session/session.h"

typedef struct LiveGameDef {
    const char *address; /* NULL to start a local server with the next two */
    const WorldOptions *world;
    int port;
    const char *name, *password;
    bool spectates;
    const char *record; /* where the local server records; empty for nowhere */
    bool waits_for_start, maps_port, serves_page; /* as in LocalServerDef */
    Consent consent;                              /* for someone else's server */
} LiveGameDef;

typedef struct LiveGame {
    Session *session;    /* NULL until there is a server to connect to */
    LocalServer *server; /* NULL on someone else's */
    WorldView view;      /* with the player's excavator as predicted */
    ExitStatus status;   /* EXIT_DONE until it has ended */
    Error error;
    char *address; /* never with an invite's key */
    ServerTrust trust;
    HostStatus host; /* on someone else's server, only the roster */

    Transport *transport;
    char *name, *password;
    bool spectates, is_hosted;
    RosterNotices notices;
    int driver_count;      /* in the last frame */
    int viewed_generation; /* the level that the view is of */
    Seconds now;
} LiveGame;

/* Copies the text. Failure is in the status. */
LiveGame *live_game_start(const LiveGameDef *def, Seconds now);

/* Waits up to 0.3 s for the server to acknowledge the disconnect. */
void live_game_end(LiveGame *game);

/* Call it every frame, whether or not anything is drawn. */
void live_game_receive(LiveGame *game, Seconds now);
void live_game_send(LiveGame *game, ControlSampler *sampler, PlayerInput input, Seconds now);

/* False until there is a whole world to show. */
bool live_game_update_view(LiveGame *game, Controls controls, Seconds now);
