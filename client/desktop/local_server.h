/* The muster-server that a player starts, to play alone or to host. It is found beside this
 * program, and never outlives it. */
#pragma once

#include "net/address.h"
#include "os/subprocess.h"
#include "world/world_options.h"

#define PASSWORD_VARIABLE "MUSTER_PASSWORD"

typedef struct LocalServerDef {
    const WorldOptions *world;
    int port; /* to host on, at every address; 0 to play alone, on loopback */
    const char *name, *password;
} LocalServerDef;

bool local_server_start(Subprocess *server, const LocalServerDef *def, Error *error);

/* Where to dial it. False until it has said that it is listening. */
bool local_server_address(const Subprocess *server, Address *address);

/* Why it has ended, in its own last words, and the status to pass on. */
ExitStatus local_server_explain(const Subprocess *server, Error *error);

/* An address of this machine that others on its network could dial; else loopback. */
Address local_server_public_address(uint16_t port);
