/* The pages shown before, during and after a match. */
#include "menu/page_parts.h"
#include "menu/pages.h"

static const Seconds accept_delay = 1.5;

MenuAction page_in_game(Menu *menu)
{
    if (menu->host) {
        return page_lobby(menu);
    }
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

void page_ignore_early_accept(Menu *menu)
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
    page_ignore_early_accept(menu);
    const bool is_cancelled = widgets->command == NAV_BACK;
    widgets->command = is_cancelled ? NAV_NONE : widgets->command;
    return widgets_button(widgets, layout_row(&column, 46), "Cancel", NULL) || is_cancelled
               ? MENU_LEAVE
               : MENU_NONE;
}

/* Draws a card that fits the text, and returns its row of buttons. */
static Box message_card(Menu *menu, const char *heading, Colour colour, const char *text)
{
    Canvas *canvas = menu->widgets.canvas;
    const TextStyle style = {colour, 17, ALIGN_CENTRE, .max_width = 580};
    const float height = text_draw_paragraph_height(canvas, style, text) + 16;
    LayoutColumn column = page_card(menu, heading, 640, 158 + height);
    const Box paragraph = layout_row(&column, height);
    text_draw_paragraph(canvas, (Vec2){box_middle(paragraph).x, paragraph.low.y + 12}, style, text);
    return layout_row(&column, 46);
}

/* Cancel has the focus, so that a stray Enter agrees to nothing. */
MenuAction page_question(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const Question *question = &menu->question;
    const Box row = message_card(menu, question->heading, THEME_CREAM, question->text.text);
    const bool is_cancelled = widgets_button(widgets, layout_split(row, 0, 2), "Cancel", NULL);
    const bool is_agreed = widgets_button(widgets, layout_split(row, 1, 2), question->yes, NULL);
    if (is_cancelled || is_agreed) {
        widgets->command = NAV_BACK;
    }
    return is_agreed ? question->action : MENU_NONE;
}

MenuAction page_ended(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const Box row =
        message_card(menu, "The game has ended", THEME_ALARM, page_notice_text(menu).text);
    const int count = 2 + menu->can_reconnect;
    page_ignore_early_accept(menu);
    MenuAction action = MENU_NONE;
    if (menu->can_reconnect &&
        widgets_button(widgets, layout_split(row, 0, count), "Reconnect", NULL)) {
        action = MENU_RECONNECT;
    }
    if (widgets_button(widgets, layout_split(row, count - 2, count), "Menu", NULL)) {
        widgets->command = NAV_BACK;
    }
    return widgets_button(widgets, layout_split(row, count - 1, count), "Quit", NULL) ? MENU_QUIT
                                                                                      : action;
}
