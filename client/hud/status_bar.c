#include "hud/status_bar.h"

#include <stdio.h>

#include "hud/icons.h"
#include "scene/ease.h"
#include "scene/palette.h"
#include "session/round_stats.h"

static const float height = 56;
static const float max_count_width = 196;
static const Seconds warning_time = 30;

static void draw_title(Canvas *canvas, const HudContext *ctx)
{
    const GameState *state = ctx->scene->game_state;
    int counts[DRIVER_AWAY + 1] = {0};
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        counts[state->players[id].driver]++;
    }
    const int players = counts[DRIVER_PLAYER] + counts[DRIVER_AWAY];
    const int bots = counts[DRIVER_BOT];
    char drivers[64];
    const int length =
        snprintf(drivers, sizeof drivers, "%d player%s", players, players == 1 ? "" : "s");
    if (bots > 0) {
        snprintf(drivers + length, sizeof drivers - (size_t)length, ", %d bot%s", bots,
                 bots == 1 ? "" : "s");
    }
    const TextStyle title = {THEME_CREAM, 16, .max_width = 190, .is_bold = true};
    const TextStyle small = {THEME_DIM, 13, .max_width = 190};
    const float width = max_float(text_draw_width(canvas, title, state->level_info.title),
                                  text_draw_width(canvas, small, drivers));
    canvas_box(canvas, box_at(THEME_MARGIN, THEME_MARGIN, width + 28, height), THEME_ROUNDING,
               THEME_GLASS);
    text_draw(canvas, (Vec2){THEME_MARGIN + 14, THEME_MARGIN + 18}, title, state->level_info.title);
    text_draw(canvas, (Vec2){THEME_MARGIN + 14, THEME_MARGIN + 39}, small, drivers);
}

/* With no tribe, it counts every sheep. */
static void draw_count(Canvas *canvas, Box box, const HudContext *ctx, Tribe tribe, float glow)
{
    const GameState *state = ctx->scene->game_state;
    const Map *map = &state->level_info.map;
    const int home = tribe == TRIBE_NONE ? game_state_sheep_home(state) : state->round.home[tribe];
    const int total =
        tribe == TRIBE_NONE ? map_sheep_count(map) : round_stats_flock_size(state, tribe);
    const Colour colour = icons_accent(tribe);
    const bool has_icon = box.high.x - box.low.x > 160;
    const float left = box.low.x + (has_icon ? 60.0F : 12.0F);
    char widest[32];
    snprintf(widest, sizeof widest, "%d/%d", total, total / 10);
    const TextStyle full = {.size = 24,
                            .max_width = box.high.x - left - (tribe == TRIBE_NONE ? 12.0F : 32.0F),
                            .is_bold = true};
    const float size = text_draw_fit(canvas, full, widest, 10).size;
    TextStyle big = {colour_mix(THEME_CREAM, THEME_GOLD, glow), size, .is_bold = true};
    const TextStyle small = {THEME_DIM, 0.6F * size, .is_bold = true};
    canvas_box(canvas, box, THEME_ROUNDING, THEME_GLASS);
    if (has_icon) {
        const float hop = ctx->reduces_motion ? 0 : 6 * glow;
        theme_sheep(canvas, (Vec2){box.low.x + 31, box.low.y + 28 - hop}, 20, palette_tribe(tribe));
    }
    if (map->house_count == 0) {
        big.align = ALIGN_CENTRE;
        text_draw_format(canvas, (Vec2){(left + box.high.x - 14) / 2, box_middle(box).y}, big, "%d",
                         total);
        return;
    }
    const float width = text_draw_format(canvas, (Vec2){left, box.low.y + 21}, big, "%d", home);
    text_draw_format(canvas, (Vec2){left + width + 5, box.low.y + 21 + 0.14F * size}, small, "/ %d",
                     total);
    theme_bar(canvas, (Box){{left, box.high.y - 17}, {box.high.x - 14, box.high.y - 10}},
              (float)home / (float)max_int(total, 1), colour);
    if (tribe != TRIBE_NONE) {
        icons_team(canvas, (Vec2){box.high.x - 21, box.low.y + 21}, 7, tribe, colour);
    }
}

static void draw_clock(Canvas *canvas, Box box, const HudContext *ctx)
{
    const LevelInfo *level = &ctx->scene->game_state->level_info;
    const Seconds elapsed = round_stats_elapsed(ctx->scene->game_state, ctx->tick);
    const bool has_limit = level->time_limit > 0 && level->mode != MODE_FREE;
    const Seconds left = level->time_limit - elapsed;
    const Colour colour = has_limit && left < warning_time ? THEME_ALARM : THEME_CREAM;
    const Vec2 middle = box_middle(box);
    canvas_box(canvas, box, THEME_ROUNDING, THEME_GLASS);
    text_draw(canvas, (Vec2){middle.x, has_limit ? box.low.y + 21 : middle.y},
              (TextStyle){colour, elapsed < 3600 ? 24 : 18, ALIGN_CENTRE, .is_bold = true},
              round_stats_clock(elapsed, false).text);
    if (has_limit) {
        text_draw_format(
            canvas, (Vec2){middle.x, box.high.y - 14},
            (TextStyle){left < warning_time ? colour : THEME_DIM, 12, .align = ALIGN_CENTRE},
            "%s left", round_stats_clock(ceil(left), false).text);
    }
}

/* The best medal that is still to be had, over the lead on the ghost. */
static void draw_race(Canvas *canvas, Box box, const HudContext *ctx, Medal medal)
{
    const Scene *scene = ctx->scene;
    const Vec2 middle = box_middle(box);
    canvas_box(canvas, box, THEME_ROUNDING, THEME_GLASS);
    if (medal != MEDAL_NONE) {
        const float y = scene->has_ghost_lead ? box.low.y + 20 : middle.y;
        const ClockText time =
            round_stats_clock(round_stats_medal_times(scene->game_state)[medal], false);
        const TextStyle style = {THEME_CREAM, 18, ALIGN_CENTRE, 60, .is_bold = true};
        icons_medal(canvas, (Vec2){box.low.x + 21, y}, 11, medal);
        text_draw_fitted(canvas, (Vec2){middle.x + 15, y}, style, time.text, 10);
    }
    if (scene->has_ghost_lead) {
        const bool is_ahead = scene->ghost_lead >= 0;
        text_draw_format(
            canvas, (Vec2){middle.x, medal != MEDAL_NONE ? box.high.y - 14 : middle.y},
            (TextStyle){is_ahead ? 0x9CF08CFF : THEME_ALARM, 12, ALIGN_CENTRE, .is_bold = true},
            "%s %s", round_stats_gap(scene->ghost_lead).text, is_ahead ? "ahead" : "behind");
    }
}

/* A tag on the count's corner, which grows with the streak. */
static void draw_streak(Canvas *canvas, Box count, const Arrivals *arrivals)
{
    char text[16];
    snprintf(text, sizeof text, "+%d", arrivals->streak);
    const TextStyle style = {THEME_INK, min_float(13 + 0.3F * (float)arrivals->streak, 18),
                             ALIGN_CENTRE, .is_bold = true};
    const float width = text_draw_width(canvas, style, text) + 14;
    const Box tag = box_at(count.high.x - width - 4, count.low.y - 12, width, 22);
    canvas->opacity =
        arrivals->streak > 0 ? ease_step(STREAK_GAP, STREAK_GAP - 0.6F, arrivals->age) : 0;
    canvas_box(canvas, tag, 11, THEME_GOLD);
    text_draw(canvas, box_middle(tag), style, text);
    canvas->opacity = 1;
}

void status_bar_draw(Canvas *canvas, const HudContext *ctx, float glow)
{
    const GameState *state = ctx->scene->game_state;
    const bool is_versus = state->level_info.mode == MODE_VERSUS;
    const float *times = round_stats_medal_times(state);
    const Medal medal = medal_earned(times, round_stats_elapsed(state, ctx->tick));
    const bool has_race = medal != MEDAL_NONE || ctx->scene->has_ghost_lead;
    const float box_width = canvas->size.x < 400 ? 100 : 108;
    const float gap = 8;
    const float counts = is_versus ? 2 : 1;
    const float fixed = has_race ? 2 * box_width + gap : box_width;
    const float count_width =
        min_float((canvas->size.x - THEME_MARGIN - fixed) / counts - gap, max_count_width);
    const float width = fixed + counts * (count_width + gap);
    const Box first = box_at((canvas->size.x - width) / 2, THEME_MARGIN, count_width, height);
    const Box clock = box_at(first.high.x + gap, THEME_MARGIN, box_width, height);
    const Box last =
        box_at(clock.high.x + gap, THEME_MARGIN, is_versus ? count_width : box_width, height);
    if (first.low.x > 250 && !ctx->is_on_touch) {
        draw_title(canvas, ctx);
    }
    draw_count(canvas, first, ctx, is_versus ? TRIBE_RED : TRIBE_NONE, is_versus ? 0 : glow);
    draw_clock(canvas, clock, ctx);
    if (is_versus) {
        draw_count(canvas, last, ctx, TRIBE_BLUE, 0);
        return;
    }
    draw_streak(canvas, first, &ctx->scene->arrivals);
    if (has_race) {
        draw_race(canvas, last, ctx, medal);
    }
}
