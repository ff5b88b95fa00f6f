/* A running server: the host, and around it the settings, bans, rotation, admin socket, recording
 * and trace. The caller owns the clock and the loop. */
#pragma once

#include "admin/unix_socket.h"
#include "service/config.h"
#include "service/game_trace.h"
#include "service/metrics.h"
#include "service/recorder.h"

typedef struct Service {
    int argc;
    char **argv;
    Config *config;
    Bans bans;
    int next_in_playlist;
    bool is_world_stale; /* the settings now describe another game than this */
    bool is_stopping;

    Game *game;
    Address address;
    Transport *transport;
    Host *host;
    AdminSocket *admin; /* this and the next two may be NULL */
    Recorder *recorder;
    TraceCsv *trace;
    Metrics metrics;
} Service;

/* The flags must have passed config_check_flags. Close it even after a failure. */
ExitStatus service_open(Service *service, int argc, char **argv, Error *error);
void service_close(Service *service);

/* Handles packets and admin calls. */
void service_receive(Service *service, Seconds now);

/* With nobody to step the world for, no tick is needed. */
bool service_idle(Service *service);

void service_tick(Service *service, Seconds now);

/* Records and traces the present tick. False if the trace cannot be written. */
bool service_record_tick(Service *service, Seconds now, Error *error);

/* Reads the settings, the password and the bans again. On failure nothing has changed. */
bool service_reload(Service *service, Seconds now, Error *error);

/* Starts a round of this scenario, just as its file has it. On failure the old round goes on. */
bool service_play(Service *service, const char *scenario, Error *error);

/* Starts the round again, or if the settings have changed the world, starts on that. */
void service_restart(Service *service);
