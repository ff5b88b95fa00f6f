#include "menu/page_parts.h"

#include <ctype.h>

static const float padding = 28;

/* A card of one column narrows to suit a phone. A wider one can only be drawn smaller. */
static const float min_fluid_width = 420;
static const float max_fluid_width = 600;

LayoutColumn page_card(Menu *menu, const char *heading, float width, float height)
{
    Canvas *canvas = menu->widgets.canvas;
    if (width <= max_fluid_width) {
        width = min_float(width, max_float(canvas->size.x - 16, min_fluid_width));
    }
    const Box card = theme_card(canvas, width, height);
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + 40},
              (TextStyle){THEME_CREAM, 26, ALIGN_CENTRE, .is_bold = true}, heading);
    return (LayoutColumn){card.low.x + padding, width - 2 * padding, card.low.y + 76};
}

Error page_notice_text(const Menu *menu)
{
    Error error = menu->notice;
    error.text[0] = (char)toupper((unsigned char)error.text[0]);
    return error;
}

void page_notice(Menu *menu, LayoutColumn *column)
{
    const Box row = layout_row(column, 36);
    const Error notice = page_notice_text(menu);
    TextStyle style = {THEME_ALARM, 14, ALIGN_CENTRE, .max_width = column->width};
    while (style.size > 8 &&
           text_draw_paragraph_height(menu->widgets.canvas, style, notice.text) > 48) {
        style.size--;
    }
    const float height = text_draw_paragraph_height(menu->widgets.canvas, style, notice.text);
    const Vec2 first = {box_middle(row).x, box_middle(row).y - height / 2 + 0.7F * style.size};
    text_draw_paragraph(menu->widgets.canvas, first, style, notice.text);
}

bool page_buttons(Menu *menu, LayoutColumn *column, const char *label)
{
    const Box row = layout_row(column, 46);
    const bool is_pressed =
        label && widgets_button(&menu->widgets, layout_split(row, 0, 2), label, NULL);
    if (widgets_button(&menu->widgets, label ? layout_split(row, 1, 2) : row, "Back", NULL)) {
        menu->widgets.command = NAV_BACK;
    }
    return is_pressed;
}
