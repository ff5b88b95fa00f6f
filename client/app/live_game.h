/* One stay on a server, another's or the player's own, from starting it to saying goodbye. */
#pragma once

#include "desktop/local_server.h"
#include "input/control_sampler.h"
#include "session/session.h"

typedef struct VisitDef {
    const char *address; /* NULL to start a server with the next two */
    const WorldOptions *world;
    int port;
    const char *name, *password;
    bool spectates;
} VisitDef;

typedef struct Visit {
    Session *session;  /* NULL until there is a server to dial */
    View view;         /* with the player's machine as predicted */
    ExitStatus status; /* EXIT_DONE until it has ended */
    Error ending;
    Address server_address;

    Child server;
    Transport *transport;
    char *address, *name, *password;
    bool spectates;
    int viewed_settings; /* the view is of this map */
    Seconds started_at, now;
} Visit;

/* It copies the text. Looking up a host's name may block. Failure is in the status. */
Visit *visit_start(const VisitDef *def, Seconds now);

/* Takes a moment, if need be, to see the goodbye delivered. */
void visit_end(Visit *visit);

/* Call it every frame, whether or not anything is drawn. */
void visit_receive(Visit *visit, Seconds now);
void visit_send(Visit *visit, Levers *levers, Intent intent, Seconds now);

/* Brings the view up to now. False until there is a whole world to show. */
bool visit_look(Visit *visit, Controls controls, Seconds now);

static inline bool visit_is_own(const Visit *visit)
{
    return visit->server.pid > 0;
}
