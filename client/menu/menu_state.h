/* What the menu's pages share: the page stack, and what has been typed or found. */
#pragma once

#include "base/tick.h"
#include "hud/hud_context.h"
#include "menu/host_status.h"
#include "menu/scenario_list.h"
#include "menu/server_list.h"
#include "profile/best_times.h"
#include "profile/preferences.h"
#include "profile/replays.h"
#include "ui/widgets.h"

enum { MENU_DEPTH = 8, PASSWORD_FIELD_SIZE = 128 };

typedef enum Page {
    PAGE_RESULTS,
    PAGE_TITLE,
    PAGE_GAME,
    PAGE_SETUP,
    PAGE_REPLAYS,
    PAGE_HOST,
    PAGE_JOIN,
    PAGE_SETTINGS,
    PAGE_KEYS,
    PAGE_IN_GAME,
    PAGE_WAITING, /* for a game to start */
    PAGE_QUESTION,
    PAGE_MAP,   /* changes that of a hosted game */
    PAGE_ENDED, /* says why the game ended */
} Page;

typedef enum MenuAction {
    MENU_NONE,
    MENU_PLAY,
    MENU_NEXT, /* plays the chosen scenario in place of the present game */
    MENU_REPLAY,
    MENU_HOST,
    MENU_JOIN,
    MENU_WATCH,
    MENU_RECONNECT, /* to the server last joined or watched */
    MENU_SEARCH,
    MENU_COPY,    /* see `copied` */
    MENU_COMMAND, /* for the hosted game's server; see `command` */
    MENU_RESTART,
    MENU_LEAVE,
    MENU_QUIT, /* in a browser, back to the page's form, which joins its server */
} MenuAction;

/* Of the match, while PAGE_RESULTS is open. */
typedef struct RoundResults {
    const HudContext *context;
    const Podium *podium;
    bool is_won;
} RoundResults;

typedef struct Question {
    const char *heading;
    Error text;
    const char *yes; /* the button's label */
    MenuAction action;
} Question;

typedef struct Menu {
    /* For the caller to set. */
    Preferences *preferences;
    ScenarioList scenarios;
    ReplayList replays;
    XdgPath replay; /* the one to watch: chosen, or being recorded; may be empty */
    RoundResults results;
    ServerList servers;
    bool has_searched, can_restart, can_reconnect, can_serve_page;
    bool is_in_browser;                    /* which cannot host, search or quit */
    bool has_page_server;                  /* the page came from a game's server */
    char status[SERVER_ADDRESS_SIZE + 64]; /* of the game that is starting, or going on */
    Error notice;                          /* the last error */
    const HostStatus *host;                /* NULL unless hosting */
    int own_id;                            /* in its roster */
    bool is_round_held;

    /* For the caller to read, with an action. */
    const char *copied;
    const char *command;
    char argument[SCENARIO_PATH_SIZE];

    /* What has been typed or chosen. */
    char address[INVITE_TEXT_SIZE], port[8];
    bool maps_port, serves_page;
    int chosen_map;
    char join_password[PASSWORD_FIELD_SIZE], host_password[PASSWORD_FIELD_SIZE];

    int group, first_tile; /* shown of the scenarios, or of the replays */
    Widgets widgets;
    Question question;
    Page page_stack[MENU_DEPTH];
    int focuses[MENU_DEPTH];
    int depth;        /* 0 while it is closed */
    int rebinding;    /* the widget, from 1, that the next press rebinds; or 0 */
    Page next;        /* a page sets this to open another */
    int first_listed; /* of the servers found, or the players */
    Seconds time, opened_at, copied_at;
} Menu;

/* It starts closed. */
void menu_init(Menu *menu, Preferences *preferences);

/* On top of the page that is showing. */
void menu_open(Menu *menu, Page page);
void menu_back(Menu *menu);
void menu_close(Menu *menu);

/* Opens a page that gives the question's action if the player agrees, and else goes back. */
void menu_ask(Menu *menu, const Question *question);

static inline bool menu_is_at(const Menu *menu, Page page)
{
    return menu->depth > 0 && menu->page_stack[menu->depth - 1] == page;
}

/* With its usual flock and its suggested bots, unless it is the one already chosen. */
void menu_choose_scenario(Menu *menu, const ScenarioSummary *summary);
int menu_suggested_bots(const Menu *menu);

/* The one that the preferences name. */
static inline const ScenarioSummary *menu_scenario(const Menu *menu)
{
    return &menu->scenarios
                .items[scenario_list_find(&menu->scenarios, menu->preferences->scenario)];
}
