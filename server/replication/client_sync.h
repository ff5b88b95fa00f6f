/* Shares one guest's budget between the news and the snapshot, and sends both. */
#pragma once

#include "host/client_table.h"

/* Once a tick, for a seated guest. */
void outbox_send(Host *host, Guest *guest, Seconds now);
