#include "hud/chat_box.h"

#include <string.h>

#include "scene/ease.h"
#include "ui/line_edit.h"
#include "ui/theme.h"

static const float width = 420;
static const float line_seconds = 12;

bool chat_box_type(ChatBox *chat, const InputState *input)
{
    line_edit_apply(chat->draft, sizeof chat->draft, &chat->caret, input);
    const bool is_entered =
        input_state_pressed(input, KEY_ENTER) || input_state_pressed(input, KEY_KP_ENTER);
    chat->is_open = !is_entered && !input_state_pressed(input, KEY_ESCAPE) &&
                    !input_state_pressed(input, PAD_B);
    return is_entered && chat->draft[strspn(chat->draft, " ")];
}

/* Returns its top, or 0 if there is no room for it. */
static float draw_line(Canvas *canvas, const Chat *chat, float min_y, float bottom)
{
    const TextStyle name = {THEME_GOLD, 14, .max_width = 140, .is_bold = true};
    const float indent = *chat->name ? text_draw_width(canvas, name, chat->name) + 8 : 0;
    const TextStyle body = {*chat->name ? THEME_CREAM : THEME_DIM, 14,
                            .max_width = width - indent - 20};
    const float height = max_float(text_draw_paragraph_height(canvas, body, chat->text), 20) + 6;
    const Box box = box_at(THEME_MARGIN, bottom - height,
                           indent + text_draw_width(canvas, body, chat->text) + 20, height);
    if (box.low.y < min_y) {
        return 0;
    }
    canvas_box(canvas, box, 8, THEME_GLASS);
    text_draw(canvas, (Vec2){box.low.x + 10, box.low.y + 13}, name, chat->name);
    text_draw_paragraph(canvas, (Vec2){box.low.x + 10 + indent, box.low.y + 13}, body, chat->text);
    return box.low.y;
}

void chat_box_draw(Canvas *canvas, const ChatBox *chat, const HudContext *ctx)
{
    const GameState *state = ctx->scene->game_state;
    /* Below the rules overlay's legend or the touch buttons, and above the hints and the stick. */
    const bool is_compact = hud_is_compact(canvas, ctx);
    const float min_y = is_compact ? 140 : 316;
    const float compact_gap = canvas->size.x < canvas->size.y ? 300 : 176;
    float bottom = canvas->size.y - (is_compact ? compact_gap : 144);
    if (chat->is_open && !ctx->is_on_touch) { /* a touch screen has the system's own field */
        const Box field = box_at(THEME_MARGIN, bottom - 34, width, 34);
        const Vec2 start = {field.low.x + 10, box_middle(field).y};
        canvas_box(canvas, field, 8, THEME_CARD);
        line_edit_draw(canvas, start, (TextStyle){THEME_CREAM, 15, .max_width = width - 20},
                       chat->draft, chat->caret);
        text_draw(canvas, (Vec2){start.x + 6, start.y},
                  (TextStyle){THEME_DIM, 14, .align = ALIGN_LEFT},
                  *chat->draft ? "" : "Enter sends, Esc closes");
        bottom = field.low.y - 6;
    }
    for (int age = 1; age <= GAME_STATE_CHAT_LINES && age <= state->chat_count && bottom > 0;
         age++) {
        const ChatLine *line = &state->chat[(state->chat_count - age) % GAME_STATE_CHAT_LINES];
        const float seconds = (float)(ctx->now - line->received_at);
        canvas->opacity = chat->is_open ? 1 : ease_step(line_seconds, line_seconds - 1, seconds);
        bottom = canvas->opacity > 0 ? draw_line(canvas, &line->chat, min_y, bottom) - 3 : 0;
    }
    canvas->opacity = 1;
}
