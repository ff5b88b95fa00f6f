#include "hud/text_card.h"

#include "base/memory.h"
#include "ui/theme.h"

static const float padding = 14;
static const float heading_height = 22;
static const float widths[] = {810, 440, 330, 250, 180};

typedef struct Wrapping {
    const Canvas *canvas;
    const TextCard *card;
} Wrapping;

static float width_of(const Canvas *canvas, int shape)
{
    return min_float(widths[shape], canvas->size.x - THEME_MARGIN);
}

static Vec2 icon_of(Wrapping wrapping, int shape)
{
    const Vec2 icon = wrapping.card->icon;
    return icon.x > 0 && width_of(wrapping.canvas, shape) - icon.x > 190 ? icon
                                                                         : (Vec2){padding, 0};
}

static TextStyle style_of(Wrapping wrapping, int shape)
{
    const float width = width_of(wrapping.canvas, shape);
    return (TextStyle){THEME_CREAM, width > 440 ? wrapping.card->size : 14,
                       .max_width = width - icon_of(wrapping, shape).x - padding,
                       .is_bold = !wrapping.card->alarm};
}

static TextStyle alarm_style(TextStyle style)
{
    return (TextStyle){THEME_ALARM, style.size, .max_width = style.max_width, .is_bold = true};
}

static Box shape_home(const void *context, int shape)
{
    const Wrapping *wrapping = context;
    const Canvas *canvas = wrapping->canvas;
    const TextCard *card = wrapping->card;
    const TextStyle style = style_of(*wrapping, shape);
    const Vec2 icon = icon_of(*wrapping, shape);
    const float width =
        icon.x + padding +
        max_float(text_draw_width(canvas, style, card->text),
                  text_draw_width(canvas, alarm_style(style), card->alarm ? card->alarm : ""));
    const float height = max_float(text_draw_paragraph_height(canvas, style, card->text) + 12 +
                                       (card->alarm ? heading_height : 0),
                                   icon.y);
    return box_at((canvas->size.x - width) / 2,
                  card->home_y < 0 ? canvas->size.y + card->home_y - height : card->home_y, width,
                  height);
}

bool text_card_draw(HudLayout *layout, Placement *placement, const TextCard *card, Box *icon)
{
    Canvas *canvas = layout->canvas;
    const Wrapping wrapping = {canvas, card};
    if (!hud_layout_place(layout, placement,
                          (HudItem){.shape_home = shape_home,
                                    &wrapping,
                                    COUNT_OF(widths),
                                    card->content,
                                    .may_cover = card->may_cover})) {
        return false;
    }
    const Box box = placement->box;
    const TextStyle style = style_of(wrapping, placement->shape);
    const Vec2 room = icon_of(wrapping, placement->shape);
    const float heading = card->alarm ? heading_height : 0;
    const float more_lines = text_draw_paragraph_height(canvas, style, card->text) -
                             text_draw_paragraph_height(canvas, style, "I");
    const Vec2 at = {box.low.x + room.x, box_middle(box).y - (more_lines + heading) / 2};
    canvas_box(canvas, box, THEME_ROUNDING, card->icon.x > 0 ? THEME_GLASS : THEME_CARD);
    text_draw(canvas, at, alarm_style(style), card->alarm ? card->alarm : "");
    text_draw_paragraph(canvas, (Vec2){at.x, at.y + heading}, style, card->text);
    if (icon) {
        *icon = box_at(box.low.x, box_middle(box).y - room.y / 2, room.x, room.y);
    }
    return true;
}
