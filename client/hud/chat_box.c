#include "hud/chat_box.h"

#include <string.h>

#include "scene/ease.h"
#include "ui/line_edit.h"
#include "ui/theme.h"

static const float width = 420;
static const float highest = 316; /* below the key to a sheep's senses */
static const float shown_for = 12;

bool chat_box_type(ChatBox *chat, const Devices *devices)
{
    line_edit_apply(chat->draft, sizeof chat->draft, &chat->caret, devices);
    const bool is_entered =
        devices_pressed(devices, GLFW_KEY_ENTER) || devices_pressed(devices, GLFW_KEY_KP_ENTER);
    chat->is_open = !is_entered && !devices_pressed(devices, GLFW_KEY_ESCAPE) &&
                    !devices_pressed(devices, PAD(B));
    return is_entered && chat->draft[strspn(chat->draft, " ")];
}

/* Returns its top, or 0 if there is no room for it. */
static float draw_line(Canvas *canvas, const Chat *chat, float bottom)
{
    const Pen name = {THEME_GOLD, 14, .room = 140, .is_bold = true};
    const float indent = *chat->name ? pen_width(canvas, name, chat->name) + 8 : 0;
    const Pen words = {*chat->name ? THEME_CREAM : THEME_DIM, 14, .room = width - indent - 20};
    const float height = max_float(pen_paragraph_height(canvas, words, chat->text), 20) + 6;
    const Box box = box_at(THEME_MARGIN, bottom - height,
                           indent + pen_width(canvas, words, chat->text) + 20, height);
    if (box.low.y < highest) {
        return 0;
    }
    canvas_box(canvas, box, 8, THEME_GLASS);
    pen_write(canvas, (Vec2){box.low.x + 10, box.low.y + 13}, name, chat->name);
    pen_paragraph(canvas, (Vec2){box.low.x + 10 + indent, box.low.y + 13}, words, chat->text);
    return box.low.y;
}

void chat_box_draw(Canvas *canvas, const ChatBox *chat, const Sight *sight)
{
    const News *news = sight->scene->news;
    float bottom = canvas->size.y - 144; /* above the hints */
    if (chat->is_open) {
        const Box field = box_at(THEME_MARGIN, bottom - 34, width, 34);
        const Vec2 start = {field.low.x + 10, box_middle(field).y};
        canvas_box(canvas, field, 8, THEME_CARD);
        line_edit_draw(canvas, start, (Pen){THEME_CREAM, 15, .room = width - 20}, chat->draft,
                       chat->caret);
        pen_write(canvas, (Vec2){start.x + 6, start.y}, (Pen){THEME_DIM, 14, .align = ALIGN_LEFT},
                  *chat->draft ? "" : "Enter sends, Esc closes");
        bottom = field.low.y - 6;
    }
    for (int age = 1; age <= NEWS_CHAT_LINES && age <= news->chat_count && bottom > 0; age++) {
        const ChatLine *line = &news->chat[(news->chat_count - age) % NEWS_CHAT_LINES];
        const float seconds = (float)(sight->now - line->heard_at);
        canvas->opacity = chat->is_open ? 1 : ease_step(shown_for, shown_for - 1, seconds);
        bottom = canvas->opacity > 0 ? draw_line(canvas, &line->chat, bottom) - 3 : 0;
    }
    canvas->opacity = 1;
}
