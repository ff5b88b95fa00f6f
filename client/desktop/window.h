/* What the desktop's main loop needs of the window beyond platform.h. */
#pragma once

#include <stdbool.h>

/* Call before opening the window. Its WindowDef is then in the desktop's scaled units, and is
 * raised to the minimum size. Otherwise it is in pixels, and may be smaller. */
void window_follow_desktop_scale(void);

/* Does the part of the next platform_poll_input that waits for the display server. */
void window_read_events(void);

/* While it is stalled, platform.h shows a hidden window with no input, and makes no call to GLFW.
 * Another thread may then run frames while this one is in window_read_events or platform_present.
 */
void window_set_stalled(bool is_stalled);
