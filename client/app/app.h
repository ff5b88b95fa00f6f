/* The graphical client, a frame at a time. The platform's main() owns the clock and the loop. */
#pragma once

#include "app/client_options.h"
#include "app/graphics.h"
#include "app/match.h"
#include "ui/widgets.h"

typedef struct App App;

typedef struct AppExit {
    bool is_done;
    ExitStatus status;
    Error failure; /* empty, or still to be reported */
} AppExit;

/* Loads files, and starts the match that the options ask for. It opens no window, so a bad call is
 * refused even with no display. The options must outlive it. Failure is in app_exit. */
App *app_create(const ClientOptions *options, Seconds now);
void app_destroy(App *app);

/* Call it until it is false before opening the window, which can take longer than the timeout for
 * a server's first answer. */
bool app_is_connecting(App *app, Seconds now);
void app_open_window(App *app);

/* After the OpenGL context is lost. The window must stay hidden until it is opened again. */
void app_lose_graphics(App *app);

/* Reads input and the network, and draws unless the window is hidden. True if it drew a match. The
 * caller presents the frame. */
bool app_frame(App *app, Seconds now, float dt);
void app_save_screenshot(App *app, const char *path);

/* For a touch screen: whether the stick and buttons are showing, and the field being typed in,
 * whose text is NULL if there is none. The caller may replace the text with plain text. */
bool app_shows_hud(const App *app);
TextField app_text_field(App *app);

bool app_shows_lobby(const App *app);

/* Ends any match. Plays a farm's link, edits one of the player's files, or adds a foreign file to
 * them. The screen says why one does not open. */
void app_open_farm(App *app, const char *source, bool is_foreign);

/* What app_open_farm would need to return to the farm that is open. Empty if none is. */
const char *app_farm_source(const App *app);

void app_quit(App *app);
void app_end_match(App *app);
const AppExit *app_exit(const App *app);
const Graphics *app_graphics(const App *app);
const Match *app_match(const App *app); /* NULL in the menus */
Profile *app_profile(App *app);
