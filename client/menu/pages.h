/* The pages of the menu. To add one, write page_NAME.c, name it here and in CMakeLists.txt, and
 * give another page a page_link to it. Pages may not open each other in a cycle. */
#pragma once

#include "hud/hud_context.h"
#include "menu/page_parts.h"
#include "profile/best_times.h"

Page page_title, page_game, page_setup, page_host, page_join, page_replays, page_settings,
    page_keys;
Page page_waiting, page_in_game, page_rooms, page_times;

/* These need the view's `host` and `game`. */
Page page_lobby, page_farm;

/* Fills in the fields that are not NULL, and returns the request that Join would make. */
MenuRequest page_join_fill(Menu *menu, const char *address, const char *password);
enum { PAGE_JOIN_PASSWORD = 1 }; /* for menu_focus */

/* Whether the next press is to be bound, and so must do nothing else. */
bool page_keys_is_listening(Menu *menu);

typedef struct Question {
    const char *heading;
    const char *yes;   /* the button's label */
    MenuAction action; /* requested if the player agrees */
    Error text;
} Question;

/* Borrowed from the match, while the page is open. */
typedef struct RoundResults {
    const HudContext *context;
    const Podium *podium;
    bool is_won;
} RoundResults;

/* These are opened with what they are to show. */
Page page_question, page_results, page_shared_results, page_ended;
void page_setup_open(Menu *menu, const ScenarioSummary *summary);
void page_question_open(Menu *menu, const Question *question);
void page_results_open(Menu *menu, RoundResults results);
void page_shared_results_open(Menu *menu, RoundResults results);
void page_ended_open(Menu *menu, const Error *error, bool can_reconnect);

static inline bool page_asks_for_password(const Error *error)
{
    return error->code == ERROR_NEEDS_PASSWORD || error->code == ERROR_WRONG_PASSWORD;
}
