#include "hud/key_help.h"

#include "base/memory.h"

enum { DRIVING = 1, WATCHING = 2, REPLAYING = 4, LIVE = 3, ALWAYS = 7 };

/* It stands for `count` actions from `first` on, or for a gesture. */
typedef struct Entry {
    const char *words;
    int when;
    bool is_chief;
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

ButtonText key_help_label(KeyHelp key_help, Action action)
{
    return button_label(bindings_shown(key_help.bindings, action, key_help.is_on_pad));
}

static bool applies(const Entry *entry, const HudContext *context)
{
    const int live = context->own >= 0 ? DRIVING : WATCHING;
    return entry->when & (context->session ? live : REPLAYING);
}

/* Returns their width. */
static float draw_caps(Canvas *canvas, Vec2 left, KeyHelp key_help, const Entry *entry)
{
    const float height = 22;
    const char *gesture = key_help.is_on_pad ? entry->pad_gesture : entry->gesture;
    if (gesture) {
        return theme_key(canvas, left, height, gesture) + 3;
    }
    float width = 0;
    for (int i = 0; i < entry->count; i++) {
        const Action action =
            entry->first == ACTION_FORWARD ? reading_order[i] : entry->first + (Action)i;
        const Vec2 place = {left.x + width, left.y};
        width += theme_key(canvas, place, height, key_help_label(key_help, action).text) + 3;
    }
    return width;
}

/* Returns where it ends. */
static float draw_strip_entries(Canvas *canvas, KeyHelp key_help, const HudContext *context,
                                bool is_full)
{
    Vec2 place = {THEME_MARGIN + 8, canvas->size.y - THEME_MARGIN - 18};
    for (int i = 0; i < (is_full ? COUNT_OF(entries) : 1); i++) {
        if (entries[i].is_chief && applies(&entries[i], context)) {
            place.x += draw_caps(canvas, place, key_help, &entries[i]) + 3;
            place.x += text_draw(canvas, place, (TextStyle){THEME_CREAM, 13, .align = ALIGN_LEFT},
                                 entries[i].words) +
                       12;
        }
    }
    return place.x;
}

void key_help_draw_strip(Canvas *canvas, KeyHelp key_help, const HudContext *context,
                         float fullness)
{
    const bool is_full = fullness > 0.5F;
    canvas->opacity = 0;
    const float right = draw_strip_entries(canvas, key_help, context, is_full);
    const float bottom = canvas->size.y - THEME_MARGIN;
    canvas->opacity = fabsf(2 * fullness - 1);
    canvas_box(canvas, (Box){{THEME_MARGIN, bottom - 36}, {right, bottom}}, 10, THEME_GLASS);
    draw_strip_entries(canvas, key_help, context, is_full);
    canvas->opacity = 1;
}

void key_help_draw_all(Canvas *canvas, KeyHelp key_help, const HudContext *context)
{
    const Entry *shown[COUNT_OF(entries)];
    int count = 0;
    for (int i = 1; i < COUNT_OF(entries); i++) {
        if (applies(&entries[i], context)) {
            shown[count++] = &entries[i];
        }
    }
    const int rows = (count + 1) / 2;
    const Box card = theme_card(canvas, 640, 100 + 34 * (float)rows);
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + 38},
              (TextStyle){THEME_CREAM, 22, ALIGN_CENTRE, .is_bold = true}, "Controls");
    for (int i = 0; i < count; i++) {
        const Vec2 place = {card.low.x + (i < rows ? 40.0F : 350.0F),
                            card.low.y + 88 + 34 * (float)(i < rows ? i : i - rows)};
        text_draw(canvas, place, (TextStyle){THEME_CREAM, 15, .align = ALIGN_LEFT},
                  shown[i]->words);
        draw_caps(canvas, (Vec2){place.x + 140, place.y}, key_help, shown[i]);
    }
}
