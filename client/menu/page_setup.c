/* The page that shows one scenario, and chooses its flock and its bots. */
#include <stdio.h>

#include "base/memory.h"
#include "hud/icons.h"
#include "menu/page_parts.h"
#include "menu/pages.h"
#include "menu/scenario_picture.h"
#include "session/round_stats.h"
#include "world/crew.h"
#include "world/world_options.h"

static const int flock_sizes[] = {0, 10, 20, 40, 100, 200, 500, 1000, 2000, 5000, 20000, 100000};
static const int bot_counts[] = {0, 1, 2, 3, 4, 5, 6, 7, 11, 15, 31, 63};

static bool choose_number(Widgets *widgets, Box box, const char *label, const char *shown,
                          const int *numbers, int count, int *number)
{
    int index = 0;
    while (index < count - 1 && numbers[index] < *number) {
        index++;
    }
    const bool has_changed = widgets_chooser(widgets, box, label, shown, &index, count);
    *number = has_changed ? numbers[index] : *number;
    return has_changed;
}

/* Outside the Lab, only flocks that the suggested crew can bring home are offered. */
static void choose_flock(Menu *menu, Box box)
{
    Preferences *preferences = menu->preferences;
    const ScenarioSummary *summary = menu_scenario(menu);
    int count = COUNT_OF(flock_sizes);
    while (count > 1 && summary->listing.group != GROUP_LAB &&
           flock_sizes[count - 1] > crew_largest_flock(summary->sheep)) {
        count--;
    }
    char shown[32];
    snprintf(shown, sizeof shown, preferences->sheep > 0 ? "%d" : "%d (usual)",
             preferences->sheep > 0 ? preferences->sheep : summary->sheep);
    if (choose_number(&menu->widgets, box, "Sheep", shown, flock_sizes, count,
                      &preferences->sheep)) {
        preferences->bots = menu_suggested_bots(menu);
    }
}

static void choose_bots(Menu *menu, LayoutColumn *column)
{
    int *bots = &menu->preferences->bots;
    char shown[32];
    snprintf(shown, sizeof shown, *bots == menu_suggested_bots(menu) ? "%d (suggested)" : "%d",
             *bots);
    choose_number(&menu->widgets, layout_row(column, 42), "Bots", shown, bot_counts,
                  COUNT_OF(bot_counts), bots);
    static const char *const skills[] = {
        [SKILL_EASY] = "Easy", [SKILL_NORMAL] = "Normal", [SKILL_HARD] = "Hard"};
    int *skill = &menu->preferences->skill;
    widgets_chooser(&menu->widgets, layout_row(column, 42), "Their skill", skills[*skill], skill,
                    COUNT_OF(skills));
}

void page_game_choices(Menu *menu, LayoutColumn *column)
{
    Widgets *widgets = &menu->widgets;
    const ScenarioSummary *summary = menu_scenario(menu);
    int index = (int)(summary - menu->scenarios.items);
    if (widgets_chooser(widgets, layout_row(column, 42), "Scenario", summary->title, &index,
                        max_int(menu->scenarios.count, 1))) {
        menu_choose_scenario(menu, &menu->scenarios.items[index]);
    }
    const Box row = layout_row(column, 50);
    scenario_picture_draw(widgets->canvas, box_at(row.low.x, row.low.y, 80, 50), summary);
    text_draw_paragraph(widgets->canvas, (Vec2){row.low.x + 90, row.low.y + 8},
                        (TextStyle){THEME_DIM, 12, .max_width = column->width - 90},
                        summary->description);
    choose_flock(menu, layout_row(column, 42));
    choose_bots(menu, column);
}

/* The three medal times, and the player's best. */
static void draw_times(Canvas *canvas, Box row, const ScenarioSummary *summary)
{
    const TextStyle style = {THEME_CREAM, 14, .is_bold = true};
    const float y = box_middle(row).y;
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE && summary->listing.medal_times[medal] > 0;
         medal++) {
        const float x = layout_split(row, (int)medal, 4).low.x;
        icons_medal(canvas, (Vec2){x + 12, y}, 12, medal);
        text_draw(canvas, (Vec2){x + 30, y}, style,
                  round_stats_clock(summary->listing.medal_times[medal], false).text);
    }
    if (summary->best_milliseconds > 0) {
        text_draw_format(canvas, (Vec2){row.high.x, y},
                         (TextStyle){THEME_GOLD, 14, ALIGN_RIGHT, .is_bold = true}, "Best %s",
                         round_stats_clock(summary->best_milliseconds / 1000.0, true).text);
    }
}

MenuAction page_setup(Menu *menu)
{
    Canvas *canvas = menu->widgets.canvas;
    const ScenarioSummary *summary = menu_scenario(menu);
    const float picture_height = canvas->size.y < 600 ? 40 : 200;
    LayoutColumn column = page_card(menu, summary->title, 580, 446 + picture_height);
    scenario_picture_draw(canvas, layout_row(&column, picture_height), summary);
    const Box text = layout_row(&column, 58);
    text_draw_paragraph(canvas, (Vec2){box_middle(text).x, text.low.y + 10},
                        (TextStyle){THEME_DIM, 14, ALIGN_CENTRE, .max_width = column.width},
                        summary->description);
    const Box times = layout_row(&column, 28);
    if (menu->preferences->sheep == 0) {
        draw_times(canvas, times, summary);
    }
    const bool plays = page_buttons(menu, &column, "Play");
    choose_flock(menu, layout_row(&column, 42));
    choose_bots(menu, &column);
    page_notice(menu, &column);
    return plays ? MENU_PLAY : MENU_NONE;
}
