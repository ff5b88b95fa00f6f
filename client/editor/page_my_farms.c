/* My farms: the player's own, and the farms to start from. */
#include "editor/editor.h"
#include "menu/scenario_picture.h"

/* The player's own, or all. Returns the one that was pressed, or NULL. */
static const ScenarioSummary *run_tiles(Menu *menu, LayoutColumn column, bool has_built_in)
{
    const ScenarioList *list = &menu->view->scenarios;
    const ScenarioSummary *pressed = NULL;
    LayoutGrid grid = scenario_picture_grid(column);
    int count = 0;
    for (const ScenarioSummary *it = list->items; it < list->items + list->count; it++) {
        if (has_built_in || !it->is_built_in) {
            pressed = scenario_picture_tile(&menu->widgets, layout_cell(&grid), it) ? it : pressed;
            count++;
        }
    }
    if (count == 0) {
        page_paragraph(menu, &grid.column, (TextStyle){THEME_DIM, 16, .align = ALIGN_CENTRE},
                       "Draw a farm of your own, play it, and send it to a friend as a link. "
                       "The farms that you make or keep are listed here.");
    }
    page_buttons(menu, &grid.column, NULL);
    return pressed;
}

static void page_start_from(Menu *menu)
{
    Draft *draft = &menu->editor->draft;
    const ScenarioSummary *chosen =
        run_tiles(menu, page_card(menu, "Start from a copy of", 998), true);
    if (chosen && draft_open(draft, chosen->name, &menu->notice)) {
        draft->path = (XdgPath){""};
        menu_back(menu);
        page_editor_open(menu);
    }
}

void page_my_farms(Menu *menu)
{
    const Vec2 screen = menu->widgets.canvas->size;
    LayoutColumn column = page_card(menu, "My farms", 808);
    const Box row = page_row(menu, &column);
    if (widgets_button(&menu->widgets, layout_split(row, 0, 3), "New farm", NULL)) {
        draft_open_new(&menu->editor->draft, screen.x < screen.y);
        page_editor_open(menu);
    }
    page_link(menu, layout_split(row, 1, 3), "Copy a farm", page_start_from);
    page_action(menu, layout_split(row, 2, 3),
                menu->view->is_in_browser ? "Open a file" : "Paste a link", MENU_IMPORT);
    const ScenarioSummary *chosen = run_tiles(menu, column, false);
    if (chosen) {
        page_own_farm_open(menu, chosen->name);
    }
}
