#include "menu/page_parts.h"

#include <ctype.h>
#include <string.h>

#include "session/round_stats.h"

static const Seconds copied_time = 2;
static const float margin = 6; /* between a card and the screen's edge */

/* Returns its height. */
static float draw_notice(Menu *menu, LayoutColumn column, bool is_drawn)
{
    const Error notice = page_sentence(&menu->notice);
    const TextStyle style = {THEME_ALARM, 14, ALIGN_CENTRE, .max_width = column.width};
    if (is_drawn) {
        page_paragraph(menu, &column, style, notice.text);
    }
    return text_draw_paragraph_height(menu->widgets.canvas, style, notice.text);
}

/* A short notice shares the heading's room, so that nothing under it moves. */
LayoutColumn page_card(Menu *menu, const char *heading, float width)
{
    Widgets *widgets = &menu->widgets;
    Canvas *canvas = widgets->canvas;
    width = min_float(width, canvas->size.x - 2 * margin);
    const float padding = width < 480 ? 14 : 28;
    const LayoutColumn inside = {(canvas->size.x - width) / 2 + padding, width - 2 * padding, 0};
    const bool is_low = page_is_low(menu);
    const float notice = draw_notice(menu, inside, false);
    const float notice_top = is_low || !*heading ? 4 : 28;
    const float head = max_float(!*heading ? 12.0F : is_low ? 44.0F : 72.0F, notice_top + notice);
    const float foot = menu->last_footer_height + (is_low ? 8 : padding - 6);
    const Box card =
        theme_card(canvas, width,
                   min_float(head + widgets->scroll.height + foot, canvas->size.y - 2 * margin));
    draw_notice(menu, (LayoutColumn){inside.left, inside.width, card.low.y + notice_top}, true);
    const float size = notice > 0 ? 16.0F : is_low ? 20.0F : 26.0F;
    const TextStyle style = {THEME_CREAM, size, ALIGN_CENTRE, inside.width, .is_bold = true};
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + (notice > 0 ? 17 : head / 2 + 1)},
              text_draw_fit(canvas, style, heading, 13), notice > 0 && is_low ? "" : heading);
    const Box view = {{card.low.x, card.low.y + head}, {card.high.x, card.high.y - foot}};
    return (LayoutColumn){inside.left, inside.width, widgets_scroll_begin(widgets, view)};
}

LayoutGrid page_footer(Menu *menu, const LayoutColumn *body, int count)
{
    Widgets *widgets = &menu->widgets;
    widgets_scroll_end(widgets, body->y - LAYOUT_GAP);
    const LayoutColumn under = {body->left, body->width, widgets->scroll.view.high.y + LAYOUT_GAP};
    const LayoutGrid grid = layout_grid(under, widgets_row_height(widgets->canvas), count,
                                        page_is_low(menu) ? 92 : 104);
    menu->footer_height = ceilf((float)count / (float)grid.columns) * (grid.height + LAYOUT_GAP);
    return grid;
}

void page_resume_body(Menu *menu)
{
    widgets_scroll_begin(&menu->widgets, menu->widgets.scroll.view);
}

float page_full_bottom(const Menu *menu)
{
    const Box view = menu->widgets.scroll.view;
    return menu->widgets.top + view.high.y - view.low.y;
}

void page_notice_strip(Menu *menu)
{
    Canvas *canvas = menu->widgets.canvas;
    const LayoutColumn column = {margin, canvas->size.x - 2 * margin, margin};
    const float height = draw_notice(menu, column, false);
    if (height > 0) {
        canvas_rect(canvas, box_at(0, 0, canvas->size.x, height + 2 * margin), THEME_CARD);
        draw_notice(menu, column, true);
    }
}

Box page_row(const Menu *menu, LayoutColumn *column)
{
    return layout_row(column, widgets_row_height(menu->widgets.canvas));
}

void page_caption(Menu *menu, Box box, const char *text)
{
    text_draw(menu->widgets.canvas, (Vec2){box.low.x + 4, box.low.y + 6},
              (TextStyle){THEME_DIM, 12, .is_bold = true}, text);
}

void page_paragraph(Menu *menu, LayoutColumn *column, TextStyle style, const char *text)
{
    Canvas *canvas = menu->widgets.canvas;
    style.max_width = column->width;
    const Box box = layout_row(column, text_draw_paragraph_height(canvas, style, text));
    const float x = box.low.x + column->width * (float)style.align / 2;
    text_draw_paragraph(canvas, (Vec2){x, box.low.y + 0.7F * style.size}, style, text);
}

void page_note(Menu *menu, LayoutColumn *column, const char *text)
{
    page_paragraph(menu, column, (TextStyle){THEME_DIM, 13, .align = ALIGN_CENTRE}, text);
}

Error page_sentence(const Error *error)
{
    Error sentence = *error;
    sentence.text[0] = (char)toupper((unsigned char)sentence.text[0]);
    return sentence;
}

bool page_action(Menu *menu, Box box, const char *label, MenuAction action)
{
    const bool is_pressed = widgets_button(&menu->widgets, box, label, NULL);
    menu->request.action = is_pressed ? action : menu->request.action;
    return is_pressed;
}

bool page_link(Menu *menu, Box box, const char *label, Page *page)
{
    const bool is_pressed = widgets_button(&menu->widgets, box, label, NULL);
    if (is_pressed) {
        menu_open(menu, page);
    }
    return is_pressed;
}

bool page_back(Menu *menu, Box box, const char *label)
{
    const bool is_pressed = widgets_button(&menu->widgets, box, label, NULL);
    menu->widgets.command = is_pressed ? NAV_BACK : menu->widgets.command;
    return is_pressed;
}

void page_copy(Menu *menu, Box box, const char *label, const char *text)
{
    const MenuView *view = menu->view;
    const bool is_copied =
        view->copied == text && menu->widgets.now - view->copied_at < copied_time;
    widgets_identify(&menu->widgets, text, 0);
    if (page_action(menu, box, is_copied ? "Copied" : label, MENU_COPY)) {
        menu->request.text = text;
    }
}

void page_copy_result(Menu *menu, Box box, const char *label, const BestTime *time)
{
    const DailyRecord *daily = &menu->view->daily;
    char crew[32] = "alone";
    char streak[32] = "";
    if (time->drivers > 1) {
        snprintf(crew, sizeof crew, "by a crew of %d", time->drivers);
    }
    if (!strcmp(time->scenario, daily->best.scenario)) {
        snprintf(streak, sizeof streak, " %d-day streak.", daily->streak);
    }
    const char *note = strcmp(time->changes, BEST_TIMES_OTHER_DAY) ? " (custom)" : " (another day)";
    snprintf(menu->result_line, sizeof menu->result_line,
             "Muster %s%s: %d sheep home in %s %s%s%s.%s", time->scenario,
             *time->changes ? note : "", time->sheep,
             round_stats_clock(time->milliseconds / 1000.0, true).text, crew,
             *time->medal ? ", " : "", time->medal, streak);
    page_copy(menu, box, label, menu->result_line);
}

bool page_buttons(Menu *menu, const LayoutColumn *column, const char *label)
{
    LayoutGrid footer = page_footer(menu, column, label ? 2 : 1);
    const bool is_pressed =
        label && widgets_button(&menu->widgets, layout_cell(&footer), label, NULL);
    page_back(menu, layout_cell(&footer), "Back");
    return is_pressed;
}

void page_command(Menu *menu, RoomCommandKind kind, int number, const char *text)
{
    RoomCommand command = {kind, .number = number};
    snprintf(command.text, sizeof command.text, "%.*s", ROOM_COMMAND_TEXT_SIZE - 1, text);
    menu->notice = (Error){0};
    menu->request = (MenuRequest){MENU_COMMAND, .command = command};
}
