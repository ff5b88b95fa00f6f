/* What the menu's pages share: the page stack, and what has been typed or found. */
#pragma once

#include "base/tick.h"
#include "menu/scenario_list.h"
#include "menu/server_list.h"
#include "profile/preferences.h"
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
    PAGE_ENDED,   /* says why the game ended */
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
    MENU_QUIT, /* in a browser, back to the page's form, which joins its server */
} MenuAction;

typedef struct Menu {
    /* For the caller to set. */
    Preferences *preferences;
    ScenarioList scenarios;
    ServerList servers;
    bool has_searched, can_restart;
    bool is_in_browser;                    /* which cannot host, search or quit */
    bool has_page_server;                  /* the page came from a game's server */
    char status[SERVER_ADDRESS_SIZE + 64]; /* of the game that is starting, or going on */
    Error notice;                          /* the last error */

    /* What has been typed. */
    char address[SERVER_ADDRESS_SIZE], port[8];
    char join_password[PASSWORD_FIELD_SIZE], host_password[PASSWORD_FIELD_SIZE];

    Widgets widgets;
    Page page_stack[MENU_DEPTH];
    int focuses[MENU_DEPTH];
    int depth;        /* 0 while it is closed */
    int rebinding;    /* the widget, from 1, that the next press rebinds; or 0 */
    Page next;        /* a page sets this to open another */
    int first_listed; /* of the servers found */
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

/* The one that the preferences name. */
static inline const ScenarioSummary *menu_scenario(const Menu *menu)
{
    return &menu->scenarios
                .items[scenario_list_find(&menu->scenarios, menu->preferences->scenario)];
}
