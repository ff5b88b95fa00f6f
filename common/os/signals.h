/* Lets a main loop end cleanly on SIGINT or SIGTERM. */
#pragma once

#include <stdbool.h>

/* Also turns a closed pipe or a file size limit from a fatal signal into a write error. */
void stop_on_signals(void);

bool stop_requested(void);

/* Makes SIGHUP a request to reload, where it would have ended the process. */
void stop_reload_on_hangup(void);

/* True once for each run of such requests. */
bool stop_take_reload(void);
