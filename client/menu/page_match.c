/* The pages shown before, during and after a match. */
#include "menu/page_parts.h"
#include "menu/pages.h"

static const Seconds accept_delay = 1.5;

MenuAction page_in_game(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const int buttons = 3 + menu->can_restart + !menu->is_in_browser;
    LayoutColumn column = page_card(menu, "Menu", 420, 136 + 56 * (float)buttons);
    text_draw(widgets->canvas, box_middle(layout_row(&column, 32)),
              (TextStyle){THEME_DIM, 14, ALIGN_CENTRE, .max_width = column.width}, menu->status);
    if (widgets_button(widgets, layout_row(&column, 48), "Resume", NULL)) {
        widgets->command = NAV_BACK;
    }
    MenuAction action = MENU_NONE;
    if (menu->can_restart &&
        widgets_button(widgets, layout_row(&column, 48), "Start again", NULL)) {
        action = MENU_RESTART;
    }
    if (widgets_button(widgets, layout_row(&column, 48), "Settings", NULL)) {
        menu->next = PAGE_SETTINGS;
    }
    action = widgets_button(widgets, layout_row(&column, 48), "Leave", NULL) ? MENU_LEAVE : action;
    if (!menu->is_in_browser && widgets_button(widgets, layout_row(&column, 48), "Quit", NULL)) {
        action = MENU_QUIT;
    }
    return action;
}

/* A second Enter on Play, or the horn as the server stops, must not press a button here. */
static void ignore_early_accept(Menu *menu)
{
    if (menu->widgets.command == NAV_ACCEPT && menu->time - menu->opened_at < accept_delay) {
        menu->widgets.command = NAV_NONE;
    }
}

MenuAction page_waiting(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    LayoutColumn column = page_card(menu, "", 460, 216);
    theme_spinner(widgets->canvas, (Vec2){widgets->canvas->size.x / 2, column.y - 22}, 20,
                  menu->time);
    text_draw(widgets->canvas, box_middle(layout_row(&column, 60)),
              (TextStyle){THEME_CREAM, 17, ALIGN_CENTRE, column.width, .is_bold = true},
              menu->status);
    ignore_early_accept(menu);
    const bool is_cancelled = widgets->command == NAV_BACK;
    widgets->command = is_cancelled ? NAV_NONE : widgets->command;
    return widgets_button(widgets, layout_row(&column, 46), "Cancel", NULL) || is_cancelled
               ? MENU_LEAVE
               : MENU_NONE;
}

MenuAction page_ended(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const Error notice = page_notice_text(menu);
    const TextStyle style = {THEME_ALARM, 17, ALIGN_CENTRE, .max_width = 500};
    const float height = text_draw_paragraph_height(widgets->canvas, style, notice.text) + 16;
    LayoutColumn column = page_card(menu, "The game has ended", 560, 158 + height);
    const Box paragraph = layout_row(&column, height);
    text_draw_paragraph(widgets->canvas, (Vec2){box_middle(paragraph).x, paragraph.low.y + 12},
                        style, notice.text);
    ignore_early_accept(menu);
    const Box row = layout_row(&column, 46);
    if (widgets_button(widgets, layout_split(row, 0, 2), "Menu", NULL)) {
        widgets->command = NAV_BACK;
    }
    return widgets_button(widgets, layout_split(row, 1, 2), "Quit", NULL) ? MENU_QUIT : MENU_NONE;
}
