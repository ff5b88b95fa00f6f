/* A stack of pages. They read a view, edit the preferences, and return a request. */
#pragma once

#include "base/tick.h"
#include "menu/host_status.h"
#include "menu/scenario_list.h"
#include "menu/server_list.h"
#include "profile/best_times.h"
#include "profile/replays.h"
#include "protocol/room_command.h"
#include "session/connection.h"
#include "session/game_state.h"
#include "ui/widgets.h"

enum { MENU_DEPTH = 8, MENU_MAX_STATES = 32, PASSWORD_FIELD_SIZE = 128 };

/* What the menu is told of the world outside it. */
typedef struct MenuView {
    ScenarioList scenarios;
    ReplayList replays;
    ServerList servers;
    RoomList rooms;
    DailyRecord daily;
    const char *copied; /* the text of the last MENU_COPY, if that worked */
    Seconds copied_at;  /* on the widgets' clock */
    bool has_searched, can_serve_page;
    bool is_in_browser;   /* which cannot host, search or quit */
    bool has_page_server; /* the page came from a game's server */

    /* Of the match that is starting, or going on. */
    char status[SERVER_ADDRESS_SIZE + 64];
    XdgPath recording; /* may be empty */
    bool can_restart, is_round_held, is_hosting, is_plain, drives;
    const HostStatus *host; /* NULL if alone, or on a server that sends no roster */
    const GameState *game;  /* NULL unless the match is on a server */
    int own_id;             /* in its roster */
} MenuView;

/* What the player asks for. app/frontend.c and app/app.c carry it out. */
typedef enum MenuAction {
    MENU_NONE,
    MENU_REFRESH,  /* reads the scenarios and the replays again */
    MENU_SEARCH,   /* the LAN */
    MENU_COPY,     /* `text`, to the clipboard */
    MENU_MY_FARMS, /* opens that page, which client/editor has */
    MENU_IMPORT,   /* a farm, from the clipboard or a file */
    MENU_EXPORT,   /* the farm that is shown, as a download */
    MENU_COMMAND,  /* for the room */
    MENU_SAY,      /* `text`, in the chat */
    MENU_MUTE,     /* the player whose name is `text`; or unmute them */
    MENU_LEAVE,
    MENU_QUIT, /* in a browser, back to the page's form, which joins its server */
    /* The rest start a match. */
    MENU_PLAY,   /* the game that the preferences describe */
    MENU_TRY,    /* `text` is a farm's link or path, to play alone with `bots` */
    MENU_HOST,   /* the same, at `port` */
    MENU_JOIN,   /* `text` is an address or an invite */
    MENU_LIST,   /* the rooms at `text`; with none, on the latest server */
    MENU_ROOM,   /* joins `room` on the latest server */
    MENU_AGAIN,  /* the latest of those six, with `password` if that is set */
    MENU_WATCH,  /* the same, as a spectator */
    MENU_REPLAY, /* `text` is a recording's path */
} MenuAction;

/* Its text is borrowed from a page's state, or from the view. */
typedef struct MenuRequest {
    MenuAction action;
    const char *text, *password;
    int port, bots;
    bool spectates, maps_port, serves_page;
    RoomCommand command;
    RoomCode room;
    bool is_confirmed; /* it is the answer to a question */
} MenuRequest;

typedef struct Menu Menu;

/* Draws the page, and takes a frame of input. */
typedef void Page(Menu *menu);

struct Menu {
    const MenuView *view;
    Preferences *preferences;
    struct Editor *editor;
    Widgets widgets;
    MenuRequest request;                     /* of this frame */
    Error notice;                            /* shown until the page changes */
    char result_line[sizeof(BestTime)];      /* for the clipboard */
    float footer_height, last_footer_height; /* of a card: in this run of the page, and the last */

    /* Only menu.c writes these. */
    struct {
        Page *page;
        int focus;
        float scroll_offset;
    } stack[MENU_DEPTH];
    int depth;         /* 0 while it is closed */
    bool is_new;       /* the top page has yet to be drawn */
    Seconds opened_at; /* on the widgets' clock */
    struct {
        Page *page;
        void *state;
    } states[MENU_MAX_STATES];
};

/* It starts zeroed and closed; set `view` and `preferences`. */
void menu_free(Menu *menu);

/* One frame, while it is open. */
MenuRequest menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt);

void menu_open(Menu *menu, Page *page);

/* For a page that comes up by itself while the player may be driving. */
void menu_interrupt(Menu *menu, Page *page);

void menu_back(Menu *menu);
void menu_close(Menu *menu);

/* Of a page that has just been opened or returned to. Widgets count from 0. */
void menu_focus(Menu *menu, int widget);

static inline bool menu_is_at(const Menu *menu, Page *page)
{
    return menu->depth > 0 && menu->stack[menu->depth - 1].page == page;
}

/* Whether it is open, perhaps under others. */
bool menu_has(const Menu *menu, Page *page);

/* In the first frame that a page is showing, or showing again. */
static inline bool menu_has_just_opened(const Menu *menu)
{
    return menu->opened_at == menu->widgets.now;
}

/* A page's own state. It starts zeroed, and lasts as long as the menu. */
#define MENU_STATE(menu, page, type) ((type *)menu_state((menu), (page), sizeof(type)))
void *menu_state(Menu *menu, Page *page, size_t size);
