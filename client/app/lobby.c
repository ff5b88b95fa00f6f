#include "app/lobby.h"

#include "base/memory.h"
#include "local/own_farms.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "session/round_stats.h"

/* A refusal shows where the player is looking. Of the commands that succeed, only saving has no
 * effect that can be seen. */
static void show_reply(Menu *menu, Hud *hud, Session *session)
{
    CommandReply reply;
    if (!session_take_reply(session, &reply) ||
        (reply.is_done && reply.kind != ROOM_COMMAND_SAVE)) {
        return;
    }
    if (menu->depth > 0) {
        error_format(&menu->notice, "%s", reply.text);
    } else {
        hud_show_message(hud, reply.text, 5);
    }
}

/* The lobby shows while the round is held, and the results once it is over. A player who is at
 * some other page, such as the settings, is left there. */
static void follow_round(Frontend *frontend, MatchView *match_view, RoundPhase phase)
{
    Menu *menu = &frontend->menu;
    const bool is_first = frontend->phase == PHASE_UNSEEN;
    if (phase == frontend->phase || match_view->hud.chat.is_open) {
        return;
    }
    frontend->phase = phase;
    const bool has_results = menu_has(menu, page_shared_results);
    const bool is_at_lobby = menu_is_at(menu, page_lobby);
    if (!has_results && menu->depth > 0 && (!is_at_lobby || phase == PHASE_HELD)) {
        return;
    }
    menu_close(menu);
    const HudContext *context = &match_view->context;
    if (phase == PHASE_HELD) {
        (is_first ? menu_open : menu_interrupt)(menu, page_lobby);
    } else if (phase == PHASE_OVER) {
        const bool is_won = round_stats_is_won(frontend->view.game, hud_context_tribe(context));
        page_shared_results_open(menu, (RoundResults){context, &match_view->hud.podium, is_won});
    }
}

void lobby_update(Frontend *frontend, Match *match)
{
    if (!match->live) {
        return;
    }
    Hud *hud = &match->view->hud;
    Session *session = match->live->session;
    show_reply(&frontend->menu, hud, session);
    if (match->live->local) {
        return;
    }
    const GameState *state = &session->game_state;
    const bool is_held = state->round.play_state != PLAY_ON;
    if (is_held && hud->message_seconds < 1) {
        char text[PLAYER_NAME_SIZE + 32];
        snprintf(text, sizeof text,
                 session_is_owner(session)                 ? "Open the menu to start the round"
                 : state->round.play_state == PLAY_WAITING ? "Waiting for %s to start"
                                                           : "The host has paused the game",
                 game_state_owner_name(state));
        hud_show_message(hud, text, 1);
    }
    const Connection *connection = &session->connection;
    MenuView *view = &frontend->view;
    view->host = connection->welcome.id != 0 || view->host ? &match->live->host : NULL;
    view->game = state;
    view->own_id = connection->welcome.id;
    view->drives = connection->welcome.drives;
    view->is_plain = connection->is_plain;
    view->is_hosting = match->live->server != NULL;
    view->is_round_held = is_held;
    if (lobby_is_the_menu(view)) {
        follow_round(frontend, match->view,
                     state->round.outcome != OUTCOME_RUNNING ? PHASE_OVER
                     : is_held                               ? PHASE_HELD
                                                             : PHASE_PLAYING);
    }
}

void lobby_send_command(Frontend *frontend, Session *session, const RoomCommand *command)
{
    const ScenarioList *list = &frontend->view.scenarios;
    const bool may_send = command->kind == ROOM_COMMAND_PLAY && !frontend->view.is_hosting;
    for (const ScenarioSummary *it = list->items; may_send && it < list->items + list->count;
         it++) {
        if (!it->is_built_in && !strcmp(game_choice_room_name(it), command->text)) {
            char *link = own_farms_link(it->name, &frontend->menu.notice);
            if (link) {
                session_send_farm(session, link);
            }
            free(link);
            return;
        }
    }
    session_command(session, command);
}
