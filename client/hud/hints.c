#include "hud/hints.h"

#include <stdio.h>

#include "base/memory.h"
#include "hud/icons.h"
#include "hud/minimap.h"
#include "scene/palette.h"
#include "session/round_stats.h"

enum { MIN_MOB = 6 };

static const float fade_rate = 3;
static const float reading_time = 8;
static const float enough_driving = 1.5F;

/* From there the flock runs both ways. A lowered bucket frightens nobody. */
static bool is_among_sheep(const HudContext *ctx, const SheepGroup *group)
{
    const bool creeps = ctx->scene->game_state->rules.has_bucket &&
                        bucket_is_down(&ctx->scene->excavators[ctx->own].body);
    return !creeps && group->count >= MIN_MOB &&
           vec2_distance(ctx->focus, group->centre) < 3 + 0.7F * sqrtf((float)group->count);
}

/* Sheep with no fear can only be carried. */
static bool can_push_home(const GameState *state)
{
    return state->level_info.map.house_count > 0 &&
           (!state->rules.has_weights || state->rules.weights[RULE_FEAR] != 0);
}

static bool is_due(const Hints *hints, Hint hint, const HudContext *ctx,
                   const MarkerTargets *targets)
{
    const GameState *state = ctx->scene->game_state;
    const bool drives = ctx->own >= 0 && !state->rules.follows_pointer;
    const bool herds = drives && state->level_info.map.house_count > 0;
    const bool pushes = drives && can_push_home(state);
    switch (hint) {
    case HINT_POINTER:
        return ctx->own >= 0 && state->rules.follows_pointer;
    case HINT_DRIVE:
        return drives && hints->driven < enough_driving;
    case HINT_TEAM:
        return drives && state->level_info.mode == MODE_VERSUS;
    case HINT_PUSH:
        return pushes && state->level_info.mode != MODE_VERSUS;
    case HINT_STRAYS:
        return herds && targets->stray_count > 0;
    case HINT_WEAVE:
        return pushes && targets->group.count >= MIN_MOB;
    case HINT_ARROW:
        return pushes && targets->group.count >= MIN_MOB && !ctx->camera->is_overhead;
    case HINT_CREEP:
        return herds && state->rules.has_bucket &&
               (!pushes || targets->stray_count > 0 || hints->driven > 45);
    case HINT_TOO_CLOSE:
        return pushes && is_among_sheep(ctx, &targets->group);
    case HINT_SCOOP:
        return drives && state->players[ctx->own].bucket == BUCKET_READY;
    case HINT_TIP:
        return drives && state->players[ctx->own].bucket == BUCKET_AT_HOUSE;
    case HINT_VIEW:
        return drives && hints->driven > 35 && !ctx->camera->is_overhead;
    default:
        return false;
    }
}

void hints_update(Hints *hints, const HudContext *ctx, const MarkerTargets *targets, float dt)
{
    if (ctx->own >= 0) {
        const Excavator *own = &ctx->scene->excavators[ctx->own].body;
        hints->driven += own->left_track != 0 || own->right_track != 0 ? dt : 0;
    }
    hints->age += dt;
    for (Hint urgent = HINT_TOO_CLOSE; urgent < HINT_COUNT; urgent++) {
        if (is_due(hints, urgent, ctx, targets) &&
            (hints->showing != urgent || hints->is_done[urgent])) {
            hints->showing = urgent;
            hints->is_done[urgent] = false;
            hints->age = 0;
        }
    }
    const Hint hint = hints->showing;
    /* HINT_DRIVE stays until the player drives; the others time out. */
    hints->is_done[hint] |=
        (!is_due(hints, hint, ctx, targets) && (hint != HINT_TOO_CLOSE || hints->age > 3)) ||
        (hint != HINT_DRIVE && hints->age > reading_time);
    hints->opacity = approach(hints->opacity, hints->is_done[hint] ? 0 : 1.0F, fade_rate * dt);
    for (Hint next = 0; hints->opacity == 0 && next < HINT_COUNT; next++) {
        if (!hints->is_done[next] && is_due(hints, next, ctx, targets)) {
            hints->showing = next;
            hints->age = 0;
            break;
        }
    }
}

/* The four keys in their keyboard layout, with forward bobbing. */
static void draw_driving_keys(Canvas *canvas, Vec2 centre, KeyHelp help, float age)
{
    const Action actions[] = {ACTION_FORWARD, ACTION_LEFT, ACTION_BACK, ACTION_RIGHT};
    const Vec2 offsets[] = {{0, -16 + 1.5F * sinf(6 * age)}, {-31, 16}, {0, 16}, {31, 16}};
    if (help.is_on_pad) {
        canvas_disc(canvas, centre, 30, THEME_WELL);
        canvas_disc(canvas, (Vec2){centre.x, centre.y - 7 - 6 * sinf(4 * age)}, 17, THEME_CREAM);
        return;
    }
    for (int i = 0; i < COUNT_OF(actions); i++) {
        theme_key_at(canvas, vec2_add(centre, offsets[i]), 28,
                     key_help_label(help, actions[i]).text);
    }
}

/* An animation: an excavator pushes a sheep to the house. */
static void draw_push(Canvas *canvas, Vec2 centre, const HudContext *ctx, float age, bool weaves)
{
    const Tribe tribe = hud_context_tribe(ctx);
    const float push = 14 * fmodf(0.6F * age, 1);
    icons_excavator(canvas,
                    (Vec2){centre.x - 56 + push, centre.y + (weaves ? 11 * sinf(3 * age) : 0)}, 21,
                    ctx->scene->excavators[ctx->own].colour);
    theme_sheep(canvas, (Vec2){centre.x - 6 + push, centre.y + 2}, 16, palette_tribe(tribe));
    icons_house(canvas, (Vec2){centre.x + 52, centre.y}, 20, tribe);
}

/* Formats, given the names of the team and of its tribe. */
static const char *const texts[HINT_COUNT] = {
    [HINT_NONE] = "",
    [HINT_POINTER] = "The flock follows your pointer",
    [HINT_DRIVE] = "Drive towards the sheep, and stop when they move",
    [HINT_TEAM] = "You are %s: get the %s sheep home first",
    [HINT_PUSH] = "They run from you: keep them between you and the house",
    [HINT_WEAVE] = "Keep back, and weave from side to side behind the flock",
    [HINT_ARROW] = "The arrow shows which way the flock is heading",
    [HINT_STRAYS] = "Nearly there: markers point to any distant strays",
    [HINT_CREEP] = "Lower the bucket, and creep up to a stray",
    [HINT_TOO_CLOSE] = "Too close: back away, or the flock will split",
    [HINT_SCOOP] = "Raise the bucket to scoop it up",
    [HINT_TIP] = "Lower the bucket to tip it out",
    [HINT_VIEW] = "See the whole field from above",
};

static const struct {
    Action action;
    const char *touch_label; /* NULL for a hint that shows no key */
} keys[HINT_COUNT] = {
    [HINT_CREEP] = {ACTION_LOWER, "Lower"},
    [HINT_VIEW] = {ACTION_VIEW, "View"},
    [HINT_SCOOP] = {ACTION_RAISE, "Raise"},
    [HINT_TIP] = {ACTION_LOWER, "Lower"},
};

/* Under the minimap on an upright screen, and between the thumbs on one held sideways. */
static Box compact_hint_box(const Canvas *canvas, const HudContext *ctx, float width, float height)
{
    const float left = (canvas->size.x - width) / 2;
    if (canvas->size.x < canvas->size.y) {
        return box_at(left, 236, width, height);
    }
    const float gap = ctx->is_on_touch ? 10 : 60; /* above the key strip */
    return box_at(left - 24, canvas->size.y - gap - height, width, height);
}

/* At the bottom, clear of the minimap; but at the top if that would hide the player's excavator. */
static Box hint_box(const Canvas *canvas, const HudContext *ctx, float width, float height)
{
    if (hud_is_compact(canvas, ctx)) {
        return compact_hint_box(canvas, ctx, width, height);
    }
    const float right =
        min_float((canvas->size.x + width) / 2, minimap_box(canvas, ctx).low.x - THEME_MARGIN);
    const Box low = box_at(right - width, canvas->size.y - 60 - height, width, height);
    Vec2 at;
    const bool hides_excavator =
        ctx->camera->is_overhead &&
        hud_project(canvas, ctx->camera, camera_point(ctx->focus, 0), &at) &&
        box_contains(box_grow(low, 30), at);
    return hides_excavator ? box_at(low.low.x, 84, width, height) : low;
}

void hints_draw(Canvas *canvas, const Hints *hints, KeyHelp help, const HudContext *ctx)
{
    const Hint hint = hints->showing;
    if (hints->opacity == 0 || ctx->own < 0) {
        return;
    }
    char text[96];
    const Tribe team = hud_context_tribe(ctx);
    const char *format = hint == HINT_DRIVE && !can_push_home(ctx->scene->game_state)
                             ? "Drive towards the sheep"
                             : texts[hint];
    snprintf(text, sizeof text, format, round_stats_team_name(team), tribe_names[team]);
    const bool is_push = hint == HINT_PUSH || hint == HINT_WEAVE || hint == HINT_TEAM;
    const float icon_width = is_push ? 184 : hint == HINT_DRIVE ? 124.0F : 96.0F;
    TextStyle style = {THEME_CREAM, 17, .is_bold = true};
    if (hud_is_compact(canvas, ctx)) {
        style = (TextStyle){THEME_CREAM, 14, .max_width = 404 - icon_width, .is_bold = true};
    }
    const float width = icon_width + text_draw_width(canvas, style, text) + 22;
    const Box box = hint_box(canvas, ctx, width, hint == HINT_DRIVE ? 76 : 56);
    const Vec2 centre = {box.low.x + icon_width / 2, box_middle(box).y};

    canvas->opacity = hints->opacity;
    canvas_box(canvas, box, THEME_ROUNDING, THEME_GLASS);
    const float extra_lines = text_draw_paragraph_height(canvas, style, text) -
                              text_draw_paragraph_height(canvas, style, "I");
    text_draw_paragraph(canvas, (Vec2){box.low.x + icon_width, centre.y - extra_lines / 2}, style,
                        text);
    if (hint == HINT_DRIVE) {
        help.is_on_pad |= ctx->is_on_touch; /* both have a stick */
        draw_driving_keys(canvas, centre, help, hints->age);
    } else if (is_push) {
        draw_push(canvas, centre, ctx, hints->age, hint == HINT_WEAVE);
    } else if (keys[hint].touch_label) {
        theme_key_at(canvas, centre, 30,
                     ctx->is_on_touch ? keys[hint].touch_label
                                      : key_help_label(help, keys[hint].action).text);
    } else {
        theme_sheep(canvas, centre, 20, THEME_CREAM);
    }
    canvas->opacity = 1;
}
