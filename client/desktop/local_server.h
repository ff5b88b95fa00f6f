/* The muster-server that a player starts, to play alone or to host. It is found beside this
 * program, and never outlives it. */
#pragma once

#include "net/address.h"
#include "os/subprocess.h"
#include "world/world_options.h"

#define PASSWORD_VARIABLE "MUSTER_PASSWORD"

typedef struct OwnServerDef {
    const WorldOptions *world;
    int port; /* to host on, at every address; 0 to play alone, on loopback */
    const char *name, *password;
} OwnServerDef;

bool own_server_start(Child *server, const OwnServerDef *def, Error *error);

/* Where to dial it. False until it has said that it is listening. */
bool own_server_address(const Child *server, Address *address);

/* Why it has ended, in its own last words, and the status to pass on. */
ExitStatus own_server_explain(const Child *server, Error *error);

/* An address of this machine that others on its network could dial; else loopback. */
Address own_server_public_address(uint16_t port);
