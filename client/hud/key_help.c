#include "hud/key_help.h"

#include "base/memory.h"
#include "input/touch.h"

enum { DRIVING = 1, WATCHING = 2, REPLAYING = 4, LIVE = 3, ALWAYS = 7 };

/* One line of help: `count` actions from `first` on, or a gesture. */
typedef struct Entry {
    const char *label;
    int when;
    bool is_main;
    Action first;
    int count;
    const char *gesture, *pad_gesture;
} Entry;

static const Action reading_order[] = {ACTION_FORWARD, ACTION_LEFT, ACTION_BACK, ACTION_RIGHT};

static const Entry entries[] = {
    {"Keys", ALWAYS, true, ACTION_HELP, .count = 1},
    {"Drive", DRIVING, true, ACTION_FORWARD, 4, .pad_gesture = "Left stick"},
    {"Roam", WATCHING | REPLAYING, true, ACTION_FORWARD, 4, .pad_gesture = "Left stick"},
    {"Horn", DRIVING, true, ACTION_HORN, .count = 1},
    {"Swing", DRIVING, true, ACTION_SWING_LEFT, .count = 2},
    {"Raise, lower", DRIVING, false, ACTION_RAISE, .count = 2},
    {"Follow", WATCHING | REPLAYING, true, ACTION_FOLLOW, .count = 1},
    {"Pause", REPLAYING, true, ACTION_PAUSE, .count = 1},
    {"Seek", REPLAYING, true, ACTION_REWIND, .count = 2},
    {"Speed", REPLAYING, true, ACTION_SLOWER, .count = 2},
    {"View", LIVE, true, ACTION_VIEW, .count = 1},
    {"View", REPLAYING, false, ACTION_VIEW, .count = 1},
    {"Look, pan", ALWAYS, false, .gesture = "Drag", .pad_gesture = "Right stick"},
    {"Zoom", ALWAYS, false, ACTION_ZOOM_IN, 2, .gesture = "Wheel"},
    {"Recentre", ALWAYS, false, ACTION_RECENTRE, .count = 1},
    {"Scores", ALWAYS, false, ACTION_SCORES, .count = 1},
    {"Chat", LIVE, false, ACTION_CHAT, .count = 1},
    {"Sheep's senses", ALWAYS, false, ACTION_RULES_OVERLAY, .count = 1},
    {"Link figures", LIVE, false, ACTION_NET_GRAPH, .count = 1},
    {"Mute", ALWAYS, false, ACTION_MUTE, .count = 1},
    {"Full screen", ALWAYS, false, ACTION_FULLSCREEN, .count = 1},
    {"Menu", ALWAYS, true, .gesture = "Esc", .pad_gesture = "Start"},
};

ButtonText key_help_label(KeyHelp help, Action action)
{
    if (help.is_on_touch) {
        return touch_label(bindings_touch_button(action));
    }
    return button_label(bindings_shown(help.bindings, action, help.is_on_pad));
}

static bool applies(const Entry *entry, const HudContext *ctx)
{
    const int live = ctx->own >= 0 ? DRIVING : WATCHING;
    return entry->when & (ctx->session ? live : REPLAYING);
}

/* Returns their width. */
static float draw_caps(Canvas *canvas, Vec2 left, KeyHelp help, const Entry *entry)
{
    const float height = 22;
    const char *gesture = help.is_on_pad ? entry->pad_gesture : entry->gesture;
    if (gesture) {
        return theme_key(canvas, left, height, gesture) + 3;
    }
    float width = 0;
    for (int i = 0; i < entry->count; i++) {
        const Action action =
            entry->first == ACTION_FORWARD ? reading_order[i] : entry->first + (Action)i;
        const Vec2 at = {left.x + width, left.y};
        width += theme_key(canvas, at, height, key_help_label(help, action).text) + 3;
    }
    return width;
}

/* Returns the right edge. */
static float draw_strip_entries(Canvas *canvas, KeyHelp help, const HudContext *ctx, bool is_full)
{
    Vec2 at = {THEME_MARGIN + 8, canvas->size.y - THEME_MARGIN - 18};
    for (int i = 0; i < (is_full ? COUNT_OF(entries) : 1); i++) {
        if (entries[i].is_main && applies(&entries[i], ctx)) {
            at.x += draw_caps(canvas, at, help, &entries[i]) + 3;
            at.x += text_draw(canvas, at, (TextStyle){THEME_CREAM, 13, .align = ALIGN_LEFT},
                              entries[i].label) +
                    12;
        }
    }
    return at.x;
}

void key_help_draw_strip(Canvas *canvas, KeyHelp help, const HudContext *ctx, float fullness)
{
    canvas->opacity = 0;
    const float room = canvas->size.x - 250; /* beside the minimap */
    fullness = fullness > 0 && draw_strip_entries(canvas, help, ctx, true) < room ? fullness : 0;
    const bool is_full = fullness > 0.5F;
    const float right = draw_strip_entries(canvas, help, ctx, is_full);
    const float bottom = canvas->size.y - THEME_MARGIN;
    canvas->opacity = fabsf(2 * fullness - 1);
    canvas_box(canvas, (Box){{THEME_MARGIN, bottom - 36}, {right, bottom}}, 10, THEME_GLASS);
    draw_strip_entries(canvas, help, ctx, is_full);
    canvas->opacity = 1;
}

void key_help_draw_all(Canvas *canvas, KeyHelp help, const HudContext *ctx)
{
    const Entry *shown[COUNT_OF(entries)];
    int count = 0;
    for (int i = 1; i < COUNT_OF(entries); i++) {
        if (applies(&entries[i], ctx)) {
            shown[count++] = &entries[i];
        }
    }
    const int rows = (count + 1) / 2;
    const Box card = theme_card(canvas, 640, 100 + 34 * (float)rows);
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + 38},
              (TextStyle){THEME_CREAM, 22, ALIGN_CENTRE, .is_bold = true}, "Controls");
    for (int i = 0; i < count; i++) {
        const Vec2 at = {card.low.x + (i < rows ? 40.0F : 350.0F),
                         card.low.y + 88 + 34 * (float)(i < rows ? i : i - rows)};
        text_draw(canvas, at, (TextStyle){THEME_CREAM, 15, .align = ALIGN_LEFT}, shown[i]->label);
        draw_caps(canvas, (Vec2){at.x + 140, at.y}, help, shown[i]);
    }
}
