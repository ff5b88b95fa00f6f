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

void page_shared_results_open(Menu *menu, RoundResults results)
{
    *MENU_STATE(menu, page_results, RoundResults) = results;
    menu_interrupt(menu, page_shared_results);
}

/* A banner and confetti, before the card fades in. */
static void draw_finish(Canvas *canvas, const RoundResults *results, float age)
{
    const HudContext *context = results->context;
    const bool is_all_home = context->scene->game_state->round.outcome == OUTCOME_ALL_HOME;
    const float bounce = context->reduces_motion ? 0 : 90 * expf(-6 * age) * cosf(14 * age);
    const Box banner = box_at(canvas->size.x / 2 - 160, THEME_MARGIN - bounce, 320, 76);
    canvas->opacity = results->is_won && is_all_home ? ease_step(fade_start, 0.95F, age) : 0;
    canvas_box(canvas, banner, 38, THEME_CARD);
    text_draw(canvas, box_middle(banner),
              (TextStyle){THEME_GOLD, 48, ALIGN_CENTRE, .is_bold = true}, "All home!");
    scoreboard_draw_confetti(canvas, context);
    canvas->opacity = ease_step(fade_start, fade_end, age);
}

/* The first button has the focus: Next after a win, and else Retry. Returns the places of the
 * caller's `others`. */
static LayoutGrid run_results(Menu *menu, bool is_shared, int others)
{
    Widgets *widgets = &menu->widgets;
    const RoundResults *results = MENU_STATE(menu, page_results, RoundResults);
    const ScenarioSummary *next = find_next(menu, results);
    const int count = is_shared && !page_is_owner(menu) ? 0 : next ? 2 : 1;
    const bool has_time = results->podium->entered.milliseconds > 0;
    char heading[PLAYER_NAME_SIZE + 32] = "";
    if (count == 0) {
        snprintf(heading, sizeof heading, "Waiting for %s",
                 game_state_owner_name(menu->view->game));
    }
    draw_finish(widgets->canvas, results, (float)(widgets->now - menu->opened_at));
    LayoutColumn column =
        page_card(menu, heading, scoreboard_results_width(widgets->canvas, results->podium));
    scoreboard_fill_results(widgets->canvas, &column, results->context, results->podium);
    LayoutGrid footer = page_footer(menu, &column, count + has_time + others);
    for (int i = 0; i < count; i++) {
        const bool is_next = next && i == !results->is_won;
        const bool is_pressed = page_action(menu, layout_cell(&footer), is_next ? "Next" : "Retry",
                                            is_next ? MENU_PLAY : MENU_AGAIN);
        if (is_pressed && is_shared) {
            page_command(menu, is_next ? ROOM_COMMAND_PLAY : ROOM_COMMAND_RESTART, 0,
                         is_next ? game_choice_room_name(next) : "");
        } else if (is_pressed && is_next) {
            game_choice_set(menu->preferences, next);
        }
    }
    if (has_time) {
        page_copy_result(menu, layout_cell(&footer), "Copy result", &results->podium->entered);
    }
    return footer;
}

void page_results(Menu *menu)
{
    const char *recording = menu->view->recording.text;
    LayoutGrid footer = run_results(menu, false, *recording ? 2 : 1);
    if (*recording && page_action(menu, layout_cell(&footer), "Watch replay", MENU_REPLAY)) {
        menu->request.text = recording;
    }
    page_back(menu, layout_cell(&footer), "Menu");
    if (widgets_take(&menu->widgets, NAV_BACK)) {
        menu->request.action = MENU_LEAVE;
    }
}

void page_shared_results(Menu *menu)
{
    LayoutGrid footer = run_results(menu, true, menu->view->is_hosting ? 1 : 2);
    page_link(menu, layout_cell(&footer), "Lobby", page_lobby);
    if (!menu->view->is_hosting) {
        page_link(menu, layout_cell(&footer), "Best times", page_times);
    }
}
