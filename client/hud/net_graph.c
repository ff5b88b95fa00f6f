#include "hud/net_graph.h"

#include "base/memory.h"
#include "ui/theme.h"

void net_graph_draw(Canvas *canvas, const Session *session, Seconds frame_time)
{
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
    const Box panel = box_at(canvas->size.x - THEME_MARGIN - 204, THEME_MARGIN, 204, 148);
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

void net_graph_warn_of_speed(Canvas *canvas, const Session *session, Seconds now)
{
    if (!session || !session->net_stats.is_game_slow || !session_is_live(session, now)) {
        return;
    }
    const Box card = box_at(THEME_MARGIN, THEME_MARGIN + 64, 230, 52);
    canvas_box(canvas, card, THEME_ROUNDING, THEME_CARD);
    text_draw(canvas, (Vec2){card.low.x + 14, card.low.y + 17},
              (TextStyle){THEME_ALARM, 15, .is_bold = true}, "Server overloaded");
    /* In steps of 5%, so that the number is steady enough to read. */
    text_draw_format(canvas, (Vec2){card.low.x + 14, card.low.y + 36},
                     (TextStyle){THEME_CREAM, 13, .align = ALIGN_LEFT},
                     "The game runs at %.0f%% speed",
                     5 * round(20 * session->net_stats.game_speed));
}

void net_graph_warn(Canvas *canvas, const Session *session, Seconds now)
{
    const Box card = box_at(canvas->size.x / 2 - 224, 140, 448, 84);
    const bool is_resuming = connection_is_reconnecting(&session->connection);
    canvas_box(canvas, card, THEME_ROUNDING, THEME_CARD);
    theme_spinner(canvas, (Vec2){card.low.x + 38, box_middle(card).y}, 16, now);
    text_draw(canvas, (Vec2){card.low.x + 72, card.low.y + 29},
              (TextStyle){THEME_ALARM, 20, .is_bold = true},
              is_resuming ? "Link lost: rejoining" : "Waiting for the server");
    text_draw_format(canvas, (Vec2){card.low.x + 72, card.low.y + 57},
                     (TextStyle){THEME_DIM, 14, .align = ALIGN_LEFT},
                     "Silent for %.0f s. Your place is kept for a minute.",
                     fmax(now - session->connection.received_at, 0));
}
