/* Shares one guest's budget between the news and the snapshot, and sends both. */
#pragma once

#include "host/client_table.h"

/* Once a tick, for a seated guest. */
void client_sync_send(Host *host, Client *client, Seconds now);
