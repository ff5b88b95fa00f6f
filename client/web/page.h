/* What the page's script calls. Text is copied. */
#pragma once

#include <emscripten/emscripten.h>
#include <stdbool.h>

/* page/main.js has the same numbers. */
typedef enum PageStart {
    START_MENU,
    START_ALONE,
    START_JOIN,
    START_WATCH,
    START_RESUME,
    START_ROOMS
} PageStart;

/* Once, before the first start. `server` is the "HOST:PORT" to show, and `url` its WebSocket; both
 * are empty on a static site. */
EMSCRIPTEN_KEEPALIVE void page_init(const char *server, const char *url, bool has_touch_screen);

/* The name in the player's settings. */
EMSCRIPTEN_KEEPALIVE const char *page_saved_name(void);

/* An empty name is the saved one. Another is saved if the player typed it, as against a link.
 * `room` is as the address bar has it, and empty for the server's own game. */
EMSCRIPTEN_KEEPALIVE void page_start(PageStart start, const char *name, const char *password,
                                     const char *room, bool is_from_form);

/* After page_start. As app_open_farm. */
EMSCRIPTEN_KEEPALIVE void page_open_farm(const char *source, bool is_foreign);

/* Saves the settings. A page that is hidden may never run again, so it also writes down its seat,
 * for START_RESUME. One that is shown forgets it, so that a copy of the tab cannot take it. */
EMSCRIPTEN_KEEPALIVE void page_save(bool is_hidden);

/* The field of browser_edit_text has changed, or is finished with. */
EMSCRIPTEN_KEEPALIVE void page_set_text(const char *text);
EMSCRIPTEN_KEEPALIVE void page_end_text(bool is_accepted);

/* The player or the browser has entered or left full screen. */
EMSCRIPTEN_KEEPALIVE void page_note_fullscreen(bool is_fullscreen);
