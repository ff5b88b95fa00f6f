/* The page that chooses a game. */
#include <string.h>

#include "base/memory.h"
#include "menu/page_parts.h"
#include "menu/pages.h"

static const int flock_sizes[] = {0, 10, 20, 40, 100, 200, 500, 1000, 5000, 20000, 100000};
static const int crew_sizes[] = {0, 1, 2, 3, 4, 6, 8, 12, 16};

static void choose_number(Widgets *widgets, Box box, const char *label, const char *shown,
                          const int *numbers, int count, int *number)
{
    int index = 0;
    while (index < count - 1 && numbers[index] < *number) {
        index++;
    }
    if (widgets_chooser(widgets, box, label, shown, &index, count)) {
        *number = numbers[index];
    }
}

static void describe(Canvas *canvas, Box box, const ScenarioSummary *summary)
{
    static const char *const modes[] = {
        [MODE_TOGETHER] = "TOGETHER, AGAINST THE CLOCK",
        [MODE_VERSUS] = "RED AGAINST BLUE",
        [MODE_FREE] = "FREE PLAY",
    };
    const float x = box_middle(box).x;
    text_draw_format(canvas, (Vec2){x, box.low.y + 12},
                     (TextStyle){THEME_GOLD, 12, ALIGN_CENTRE, .is_bold = true}, "%s%s",
                     summary->is_study ? "A FLOCKING STUDY: " : "", modes[summary->mode]);
    text_draw_paragraph(
        canvas, (Vec2){x, box.low.y + 36},
        (TextStyle){THEME_DIM, 14, ALIGN_CENTRE, .max_width = box.high.x - box.low.x - 16},
        summary->description);
}

void page_game_choices(Menu *menu, LayoutColumn *column)
{
    Widgets *widgets = &menu->widgets;
    Preferences *preferences = menu->preferences;
    const ScenarioSummary *summary = menu_scenario(menu);
    int index = (int)(summary - menu->scenarios.items);
    if (widgets_chooser(widgets, layout_row(column, 46), "Scenario", summary->title, &index,
                        max_int(menu->scenarios.count, 1))) {
        memcpy(preferences->scenario, menu->scenarios.items[index].name, TITLE_SIZE);
        preferences->sheep = 0;
    }
    describe(widgets->canvas, layout_row(column, 88), summary);

    char shown[32];
    snprintf(shown, sizeof shown, preferences->sheep > 0 ? "%d" : "%d (usual)",
             preferences->sheep > 0 ? preferences->sheep : summary->sheep);
    choose_number(widgets, layout_row(column, 46), "Sheep", shown, flock_sizes,
                  COUNT_OF(flock_sizes), &preferences->sheep);
    snprintf(shown, sizeof shown, preferences->bots > 0 ? "%d" : "None", preferences->bots);
    choose_number(widgets, layout_row(column, 46), "Bot helpers", shown, crew_sizes,
                  COUNT_OF(crew_sizes), &preferences->bots);
}

MenuAction page_game(Menu *menu)
{
    LayoutColumn column = page_card(menu, "Choose a game", 580, 452);
    page_game_choices(menu, &column);
    page_notice(menu, &column);
    return page_buttons(menu, &column, "Play") ? MENU_PLAY : MENU_NONE;
}
