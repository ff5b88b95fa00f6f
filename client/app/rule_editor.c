#include "app/rule_editor.h"

#include <stdio.h>

bool rule_editor_update(LiveGame *game, Hud *hud, const Canvas *canvas, const InputState *input)
{
    hud->rules_panel.is_editable = session_is_owner(game->session);
    if (!hud->shows_rules) {
        return false;
    }
    const RulesEdit edit =
        rules_panel_input(&hud->rules_panel, canvas, &game->session->game_state.rules, input);
    if (edit.assignment[0]) {
        game->new_rule.kind = ROOM_COMMAND_SET_RULE;
        snprintf(game->new_rule.text, sizeof game->new_rule.text, "%s", edit.assignment);
    }
    if (edit.saves) {
        session_command(game->session, &(RoomCommand){.kind = ROOM_COMMAND_SAVE});
    }
    return edit.has_mouse;
}
