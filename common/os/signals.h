/* Lets a main loop end cleanly on SIGINT or SIGTERM. */
#pragma once

#include <stdbool.h>

/* Also turns a closed pipe or a file size limit from a fatal signal into a write error. */
void signals_catch_stop(void);

bool signals_stop_requested(void);

/* Makes SIGHUP a reload request. */
void signals_catch_reload(void);

/* Whether SIGHUP has arrived since the last call. */
bool signals_take_reload(void);
