/* The menus. They edit the preferences, and say what the player wishes; they start nothing. */
#pragma once

#include "menu/scenario_list.h"
#include "profile/preferences.h"
#include "udp/server_query.h"
#include "ui/widgets.h"

enum { MENU_DEPTH = 4, PASSWORD_FIELD_SIZE = 128 };

typedef enum Page {
    PAGE_TITLE,
    PAGE_GAME,
    PAGE_HOST,
    PAGE_JOIN,
    PAGE_SETTINGS,
    PAGE_KEYS,
    PAGE_IN_GAME,
    PAGE_WAITING, /* for a game to start */
    PAGE_ENDED,   /* says why it did */
} Page;

typedef enum MenuAction {
    MENU_NONE,
    MENU_PLAY,
    MENU_HOST,
    MENU_JOIN,
    MENU_WATCH,
    MENU_SEARCH,
    MENU_RESTART,
    MENU_LEAVE,
    MENU_QUIT,
} MenuAction;

typedef struct Menu {
    /* For the caller to set. */
    Preferences *preferences;
    const ServerQuery *search; /* NULL until the player has asked for one */
    bool is_searching;
    bool can_restart;
    char status[SERVER_ADDRESS_SIZE + 64]; /* of the game that is starting, or going on */
    Error notice;                          /* what last went wrong */

    /* What has been typed. */
    char address[SERVER_ADDRESS_SIZE], port[8];
    char join_password[PASSWORD_FIELD_SIZE], host_password[PASSWORD_FIELD_SIZE];

    ScenarioList scenario_list;
    Widgets widgets;
    Page page_stack[MENU_DEPTH];
    int focuses[MENU_DEPTH];
    int depth;       /* 0 while it is closed */
    int awaited;     /* the widget, from 1, whose binding the next press is for; or 0 */
    Page next;       /* a page sets this to open another */
    int first_found; /* of the servers listed */
    Seconds time, opened_at;
} Menu;

/* It starts closed. */
void menu_init(Menu *menu, Preferences *preferences);

/* On top of the page that is showing. */
void menu_open(Menu *menu, Page page);
void menu_back(Menu *menu);
void menu_close(Menu *menu);

static inline bool menu_is_at(const Menu *menu, Page page)
{
    return menu->depth > 0 && menu->page_stack[menu->depth - 1] == page;
}

/* One frame, while it is open. */
MenuAction menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt);
