/* The results of a round played alone, and the list of replays. */
#include "base/memory.h"
#include "hud/scoreboard.h"
#include "menu/page_parts.h"
#include "menu/pages.h"
#include "scene/ease.h"

enum { REPLAY_ROWS = 8 };

/* The last sheep is seen to go in, and a horn that is still held presses nothing. */
static const float fade_start = 0.6F;
static const float fade_end = 1;

MenuAction page_results(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const RoundResults *results = &menu->results;
    const float age = (float)(menu->time - menu->opened_at);
    widgets->command = age < fade_end ? NAV_NONE : widgets->command;
    widgets->canvas->opacity = ease_step(fade_start, fade_end, age);
    const Box footer =
        scoreboard_draw_results(widgets->canvas, results->context, results->podium, 100);
    LayoutColumn column = {footer.low.x, footer.high.x - footer.low.x, footer.low.y};

    const char *level = results->context->scene->game_state->level_info.name;
    const ScenarioSummary *next = scenario_list_next(&menu->scenarios, level);
    /* The first button has the focus: Next after a win, and else Retry. */
    const struct {
        const char *label;
        MenuAction action;
    } offered[] = {
        {next && results->is_won ? "Next" : NULL, MENU_NEXT},
        {"Retry", MENU_RESTART},
        {next && !results->is_won ? "Next" : NULL, MENU_NEXT},
        {menu->replay.text[0] ? "Watch replay" : NULL, MENU_REPLAY},
        {"Menu", MENU_LEAVE},
    };
    const int counts[] = {1 + (next != NULL), 1 + (menu->replay.text[0] != '\0')};
    const Box rows[] = {layout_row(&column, 46), layout_row(&column, 46)};
    MenuAction action = MENU_NONE;
    for (int i = 0, placed[2] = {0}; i < COUNT_OF(offered); i++) {
        const int row = i >= 3;
        if (offered[i].label &&
            widgets_button(widgets, layout_split(rows[row], placed[row]++, counts[row]),
                           offered[i].label, NULL)) {
            action = offered[i].action;
        }
    }
    widgets->canvas->opacity = 1;
    if (widgets->command == NAV_BACK) {
        widgets->command = NAV_NONE;
        action = MENU_LEAVE;
    }
    /* After a farm is won, Play on the title page offers the next. */
    if (next && (action == MENU_NEXT ||
                 (action == MENU_LEAVE && results->is_won && next->listing.group == GROUP_FARM))) {
        menu_choose_scenario(menu, next);
    }
    return action;
}

MenuAction page_replays(Menu *menu)
{
    const ReplayList *list = &menu->replays;
    const int rows = clamp_int(list->count, 1, REPLAY_ROWS);
    LayoutColumn column = page_card(menu, "Replays", 580, 194 + 48 * (float)rows);
    menu->first_tile = menu->first_tile < list->count ? menu->first_tile : 0;
    MenuAction action = MENU_NONE;
    for (int i = menu->first_tile; i < menu->first_tile + rows; i++) {
        const Box row = layout_row(&column, 40);
        if (i < list->count && widgets_button(&menu->widgets, row, list->names[i], "")) {
            menu->replay = replays_path(list->names[i]);
            action = MENU_REPLAY;
        } else if (list->count == 0) {
            text_draw(menu->widgets.canvas, box_middle(row),
                      (TextStyle){THEME_DIM, 15, .align = ALIGN_CENTRE},
                      "Games that you play alone or host appear here");
        }
    }
    page_notice(menu, &column);
    if (page_buttons(menu, &column, list->count > rows ? "More" : NULL)) {
        menu->first_tile += rows;
    }
    return action;
}
