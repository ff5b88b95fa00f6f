/* What the client needs from the system that it runs on. client/desktop and client/web each
 * define these functions, and the linker chooses. */
#pragma once

#include "input/input_state.h"
#include "menu/host_status.h"
#include "menu/server_list.h"
#include "net/transport.h"
#include "world/world_options.h"

typedef struct WindowDef {
    int width, height;
    bool is_fullscreen, is_hidden;
    bool disables_vsync;
} WindowDef;

typedef struct WindowState {
    InputState input;
    Vec2 pixels;          /* the framebuffer's size */
    int width, height;    /* when not full screen; on a HiDPI screen, fewer than its pixels */
    bool is_visible;      /* false while it is minimised, hidden, or has no area */
    float min_ui_scale;   /* pixels per canvas unit, below which text is too small; or 0 */
    bool awaits_gesture;  /* a browser allows sound only after a key, click or tap */
    bool reduces_motion;  /* the browser asks for less animation */
    Seconds frame_period; /* of the fastest screen */
} WindowState;

/* Opens the one window, with a current OpenGL context. Close it even after a failure. */
bool platform_open_window(const WindowDef *def, Error *error);
void platform_close_window(void);
const WindowState *platform_window(void);

/* Reads events and starts the input's frame. False each time the player asks to close the window.
 */
bool platform_poll_input(bool is_typing, Seconds now);
void platform_set_fullscreen(bool is_fullscreen);
void platform_present(void);

/* To the clipboard, in the frame of the press that asked for it. False if it is not there. */
bool platform_copy_text(const char *text);

/* A farm from outside. The desktop returns the clipboard's text. A page returns NULL, asks for a
 * file, and passes that to app_open_farm. */
const char *platform_ask_for_farm(void);

/* Hands the player a file, as a download. Only a page offers to. */
void platform_save_file(const char *name, const char *text);

/* It has no width if the text is empty or too long. */
void platform_make_qr_code(QrCode *code, const char *text);

/* A FontFallback, by the system's fonts. */
float platform_draw_glyph(uint32_t character, int pixels, uint8_t *square, int side);

/* A KeyLabeller. */
const char *platform_key_label(Button key);

/* A transport to an address or an invite, which the caller destroys. It never blocks. */
ExitStatus platform_connect(const char *address, Transport **transport, Error *error);

/* Returns early when a packet arrives. */
void platform_wait(const Transport *transport, Seconds timeout);

/* The muster-server that a player starts, to host for others. It never outlives the client. */
typedef struct HostedServer HostedServer;

typedef struct HostedServerDef {
    const WorldOptions *world; /* its scenario, sheep, bots and skill */
    int port;
    const char *name, *password, *owner_token;
    const char *record;          /* a new file; empty for none */
    bool maps_port, serves_page; /* as --map-port and --web */
} HostedServerDef;

/* NULL on failure. */
HostedServer *platform_start_server(const HostedServerDef *def, Error *error);
void platform_stop_server(HostedServer *server);

/* Sets a NULL `*transport` once the server listens, and keeps the links in `status` up to date. Any
 * result but EXIT_DONE means that it has ended. */
ExitStatus platform_poll_server(HostedServer *server, Transport **transport, HostStatus *status,
                                Error *error);

/* Starts a search, then adds to the list while `list->is_searching`. */
bool platform_search_lan(ServerList *list, Error *error);
void platform_poll_lan(ServerList *list, Seconds now);
