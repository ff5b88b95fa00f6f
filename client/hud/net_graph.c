#include "hud/net_graph.h"

#include <stdio.h>

#include "base/memory.h"
#include "hud/text_card.h"
#include "ui/theme.h"

void net_graph_draw(HudLayout *layout, const Session *session, Seconds frame_time)
{
    Canvas *canvas = layout->canvas;
    const NetStats *stats = &session->net_stats;
    const struct {
        const char *name, *format;
        double value;
        bool is_poor;
    } rows[] = {
        {"Round trip", "%.0f ms", stats->round_trip * 1000, stats->round_trip > 0.25},
        {"Loss", "%.0f%%", stats->loss * 100, stats->loss > 0.1},
        {"Rate", "%.0f kbit/s", stats->kbit, false},
        {"Buffer", "%.0f ms", fmax(stats->buffer, 0) * 1000, stats->buffer <= 0},
        {"Game speed", "%.0f%%", stats->game_speed * 100, stats->is_game_slow},
        {"Frame", "%.1f ms", frame_time * 1000, frame_time > 0.05},
    };
    Placement place = {.box = box_at(canvas->size.x - THEME_MARGIN - 204, THEME_MARGIN, 204, 148)};
    hud_layout_place(layout, &place, (HudItem){place.box, .may_cover = LAYER_HUD});
    const Box panel = place.box;
    canvas_box(canvas, panel, THEME_ROUNDING, THEME_GLASS);
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const float y = panel.low.y + 19 + 22 * (float)i;
        text_draw(canvas, (Vec2){panel.low.x + 14, y},
                  (TextStyle){THEME_DIM, 14, .align = ALIGN_LEFT}, rows[i].name);
        text_draw_format(canvas, (Vec2){panel.high.x - 14, y},
                         (TextStyle){rows[i].is_poor ? THEME_ALARM : THEME_CREAM, 14, ALIGN_RIGHT,
                                     .is_bold = true},
                         rows[i].format, rows[i].value);
    }
}

void net_graph_warn(HudLayout *layout, Placement *placement, const Session *session, Seconds now)
{
    char text[64];
    TextCard card = {"Server overloaded", text, 15, .home_y = 80, .may_cover = LAYER_HUD};
    if (!session_is_live(session, now)) {
        card.alarm = connection_is_reconnecting(&session->connection) ? "Link lost: rejoining"
                                                                      : "Waiting for the server";
        card.icon = (Vec2){72, 64};
        card.content = 1;
        snprintf(text, sizeof text, "Silent for %.0f s. Your place is kept for a minute.",
                 fmax(now - session->connection.received_at, 0));
    } else if (session->net_stats.is_game_slow) {
        /* In steps of 5%, so that the number is steady enough to read. */
        snprintf(text, sizeof text, "The game runs at %.0f%% speed",
                 5 * round(20 * session->net_stats.game_speed));
    } else {
        return;
    }
    Box icon;
    if (text_card_draw(layout, placement, &card, &icon) && icon.high.y > icon.low.y) {
        theme_spinner(layout->canvas, box_middle(icon), 16, now);
    }
}
