#include "hud/chat_box.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "scene/ease.h"
#include "ui/line_edit.h"
#include "ui/theme.h"

static const float line_seconds = 12;
static const float field_height = 34;

static const struct {
    float width;
    int lines;
} shapes[] = {{420, 8}, {280, 8}, {420, 4}, {280, 4}, {200, 4},
              {280, 2}, {200, 1}, {800, 1}, {140, 1}};
enum { LONG_SHAPES = 5 }; /* those with at least four lines */

bool chat_box_type(ChatBox *chat, const InputState *input)
{
    line_edit_apply(chat->draft, sizeof chat->draft, &chat->caret, input);
    const bool is_entered =
        input_state_pressed(input, KEY_ENTER) || input_state_pressed(input, KEY_KP_ENTER);
    chat->is_open = !is_entered && !input_state_pressed(input, KEY_ESCAPE) &&
                    !input_state_pressed(input, PAD_B);
    return is_entered && chat->draft[strspn(chat->draft, " ")];
}

/* What there is to show, the newest line first. */
typedef struct ChatLines {
    Canvas *canvas;
    bool has_field, is_on_touch;
    bool is_cut; /* each line ends with the row, and does not wrap */
    Chat waiting;
    const Chat *lines[GAME_STATE_CHAT_LINES + 1];
    float opacities[GAME_STATE_CHAT_LINES + 1];
    int count;
} ChatLines;

/* Returns its size. It is drawn only if it is given a bottom left corner. */
static Vec2 lay_out_line(const ChatLines *lines, const Chat *chat, float width, const Vec2 *corner)
{
    Canvas *canvas = lines->canvas;
    const bool is_notice = !strcmp(chat->name, CHAT_OPERATOR);
    const TextStyle name = {is_notice ? THEME_INK : THEME_GOLD, 14,
                            .max_width = min_float(0.4F * width, 140), .is_bold = true};
    const float indent = *chat->name ? text_draw_width(canvas, name, chat->name) + 8 : 0;
    const TextStyle body = {is_notice     ? THEME_INK
                            : *chat->name ? THEME_CREAM
                                          : THEME_DIM,
                            14, .max_width = width - indent - 20};
    const float height = lines->is_cut ? 0 : text_draw_paragraph_height(canvas, body, chat->text);
    const Vec2 size = {indent + text_draw_width(canvas, body, chat->text) + 20,
                       max_float(height, 20) + 6};
    if (corner) {
        const Box box = box_at(corner->x, corner->y - size.y, size.x, size.y);
        canvas_box(canvas, box, 8, is_notice ? THEME_GOLD : THEME_GLASS);
        text_draw(canvas, (Vec2){box.low.x + 10, box.low.y + 13}, name, chat->name);
        const Vec2 at = {box.low.x + 10 + indent, box.low.y + 13};
        text_draw(canvas, at, body, lines->is_cut ? chat->text : "");
        text_draw_paragraph(canvas, at, body, lines->is_cut ? "" : chat->text);
    }
    return size;
}

/* Stacks the lines upwards from the field, as lay_out_line does one. */
static Vec2 lay_out(const ChatLines *chat, int shape, const Vec2 *corner)
{
    const float width = min_float(shapes[shape].width, chat->canvas->size.x - 2 * THEME_MARGIN);
    Vec2 size = chat->has_field ? (Vec2){width, field_height + 3} : (Vec2){0, 0};
    for (int i = 0; i < min_int(chat->count, shapes[shape].lines); i++) {
        chat->canvas->opacity = corner ? chat->opacities[i] : 1;
        const Vec2 line = lay_out_line(chat, chat->lines[i], width,
                                       corner ? &(Vec2){corner->x, corner->y - size.y} : NULL);
        size = (Vec2){max_float(size.x, line.x), size.y + line.y + 3};
    }
    chat->canvas->opacity = 1;
    return size;
}

/* Above the hints; or on a touch screen, under the top buttons. */
static Box shape_home(const void *context, int shape)
{
    const ChatLines *chat = context;
    const Vec2 size = lay_out(chat, shape, NULL);
    return box_at(THEME_MARGIN, chat->is_on_touch ? 130 : chat->canvas->size.y - 144 - size.y,
                  size.x, size.y);
}

/* The player's lines that a broken link or the rate limit is holding back. */
static void add_waiting(ChatLines *chat, const HudContext *ctx)
{
    int count = 0;
    for (int i = 0; ctx->session && i < ctx->session->outbox.count; i++) {
        count += ctx->now - ctx->session->outbox.lines[i].added_at > 0.5;
    }
    if (count > 0) {
        snprintf(chat->waiting.text, sizeof chat->waiting.text, "Sending %d %s...", count,
                 count > 1 ? "lines" : "line");
        chat->lines[chat->count] = &chat->waiting;
        chat->opacities[chat->count++] = 1;
    }
}

static void draw_field(Canvas *canvas, const ChatBox *chat, Box field)
{
    const Vec2 start = {field.low.x + 10, box_middle(field).y};
    const float width = field.high.x - field.low.x - 20;
    const bool is_too_long = strlen(chat->draft) > (size_t)CHAT_LINES_PER_MESSAGE * (CHAT_SIZE - 1);
    canvas_box(canvas, field, 8, THEME_CARD);
    line_edit_draw(canvas, start,
                   (TextStyle){is_too_long ? THEME_ALARM : THEME_CREAM, 15, .max_width = width},
                   chat->draft, chat->caret);
    text_draw(canvas, (Vec2){start.x + 6, start.y}, (TextStyle){THEME_DIM, 14, .max_width = width},
              *chat->draft ? "" : "Enter sends, Esc closes");
}

/* Lines are cut short before they cover the play. A player who opens the chat wants them whole. */
static bool place(HudLayout *layout, ChatBox *chat, ChatLines *shown, int content)
{
    HudItem item = {.shape_home = shape_home,
                    shown,
                    chat->is_open ? LONG_SHAPES : COUNT_OF(shapes),
                    content,
                    .may_cover = chat->is_open ? LAYER_HUD : LAYER_DISTANT};
    if (hud_layout_place(layout, &chat->placement, item)) {
        return true;
    }
    shown->is_cut = true;
    item.shapes = COUNT_OF(shapes);
    item.may_cover = LAYER_HUD;
    return hud_layout_place(layout, &chat->placement, item);
}

void chat_box_draw(HudLayout *layout, ChatBox *chat, const HudContext *ctx)
{
    const GameState *state = ctx->scene->game_state;
    /* A touch screen has the system's own field. */
    ChatLines shown = {layout->canvas, chat->is_open && !ctx->is_on_touch,
                       .is_on_touch = ctx->is_on_touch};
    add_waiting(&shown, ctx);
    for (int age = 1; age <= GAME_STATE_CHAT_LINES && age <= state->chat_count; age++) {
        const ChatLine *line = &state->chat[(state->chat_count - age) % GAME_STATE_CHAT_LINES];
        const float seconds = (float)(ctx->now - line->received_at);
        shown.lines[shown.count] = &line->chat;
        shown.opacities[shown.count] =
            chat->is_open ? 1 : ease_step(line_seconds, line_seconds - 1, seconds);
        shown.count += shown.opacities[shown.count] > 0;
    }
    if ((shown.count > 0 || shown.has_field) &&
        place(layout, chat, &shown, (int)(state->chat_count % 1024))) {
        const Box box = chat->placement.box;
        lay_out(&shown, chat->placement.shape, &(Vec2){box.low.x, box.high.y});
        if (shown.has_field) {
            draw_field(layout->canvas, chat,
                       (Box){{box.low.x, box.high.y - field_height}, box.high});
        }
    }
}
