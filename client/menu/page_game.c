/* The page that chooses a scenario: Farms, Versus and Lab, each as a grid of maps. */
#include "base/memory.h"
#include "hud/icons.h"
#include "menu/page_parts.h"
#include "menu/pages.h"
#include "menu/scenario_picture.h"

static const Vec2 tile_step = {190, 150};
static const float fixed_height = 196; /* the heading, the tabs and the buttons */

/* True if one was pressed. */
static bool run_tabs(Menu *menu, Box row)
{
    bool was_pressed = false;
    static const char *const titles[] = {"Farms", "Versus", "Lab"};
    for (int group = 0; group < COUNT_OF(titles); group++) {
        const Box box = layout_split(row, group, COUNT_OF(titles));
        if (widgets_button(&menu->widgets, box, titles[group], NULL)) {
            menu->group = group;
            menu->first_tile = 0;
            was_pressed = true;
        }
        if (menu->group == group) {
            canvas_box(menu->widgets.canvas,
                       (Box){{box.low.x + 10, box.high.y - 3}, {box.high.x - 10, box.high.y + 2}},
                       2, THEME_CREAM);
        }
    }
    return was_pressed;
}

static bool run_tile(Widgets *widgets, Box box, const ScenarioSummary *summary)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_custom(widgets, box);
    canvas_box(canvas, box, 10, state.has_focus ? THEME_GOLD : THEME_ROW);
    scenario_picture_draw(
        canvas, (Box){{box.low.x + 7, box.low.y + 7}, {box.high.x - 7, box.high.y - 30}}, summary);
    const bool has_medals = summary->listing.medal_times[MEDAL_BRONZE] > 0;
    const TextStyle style = {state.has_focus ? THEME_INK : THEME_CREAM, 13, ALIGN_LEFT,
                             box.high.x - box.low.x - (has_medals ? 42.0F : 18.0F),
                             .is_bold = true};
    text_draw(canvas, (Vec2){box.low.x + 9, box.high.y - 15}, style, summary->title);
    if (has_medals) {
        icons_medal(canvas, (Vec2){box.high.x - 18, box.high.y - 16}, 11, summary->medal);
    }
    return state.is_activated;
}

MenuAction page_game(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const Vec2 room = widgets->canvas->size;
    const int columns = clamp_int((int)((room.x - 56) / tile_step.x), 2, 5);
    const int rows =
        clamp_int((int)((room.y - fixed_height + 60) / tile_step.y), 2, columns > 2 ? 3 : 4);
    LayoutColumn column = page_card(menu, "Choose a game", 48 + tile_step.x * (float)columns,
                                    fixed_height + tile_step.y * (float)rows);
    column.y -= 8;
    const bool has_new_tab = run_tabs(menu, layout_row(&column, 44));
    const int first_tile_widget = widgets->count;

    const ScenarioSummary *first = menu->scenarios.items;
    int count = 0;
    for (int i = 0; i < menu->scenarios.count; i++) {
        first += menu->scenarios.items[i].listing.group < menu->group;
        count += menu->scenarios.items[i].listing.group == menu->group;
    }
    menu->first_tile = menu->first_tile < count ? menu->first_tile : 0;
    for (int row = 0; row < rows; row++) {
        const Box box = layout_row(&column, tile_step.y - 8);
        for (int i = 0, tile = menu->first_tile + row * columns; i < columns && tile < count;
             i++, tile++) {
            if (run_tile(widgets, layout_split(box, i, columns), &first[tile])) {
                menu_choose_scenario(menu, &first[tile]);
                menu->next = PAGE_SETUP;
            }
        }
    }
    if (page_buttons(menu, &column, count > rows * columns ? "More" : NULL)) {
        menu->first_tile += rows * columns;
    }
    widgets->focus = has_new_tab ? first_tile_widget : widgets->focus;
    return MENU_NONE;
}
