/* The real App, on a platform with no window, no OpenGL and no sockets. Any address that it joins,
 * and any game that it hosts, is a room in this process. Its files are in the scratch folder.
 *
 * Matches run in real time. The menu's clock goes by `dt`, so a pause in a menu costs nothing. */
#pragma once

#include "app/app.h"
#include "input/touch.h"
#include "menu/pages.h"
#include "os/clock.h"
#include "room_table/room_router.h"
#include "support/fake_input.h"
#include "support/programs.h"

typedef struct AppHarness {
    App *app;
    ClientOptions options;
    WindowState window;
    Touch touch;
    bool is_closing, refuses_copy;
    char clipboard[16384]; /* also takes a download */
    Day today;
    Menu *menu;                /* NULL until it has been drawn */
    Room *far_room, *own_room; /* NULL until it is joined, or while nothing is hosted */
    HostSettings far_settings;
    RoomLimits far_limits; /* it has no rooms unless this is set before the first join */
    RoomTable *far_rooms;
} AppHarness;

extern AppHarness harness;

/* A test's set-up and tear-down. Each starts at the title page, with no files. */
int harness_open(void **state);
int harness_close(void **state);

/* Destroys the app, and starts another on the same files. */
void harness_reload(void);

/* A path under the player's folders, such as "data/muster/replays". */
ScratchPath harness_path(const char *name);
void harness_write(const char *name, const char *contents);

/* Adds a farm called "Stroll" to the player's scenarios, and one after it called "Walk". Each is
 * won by driving forward for a second. */
void harness_add_short_farms(void);

/* Another player on the far server, who has joined when this returns. The harness owns it. */
Session *harness_add_guest(const char *name, RoomCode room);

void harness_set_size(Vec2 pixels, bool is_phone);
void harness_frame(float dt);

/* Runs frames until the input has been read, and then lets that much time pass for the menu. */
void harness_wait(float seconds);

/* Whether the last frame drew text that holds this. */
bool harness_shows(const char *text);

/* Pauses, then clicks on exactly that text, or taps the button. */
void harness_click(const char *label);
void harness_tap(Button button);

/* Turns the wheel over the page's list. */
void harness_scroll(float notches);

static inline bool harness_is_at(Page *page)
{
    return !app_shows_hud(harness.app) && harness.menu && menu_is_at(harness.menu, page);
}

/* The limit only catches a hang. */
#define HARNESS_UNTIL(condition)                                    \
    for (const Seconds limit = clock_now() + 60; !(condition);) {   \
        CHECK(clock_now() < limit, "it never came to " #condition); \
        clock_sleep(0.01);                                          \
        harness_frame(0.02F);                                       \
    }
