/* Keeps the game connected while the main thread waits for the display server, which may be
 * suspended, or slow to swap or to read the clipboard. After 0.1 s, a second thread runs the App's
 * frames as for a hidden window. */
#pragma once

#include "app/app.h"

/* Without a thread, the game runs unguarded. Stop it only after the match has ended: a local server
 * ends with the thread that started it. */
void stall_guard_start(App *app);
void stall_guard_stop(void);

/* Makes a call that may block, and that does not touch the App. If it is still blocked 5 s after
 * SIGINT or SIGTERM, the match is left and the program exits. */
void stall_guard_call(void (*call)(void));
