/* The menus, the farm behind them, and what the player asks for in them. */
#pragma once

#include "app/match.h"
#include "menu/menu.h"
#include "scene/title_scene.h"

typedef struct Frontend {
    Menu menu;
    TitleScene *title_scene;
    MenuAction action;  /* held for a frame, so that the waiting page is drawn first */
    WorldOptions world; /* of the latest game on a local server */
    LiveGameDef join;   /* the latest game on someone else's */
    Consent asked_for;  /* by the question that is open */
    bool has_checked_page;
} Frontend;

typedef struct MenuRequest {
    MenuAction action;
    LiveGameDef game; /* for an action that starts one; it points into the frontend */
} MenuRequest;

/* Opens the title page. `password` may be NULL. */
void frontend_init(Frontend *frontend, Preferences *preferences, const WorldOptions *world,
                   const char *password);
void frontend_free(Frontend *frontend);

/* Once a frame. Also runs the LAN search. */
MenuRequest frontend_take_request(Frontend *frontend, Seconds now);

/* Draws the open page, and takes its input. */
void frontend_run_menu(Frontend *frontend, Canvas *canvas, const InputState *input, float dt);

/* Opens the Join page with the invite in it, and joins. */
void frontend_open_invite(Frontend *frontend, const char *invite);

/* True if the action would end other people's game, in which case it asks the player first. */
bool frontend_asks_first(Frontend *frontend, MenuAction action);

/* `address` is NULL for a local server. */
void frontend_show_waiting(Frontend *frontend, const char *address);

/* Returns to the page that started the match if it was still waiting, and else to the title. */
void frontend_leave_match(Frontend *frontend);

/* Says why the match failed, or asks whether to trust its server. */
void frontend_show_failure(Frontend *frontend, const Match *match);
