#include "hud/scoreboard.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/random.h"
#include "hud/icons.h"
#include "scene/ease.h"
#include "scene/palette.h"
#include "session/round_stats.h"

enum { BOARD_ROWS = 14, RESULT_ROWS = 7, CONFETTI = 140 };

static const float row_height = 32;
static const float padding = 28;
static const float column_width = 360;

static const float low_height = 500; /* a phone on its side */

static void draw_headings(Canvas *canvas, LayoutColumn *table, const char *left, const char *right)
{
    TextStyle style = {THEME_DIM, 12, .is_bold = true};
    text_draw(canvas, (Vec2){table->left + 10, table->y + 14}, style, left);
    style.align = ALIGN_RIGHT;
    text_draw(canvas, (Vec2){table->left + table->width - 10, table->y + 14}, style, right);
    table->y += row_height;
}

/* Draws its rank and its figure, and returns the middle of its left side. */
static Vec2 draw_row(Canvas *canvas, LayoutColumn *table, int rank, bool is_marked,
                     const char *figure)
{
    const Box box = box_at(table->left, table->y, table->width, row_height - 3);
    const Vec2 left = {table->left, box_middle(box).y};
    table->y += row_height;
    canvas_box(canvas, box, 7, is_marked ? colour_fade(THEME_GOLD, 0.28F) : THEME_WELL);
    text_draw_format(canvas, (Vec2){left.x + 20, left.y},
                     (TextStyle){THEME_DIM, 13, .align = ALIGN_CENTRE}, "%d", rank + 1);
    text_draw(canvas, (Vec2){box.high.x - 10, left.y},
              (TextStyle){THEME_CREAM, 16, ALIGN_RIGHT, .is_bold = true}, figure);
    return left;
}

static void draw_driver(Canvas *canvas, Vec2 left, float room, const GameState *state, int id)
{
    const PlayerInfo *player = &state->players[id];
    icons_team(canvas, (Vec2){left.x + 48, left.y}, 7, player->tribe,
               palette_driver(state->players, id));
    const float width = text_draw(
        canvas, (Vec2){left.x + 64, left.y},
        (TextStyle){THEME_CREAM, 15, .max_width = room - 170, .is_bold = true}, player->name);
    if (player->driver == DRIVER_AWAY) {
        text_draw(canvas, (Vec2){left.x + 72 + width, left.y + 1},
                  (TextStyle){THEME_ALARM, 12, .align = ALIGN_LEFT}, "away");
    }
}

static void draw_drivers(Canvas *canvas, LayoutColumn *table, const HudContext *ctx, int rows)
{
    int ids[EXCAVATOR_MAX];
    const int count = round_stats_rank(ctx->scene->game_state, ids);
    draw_headings(canvas, table, "DRIVER", "SHEEP HOME");
    for (int row = 0; row < min_int(rows, count); row++) {
        int rank = row;
        /* The last row is the player's own, however far down that is. */
        for (int lower = rows; row == rows - 1 && lower < count; lower++) {
            rank = ids[lower] == ctx->subject ? lower : rank;
        }
        char score[16];
        snprintf(score, sizeof score, "%d", ctx->scene->game_state->scores[ids[rank]]);
        draw_driver(canvas, draw_row(canvas, table, rank, ids[rank] == ctx->subject, score),
                    table->width, ctx->scene->game_state, ids[rank]);
    }
}

void scoreboard_draw(Canvas *canvas, const HudContext *ctx)
{
    const GameState *state = ctx->scene->game_state;
    const int room = clamp_int((int)((canvas->size.y - 130) / row_height), 3, BOARD_ROWS);
    const int rows = min_int(game_state_driver_count(state), room);
    const Box card = theme_card(canvas, column_width + 2 * padding,
                                56 + row_height * (float)(rows + 1) + padding);
    const char *title =
        ctx->session ? ctx->session->connection.welcome.server_name : state->level_info.title;
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + 34},
              (TextStyle){THEME_CREAM, 22, ALIGN_CENTRE, column_width, .is_bold = true}, title);
    draw_drivers(canvas, &(LayoutColumn){card.low.x + padding, column_width, card.low.y + 56}, ctx,
                 rows);
}

static void draw_times(Canvas *canvas, LayoutColumn *table, const Podium *podium)
{
    draw_headings(canvas, table, "BEST TIMES", "");
    for (int row = 0; row < podium->count; row++) {
        const BestTime *time = &podium->times[row];
        const Vec2 left = draw_row(canvas, table, row, row == podium->rank,
                                   round_stats_clock(time->milliseconds / 1000.0, true).text);
        text_draw(canvas, (Vec2){left.x + 40, left.y},
                  (TextStyle){THEME_CREAM, 15, .max_width = table->width - 210}, time->name);
        text_draw(canvas, (Vec2){left.x + table->width - 164, left.y},
                  (TextStyle){THEME_DIM, 12, .max_width = 84}, time->date);
    }
}

/* The medal won and how far off the next one was, or why there is none. */
static void draw_verdict(Canvas *canvas, LayoutColumn *column, const HudContext *ctx, Medal medal)
{
    static const char *const titles[] = {"Gold", "Silver", "Bronze", "No medal"};
    const GameState *state = ctx->scene->game_state;
    const float *times = round_stats_medal_times(state);
    if (!ctx->refusal || (!*ctx->refusal && medal_earned(times, 0) == MEDAL_NONE)) {
        return;
    }
    int next = (int)medal - 1;
    while (next >= 0 && times[next] == 0) {
        next--;
    }
    const Seconds elapsed =
        floor(10 * round_stats_elapsed(state, ctx->tick) + 1e-3) / 10; /* as shown */
    char text[128];
    if (*ctx->refusal) {
        snprintf(text, sizeof text, "%s", ctx->refusal);
    } else if (next < 0) {
        snprintf(text, sizeof text, "%s, with %s to spare", titles[medal],
                 round_stats_gap(times[medal] - elapsed).text);
    } else {
        snprintf(text, sizeof text, "%s: %s off %s (%s)", titles[medal],
                 round_stats_gap(fmax(elapsed - times[next], 0.1)).text, medal_names[next],
                 round_stats_clock(times[next], false).text);
    }
    const TextStyle style =
        text_draw_fit(canvas,
                      (TextStyle){THEME_CREAM, 15, .max_width = column->width - 38,
                                  .is_bold = medal != MEDAL_NONE},
                      text, 10);
    const Vec2 centre = box_middle(layout_row(column, 32));
    const float left = centre.x - (text_draw_width(canvas, style, text) + 38) / 2;
    icons_medal(canvas, (Vec2){left + 15, centre.y}, 15, medal);
    text_draw(canvas, (Vec2){left + 38, centre.y}, style, text);
}

static void draw_outcome(Canvas *canvas, LayoutColumn *column, const HudContext *ctx,
                         const Podium *podium)
{
    const GameState *state = ctx->scene->game_state;
    const Tribe leader = round_stats_leader(state);
    const bool is_versus = state->level_info.mode == MODE_VERSUS;
    const bool hops = round_stats_is_won(state, hud_context_tribe(ctx)) && !ctx->reduces_motion;
    const Vec2 top = box_middle(layout_row(column, 44));
    for (int i = -1; i <= 1; i++) {
        const float hop = hops ? (float)fabs(sin(5 * ctx->scene->time + i)) : 0;
        theme_sheep(canvas, (Vec2){top.x + 56 * (float)i, top.y + 7 - 10 * hop}, 24,
                    palette_tribe(is_versus ? leader : TRIBE_NONE));
    }
    const Vec2 title = box_middle(layout_row(column, 40));
    const Vec2 detail = box_middle(layout_row(column, 24));
    TextStyle big = {THEME_GOLD, 36, ALIGN_CENTRE, .is_bold = true};
    char text[96];
    if (is_versus) {
        big.colour = palette_tribe(leader);
        text_draw_format(canvas, title, big, leader == TRIBE_NONE ? "A draw" : "%s wins!",
                         round_stats_team_name(leader));
        snprintf(text, sizeof text, "Red %d, Blue %d", state->round.home[TRIBE_RED],
                 state->round.home[TRIBE_BLUE]);
    } else if (state->round.outcome == OUTCOME_ALL_HOME) {
        text_draw(canvas, title, big, "All home!");
        snprintf(text, sizeof text, "%d sheep in %s%s", game_state_sheep_home(state),
                 round_stats_clock(round_stats_elapsed(state, ctx->tick), true).text,
                 podium->count > 1 && podium->rank == 0 ? ": a new best" : "");
        draw_verdict(canvas, column, ctx, podium->medal);
    } else {
        big.colour = THEME_ALARM;
        text_draw(canvas, title, big, "Time is up");
        snprintf(text, sizeof text, "%d of %d sheep came home", game_state_sheep_home(state),
                 map_sheep_count(&state->level_info.map));
    }
    const TextStyle small = {THEME_CREAM, 20, ALIGN_CENTRE, .max_width = column->width};
    text_draw_fitted(canvas, detail, small, text, 12);
}

float scoreboard_results_width(const Canvas *canvas, const Podium *podium)
{
    const bool is_wide = podium->count > 0 || canvas->size.y < low_height;
    return (is_wide ? 2 * column_width + 16 : column_width) + 2 * padding;
}

/* The tables are side by side under the outcome. On a phone they are one over the other: under it
 * if the phone is upright, and else beside it. */
void scoreboard_fill_results(Canvas *canvas, LayoutColumn *column, const HudContext *ctx,
                             const Podium *podium)
{
    const int count = column->width < 600 ? 1 : 2;
    const bool is_beside = count > 1 && canvas->size.y < low_height;
    LayoutColumn outcome = is_beside ? layout_column(*column, 0, count) : *column;
    draw_outcome(canvas, &outcome, ctx, podium);
    LayoutColumn first = layout_column(is_beside ? *column : outcome, is_beside, count);
    LayoutColumn second = layout_column(outcome, 1, count);
    if (podium->count > 0) {
        draw_times(canvas, &first, podium);
    }
    LayoutColumn *drivers = count > 1 && !is_beside && podium->count > 0 ? &second : &first;
    draw_drivers(canvas, drivers, ctx, RESULT_ROWS);
    column->y = max_float(max_float(first.y, second.y), outcome.y) + LAYOUT_GAP;
}

/* Thrown up from both bottom corners. The air slows it, and it flutters down. */
void scoreboard_draw_confetti(Canvas *canvas, const HudContext *ctx)
{
    static const Colour colours[] = {THEME_GOLD, THEME_CREAM, 0xFF7AA8FF, 0x5CC8FFFF, 0xFF8A3CFF};
    const float age = ctx->scene->arrivals.age;
    if (ctx->reduces_motion || ctx->scene->arrivals.streak == 0 || age > 4 ||
        !round_stats_is_won(ctx->scene->game_state, hud_context_tribe(ctx))) {
        return;
    }
    const float opacity = canvas->opacity;
    canvas->opacity = ease_step(4, 3, age);
    Random random = {0};
    for (int i = 0; i < CONFETTI; i++) {
        const float across = random_between(&random, 0.02F, 0.6F) * ease_fraction(3, age);
        const float up = random_between(&random, 0.5F, 1.35F) * ease_fraction(3, age) - 0.27F * age;
        const float turn = random_between(&random, 4, 10) * (1 + age);
        const Vec2 at = {canvas->size.x * (i % 2 ? across : 1 - across) + 9 * sinf(turn),
                         canvas->size.y * (1 - up)};
        const Vec2 half = vec2_scale(vec2_from_angle(turn / 2), 6);
        canvas_line(canvas, vec2_sub(at, half), vec2_add(at, half), 2 + 6 * fabsf(cosf(turn)),
                    colours[i % COUNT_OF(colours)]);
    }
    canvas->opacity = opacity;
}

Box scoreboard_draw_results(Canvas *canvas, const HudContext *ctx, const Podium *podium,
                            float footer_height)
{
    const float width = min_float(scoreboard_results_width(canvas, podium), canvas->size.x - 12);
    LayoutColumn column = {.width = width - 2 * THEME_MARGIN};
    Canvas hidden = *canvas;
    hidden.opacity = 0;
    scoreboard_fill_results(&hidden, &column, ctx, podium);
    const Box card = theme_card(canvas, width, column.y + footer_height + 2 * THEME_MARGIN);
    column = (LayoutColumn){card.low.x + THEME_MARGIN, column.width, card.low.y + THEME_MARGIN};
    scoreboard_fill_results(canvas, &column, ctx, podium);
    scoreboard_draw_confetti(canvas, ctx);
    return box_at(column.left, card.high.y - THEME_MARGIN - footer_height, column.width,
                  footer_height);
}
