/* The menus, the farm behind them, and what the player asks for in them. */
#pragma once

#include "app/client_options.h"
#include "app/match.h"
#include "editor/editor.h"
#include "scene/title_scene.h"

typedef enum RoundPhase { PHASE_UNSEEN, PHASE_HELD, PHASE_PLAYING, PHASE_OVER } RoundPhase;

typedef struct Frontend {
    Menu menu;
    MenuView view;
    TitleScene *title_scene;
    MenuRequest request; /* held for a frame, so that the waiting page is drawn first */
    LiveGameDef game;    /* the latest that was asked for */
    WorldOptions world;  /* which that points to */
    char scenario[SCENARIO_PATH_SIZE]; /* which that points to */
    char *tried;                       /* or to this: a link or a path, from MENU_TRY */
    Editor editor;
    Page *played_from; /* the editor's page that the match returns to; or NULL */
    Day listed_on;
    RoundPhase phase;  /* that the lobby last saw */
    Consent asked_for; /* by the question that is open */
    float closed_for;  /* seconds since the menu was last run */
} Frontend;

/* Opens the title page, or the waiting page for a game that the options ask for. */
void frontend_init(Frontend *frontend, Preferences *preferences, const ClientOptions *options);
void frontend_free(Frontend *frontend);

/* Draws the open page, and takes its input. */
void frontend_run_menu(Frontend *frontend, Canvas *canvas, const InputState *input, float dt);

/* Once a frame while the menu is closed. The input, without the press that closed it or the second
 * half of a double click: those would sound the horn, and start the clock. */
InputState frontend_match_input(Frontend *frontend, const InputState *input, float dt);

/* Does its own part of a request, and keeps the rest for frontend_take_request. If it would end
 * other people's game, the player is asked first. */
void frontend_request(Frontend *frontend, MenuRequest request);

/* Once a frame. `game` describes a game to start. Also runs the LAN search. */
MenuRequest frontend_take_request(Frontend *frontend, Seconds now);

/* As app_open_farm and app_farm_source. */
void frontend_open_farm(Frontend *frontend, const char *source, bool is_foreign);
const char *frontend_farm_source(const Frontend *frontend);

/* Returns to the page that started the match if it was still waiting or is the editor's, and else
 * to the title. */
void frontend_leave_match(Frontend *frontend);

/* Says why the match failed, or asks whether to trust its server. If it ended because it had listed
 * the server's rooms, shows those. */
void frontend_show_failure(Frontend *frontend, const Match *match);
