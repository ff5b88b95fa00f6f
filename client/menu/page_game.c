/* The pages that choose a game: a grid of maps, then one scenario with its flock and its bots. */
#include <string.h>

#include "base/memory.h"
#include "hud/icons.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "menu/scenario_picture.h"
#include "session/round_stats.h"

enum { MY_FARMS = GROUP_LAB + 1 }; /* the tab after the groups' */

static bool is_offered(const ScenarioSummary *summary, int group, const RoomState *room)
{
    return (group == MY_FARMS ? !summary->is_built_in : summary->listing.group == group) &&
           game_choice_suits_room(summary, room);
}

/* Each says how many it holds. True if one was pressed. */
static bool run_tabs(Menu *menu, int *chosen, Box row, const RoomState *room)
{
    const bool is_narrow = row.high.x - row.low.x < 400;
    const char *const titles[] = {"Farms", "Versus", "Lab", is_narrow ? "Mine" : "My farms"};
    const ScenarioList *list = &menu->view->scenarios;
    bool was_pressed = false;
    for (int group = 0; group < COUNT_OF(titles); group++) {
        int count = 0;
        for (int i = 0; i < list->count; i++) {
            count += is_offered(&list->items[i], group, room);
        }
        char label[32];
        snprintf(label, sizeof label, is_narrow ? "%s" : "%s (%d)", titles[group], count);
        const Box box = layout_split(row, group, COUNT_OF(titles));
        if (widgets_button(&menu->widgets, box, label, NULL)) {
            *chosen = group;
            was_pressed = true;
        }
        if (*chosen == group) {
            canvas_box(menu->widgets.canvas,
                       (Box){{box.low.x + 10, box.high.y - 3}, {box.high.x - 10, box.high.y + 2}},
                       2, THEME_CREAM);
        }
    }
    return was_pressed;
}

/* Of the scenarios that suit the room. Returns the one that was pressed, or NULL. */
static const ScenarioSummary *run_grid(Menu *menu, const char *heading, const RoomState *room)
{
    int *group = MENU_STATE(menu, page_game, int);
    const ScenarioList *list = &menu->view->scenarios;
    Widgets *widgets = &menu->widgets;
    if (menu_has_just_opened(menu) && widgets->focus == 0) {
        widgets_focus(widgets, *group); /* the tab that is open, and not the first */
    }
    LayoutColumn column = page_card(menu, heading, 998);
    const bool has_new_tab = run_tabs(menu, group, page_row(menu, &column), room);
    const int first_tile = widgets->count;
    LayoutGrid grid = scenario_picture_grid(column);
    const ScenarioSummary *pressed = NULL;
    for (const ScenarioSummary *it = list->items; it < list->items + list->count; it++) {
        if (is_offered(it, *group, room) &&
            scenario_picture_tile(widgets, layout_cell(&grid), it)) {
            pressed = it;
        }
    }
    grid.column.y = max_float(grid.column.y, page_full_bottom(menu) + LAYOUT_GAP);
    page_buttons(menu, &grid.column, NULL);
    if (has_new_tab) {
        widgets_focus(widgets, first_tile);
    }
    return pressed;
}

void page_setup_open(Menu *menu, const ScenarioSummary *summary)
{
    Preferences *choice = MENU_STATE(menu, page_setup, Preferences);
    *choice = *menu->preferences;
    game_choice_set(choice, summary);
    menu_open(menu, page_setup);
}

void page_game(Menu *menu)
{
    const ScenarioSummary *summary = run_grid(menu, "Choose a game", &(RoomState){0});
    if (summary) {
        page_setup_open(menu, summary);
    }
}

void page_farm(Menu *menu)
{
    const MenuView *view = menu->view;
    const ScenarioSummary *summary =
        run_grid(menu, view->is_round_held ? "Choose a farm" : "Another farm ends this round",
                 &view->game->room);
    if (summary) {
        menu_back(menu);
        menu_focus(menu, 0); /* on Start */
        page_command(menu, ROOM_COMMAND_PLAY, 0, game_choice_room_name(summary));
    }
}

/* The medal times for the crew that is chosen, or why it can earn none. */
static void draw_medals(Menu *menu, LayoutColumn *column, const ScenarioSummary *summary,
                        const Preferences *choice)
{
    Canvas *canvas = menu->widgets.canvas;
    const float *times = listing_medal_times(&summary->listing, 1 + choice->bots);
    const int limit = round_stats_medal_crew(&summary->listing);
    if (limit == 0) {
        return;
    }
    const Box row = layout_row(column, 28);
    const bool has_other_flock = choice->sheep != 0 && choice->sheep != summary->sheep;
    if (has_other_flock || choice->bots >= limit) {
        char text[64];
        snprintf(text, sizeof text,
                 has_other_flock ? "No medal without the usual flock"
                 : limit == 1    ? "No medal with bots"
                                 : "No medal with over %d bot%s",
                 limit - 1, limit == 2 ? "" : "s");
        text_draw(canvas, box_middle(row),
                  (TextStyle){THEME_ALARM, 14, ALIGN_CENTRE, .is_bold = true}, text);
        return;
    }
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        const Vec2 at = box_middle(layout_split(row, (int)medal, MEDAL_NONE));
        icons_medal(canvas, (Vec2){at.x - 24, at.y}, 12, medal);
        text_draw(canvas, (Vec2){at.x - 6, at.y}, (TextStyle){THEME_CREAM, 14, .is_bold = true},
                  times[medal] > 0 ? round_stats_clock(times[medal], false).text : "none");
    }
}

/* On a phone's side, the controls are beside the picture. */
void page_setup(Menu *menu)
{
    Preferences *choice = MENU_STATE(menu, page_setup, Preferences);
    const ScenarioSummary *summary = game_choice_update(menu, choice);
    char heading[TITLE_SIZE + 64];
    snprintf(heading, sizeof heading,
             summary->best_milliseconds > 0 && choice->bots < summary->listing.crew ? "%s: best %s"
                                                                                    : "%s",
             summary->title, round_stats_clock(summary->best_milliseconds / 1000.0, true).text);
    const LayoutColumn body = page_card(menu, heading, page_is_low(menu) ? 900 : 580);
    const int columns = page_columns(&body);
    const bool plays = page_buttons(menu, &body, "Play");
    page_resume_body(menu);
    LayoutColumn column = layout_column(body, 0, columns);
    scenario_picture_draw(menu->widgets.canvas, layout_row(&column, page_is_low(menu) ? 130 : 200),
                          summary);
    page_paragraph(menu, &column, (TextStyle){THEME_DIM, 14, .align = ALIGN_CENTRE},
                   summary->description);
    const float bottom = column.y - LAYOUT_GAP;
    column = columns > 1 ? layout_column(body, 1, columns) : column;
    draw_medals(menu, &column, summary, choice);
    const bool was_used = menu->widgets.was_used;
    game_choice_flock_rows(menu, &column, choice);
    widgets_scroll_end(&menu->widgets, bottom);
    const bool is_adjusted = menu->widgets.was_used && !was_used;
    if (plays || (is_adjusted && !strcmp(choice->scenario, menu->preferences->scenario))) {
        game_choice_store(menu, choice);
    }
    menu->request.action = plays ? MENU_PLAY : menu->request.action;
}
