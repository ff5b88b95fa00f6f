/* platform.h in the page: a host on the memory transport, to play alone. */
#pragma once

#include "base/tick.h"

/* The time for the next platform_poll_server, which runs the ticks that are due. */
void local_server_set_time(Seconds now);
