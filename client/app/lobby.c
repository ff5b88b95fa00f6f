#include "app/lobby.h"

/* The host's own entry has its excavator. A host who only watches was the first to join. */
static int find_own_id(const LiveGame *live)
{
    const Roster *roster = &live->host.roster;
    for (int i = 0; i < roster->count; i++) {
        if (roster->entries[i].excavator == session_own_id(live->session)) {
            return roster->entries[i].id;
        }
    }
    return 0;
}

void lobby_update(Menu *menu, Match *match)
{
    if (!match->live || (match->live->server && !match->is_hosted)) {
        return;
    }
    Hud *hud = &match->view->hud;
    const GameState *state = &match->live->session->game_state;
    const bool is_held = state->round.play_state != PLAY_ON;
    const bool is_waiting = state->round.play_state == PLAY_WAITING;
    if (is_held && hud->message_seconds < 1) {
        hud_show_message(hud,
                         match->is_hosted ? "Open the menu to start the round"
                         : is_waiting     ? "Waiting for the host to start"
                                          : "The host has paused the game",
                         1);
    }
    if (!match->is_hosted) {
        return;
    }
    const bool is_new_match = !menu->host;
    menu->host = &match->live->host;
    menu->own_id = is_new_match || !menu->own_id ? find_own_id(match->live) : menu->own_id;
    snprintf(menu->status, sizeof menu->status, "%s: %s", state->level_info.title,
             is_held ? "the round waits until you start it"
                     : "the round goes on while this menu is open");
    if (is_held && (is_new_match || !menu->is_round_held) && menu->depth == 0 &&
        !hud->chat.is_open) {
        menu_open(menu, PAGE_IN_GAME);
    }
    menu->is_round_held = is_held;
}

void lobby_run_command(Menu *menu, const Match *match)
{
    const char *const words[] = {menu->command, *menu->argument ? menu->argument : NULL, NULL};
    Error error;
    if (match && match->is_hosted && !platform_command(match->live->server, words, &error)) {
        menu->notice = error;
    }
}
