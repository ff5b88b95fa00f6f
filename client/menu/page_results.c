/* The results of a round: played alone, or in a game that has an owner. */
#include "hud/scoreboard.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "scene/ease.h"

/* The last sheep is seen to go in. menu_interrupt ignores presses for longer than this. */
static const float fade_start = 1.1F;
static const float fade_end = 1.4F;

static const ScenarioSummary *find_next(const Menu *menu, const RoundResults *results)
{
    const GameState *game = results->context->scene->game_state;
    const ScenarioSummary *next = scenario_list_next(&menu->view->scenarios, game->level_info.name);
    return next && game_choice_suits_room(next, &game->room) ? next : NULL;
}

/* After a farm is won, Play on the title page offers the next. */
void page_results_open(Menu *menu, RoundResults results)
{
    const ScenarioSummary *next = find_next(menu, &results);
    if (next && results.is_won && next->listing.group == GROUP_FARM) {
        game_choice_set(menu->preferences, next);
    }
    *MENU_STATE(menu, page_results, RoundResults) = results;
    menu_interrupt(menu, page_results);
}

/* Returns the places of that many buttons, and of offer_copy's. */
static LayoutGrid draw_results(Menu *menu, const RoundResults *results, int buttons)
{
    Canvas *canvas = menu->widgets.canvas;
    const float age = (float)(menu->widgets.now - menu->opened_at);
    const HudContext *context = results->context;
    if (age < fade_start && context->scene->game_state->round.outcome == OUTCOME_ALL_HOME &&
        results->is_won) {
        const float size = min_float(canvas->size.x / 7, 84);
        const float drop = context->reduces_motion ? 0 : 60 * expf(-7 * age) * cosf(16 * age);
        canvas->opacity = ease_step(fade_start, fade_start - 0.15F, age);
        text_draw(canvas, (Vec2){canvas->size.x / 2, canvas->size.y / 4 - drop},
                  (TextStyle){THEME_GOLD, size, ALIGN_CENTRE, .is_bold = true, .has_shadow = true},
                  "All home!");
    }
    scoreboard_draw_confetti(canvas, context);
    canvas->opacity = ease_step(fade_start, fade_end, age);
    char heading[PLAYER_NAME_SIZE + 32] = "";
    if (menu->view->game && !page_is_owner(menu)) {
        snprintf(heading, sizeof heading, "Waiting for %s",
                 game_state_owner_name(menu->view->game));
    }
    LayoutColumn column =
        page_card(menu, heading, scoreboard_results_width(canvas, results->podium));
    scoreboard_fill_results(canvas, &column, context, results->podium);
    return page_footer(menu, &column, buttons + (results->podium->entered.milliseconds > 0));
}

static void offer_copy(Menu *menu, LayoutGrid *footer, const RoundResults *results)
{
    if (results->podium->entered.milliseconds > 0) {
        page_copy_result(menu, layout_cell(footer), "Copy result", &results->podium->entered);
    }
}

void page_results(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const RoundResults *results = MENU_STATE(menu, page_results, RoundResults);
    const ScenarioSummary *next = find_next(menu, results);
    const char *recording = menu->view->recording.text;
    const int count = next ? 2 : 1;
    LayoutGrid footer = draw_results(menu, results, count + (*recording != '\0') + 1);

    /* The first button has the focus: Next after a win, and else Retry. */
    for (int i = 0; i < count; i++) {
        const bool is_next = next && i == !results->is_won;
        page_action(menu, layout_cell(&footer), is_next ? "Next" : "Retry",
                    is_next ? MENU_PLAY : MENU_AGAIN);
    }
    if (*recording && page_action(menu, layout_cell(&footer), "Watch replay", MENU_REPLAY)) {
        menu->request.text = recording;
    }
    offer_copy(menu, &footer, results);
    page_back(menu, layout_cell(&footer), "Menu");
    if (widgets_take(widgets, NAV_BACK)) {
        menu->request.action = MENU_LEAVE;
    }
    if (next && menu->request.action == MENU_PLAY) {
        game_choice_set(menu->preferences, next);
    }
}

void page_shared_results_open(Menu *menu, RoundResults results)
{
    *MENU_STATE(menu, page_results, RoundResults) = results;
    menu_interrupt(menu, page_shared_results);
}

void page_shared_results(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const RoundResults *results = MENU_STATE(menu, page_results, RoundResults);
    const ScenarioSummary *next = find_next(menu, results);
    const int count = !page_is_owner(menu) ? 0 : next ? 2 : 1;
    const bool has_times = !menu->view->is_hosting;
    LayoutGrid footer = draw_results(menu, results, count + 1 + has_times);
    for (int i = 0; i < count; i++) {
        const bool is_next = next && i == !results->is_won;
        if (widgets_button(widgets, layout_cell(&footer), is_next ? "Next" : "Retry", NULL)) {
            page_command(menu, is_next ? ROOM_COMMAND_PLAY : ROOM_COMMAND_RESTART, 0,
                         is_next ? game_choice_room_name(next) : "");
        }
    }
    offer_copy(menu, &footer, results);
    page_link(menu, layout_cell(&footer), "Lobby", page_lobby);
    if (has_times) {
        page_link(menu, layout_cell(&footer), "Best times", page_times);
    }
}
