#include "hud/hints.h"

#include <stdio.h>

#include "base/memory.h"
#include "hud/minimap.h"
#include "scene/palette.h"
#include "session/round_stats.h"

static const float fade_rate = 3;
static const float reading_time = 8;
static const float enough_driving = 1.5F;

static bool is_due(const Hints *hints, Hint hint, const HudContext *context,
                   const MarkerTargets *targets)
{
    const GameState *game_state = context->scene->game_state;
    const bool drives = context->own >= 0 && !game_state->rules.follows_pointer;
    const bool herds = drives && game_state->level_info.map.house_count > 0;
    switch (hint) {
    case HINT_POINTER:
        return context->own >= 0 && game_state->rules.follows_pointer;
    case HINT_DRIVE:
        return drives && hints->driven < enough_driving;
    case HINT_TEAM:
        return drives && game_state->level_info.mode == MODE_VERSUS;
    case HINT_PUSH:
        return herds && game_state->level_info.mode != MODE_VERSUS;
    case HINT_STRAYS:
        return herds && targets->stray_count > 0;
    case HINT_HORN:
        return drives && hints->driven > 15;
    case HINT_VIEW:
        return drives && hints->driven > 35 && !context->camera->is_overhead;
    default:
        return false;
    }
}

void hints_update(Hints *hints, const HudContext *context, const MarkerTargets *targets, float dt)
{
    if (context->own >= 0) {
        const Excavator *own = &context->scene->excavators[context->own].body;
        hints->driven += own->left_track != 0 || own->right_track != 0 ? dt : 0;
        hints->is_done[HINT_HORN] |= excavator_is_honking(own);
    }
    hints->age += dt;
    const Hint hint = hints->showing;
    /* The first hint waits for the player; the others only for as long as they take to read. */
    hints->is_done[hint] |=
        !is_due(hints, hint, context, targets) || (hint != HINT_DRIVE && hints->age > reading_time);
    hints->opacity = approach(hints->opacity, hints->is_done[hint] ? 0 : 1.0F, fade_rate * dt);
    for (Hint next = 0; hints->opacity == 0 && next < HINT_COUNT; next++) {
        if (!hints->is_done[next] && is_due(hints, next, context, targets)) {
            hints->showing = next;
            hints->age = 0;
            break;
        }
    }
}

/* The four keys as they lie on the keyboard, with the first one nodding. */
static void draw_driving_keys(Canvas *canvas, Vec2 centre, KeyHelp key_help, float age)
{
    const Action actions[] = {ACTION_FORWARD, ACTION_LEFT, ACTION_BACK, ACTION_RIGHT};
    const Vec2 places[] = {{0, -16 + 1.5F * sinf(6 * age)}, {-31, 16}, {0, 16}, {31, 16}};
    if (key_help.is_on_pad) {
        canvas_disc(canvas, centre, 30, THEME_WELL);
        canvas_disc(canvas, (Vec2){centre.x, centre.y - 7 - 6 * sinf(4 * age)}, 17, THEME_CREAM);
        return;
    }
    for (int i = 0; i < COUNT_OF(actions); i++) {
        theme_key_at(canvas, vec2_add(centre, places[i]), 28,
                     key_help_label(key_help, actions[i]).text);
    }
}

/* The whole game in a picture: a machine pushes a sheep to the house. */
static void draw_push(Canvas *canvas, Vec2 centre, const HudContext *context, float age)
{
    const Tribe tribe = hud_context_tribe(context);
    const float push = 14 * fmodf(0.6F * age, 1);
    theme_excavator(canvas, (Vec2){centre.x - 56 + push, centre.y}, 21,
                    context->scene->excavators[context->own].colour);
    theme_sheep(canvas, (Vec2){centre.x - 6 + push, centre.y + 2}, 16, palette_tribe(tribe));
    theme_house(canvas, (Vec2){centre.x + 52, centre.y}, 20,
                tribe == TRIBE_NONE ? THEME_GOLD : palette_tribe(tribe));
}

static void word(Hint hint, Tribe team, char *text, size_t size)
{
    const char *const texts[HINT_COUNT] = {
        [HINT_NONE] = "",
        [HINT_POINTER] = "The flock follows your mouse",
        [HINT_DRIVE] = "Drive up to the sheep",
        [HINT_PUSH] = "Get behind them, and push them to the house",
        [HINT_STRAYS] = "Nearly there: follow the markers to the last few",
        [HINT_HORN] = "The horn startles sheep far and wide",
        [HINT_VIEW] = "See the whole field from above",
    };
    if (hint == HINT_TEAM) {
        snprintf(text, size, "You are %s: get the %s sheep home first", round_stats_team_name(team),
                 tribe_names[team]);
    } else {
        snprintf(text, size, "%s", texts[hint]);
    }
}

/* At the bottom, clear of the minimap; but at the top if that would hide the player's machine. */
static Box place_hint(const Canvas *canvas, const HudContext *context, float width, float height)
{
    const float right = min_float((canvas->size.x + width) / 2,
                                  minimap_box(canvas, context->scene->map).low.x - THEME_MARGIN);
    const Box low = box_at(right - width, canvas->size.y - 60 - height, width, height);
    Vec2 pixel;
    const bool hides_excavator =
        context->camera->is_overhead &&
        camera_project(context->camera, camera_point(context->focus, 0), &pixel) &&
        box_contains(box_grow(low, 30), canvas_from_pixel(canvas, pixel));
    return hides_excavator ? box_at(low.low.x, 84, width, height) : low;
}

void hints_draw(Canvas *canvas, const Hints *hints, KeyHelp key_help, const HudContext *context)
{
    const Hint hint = hints->showing;
    if (hints->opacity == 0 || context->own < 0) {
        return;
    }
    char text[96];
    word(hint, hud_context_tribe(context), text, sizeof text);
    const bool is_push = hint == HINT_PUSH || hint == HINT_TEAM;
    const TextStyle style = {THEME_CREAM, 17, .is_bold = true};
    const float picture = is_push ? 184 : hint == HINT_DRIVE ? 124.0F : 96.0F;
    const float width = picture + text_draw_width(canvas, style, text) + 22;
    const Box box = place_hint(canvas, context, width, hint == HINT_DRIVE ? 76 : 56);
    const Vec2 centre = {box.low.x + picture / 2, box_middle(box).y};

    canvas->opacity = hints->opacity;
    canvas_box(canvas, box, THEME_ROUNDING, THEME_GLASS);
    text_draw(canvas, (Vec2){box.low.x + picture, centre.y}, style, text);
    if (hint == HINT_DRIVE) {
        draw_driving_keys(canvas, centre, key_help, hints->age);
    } else if (is_push) {
        draw_push(canvas, centre, context, hints->age);
    } else if (hint == HINT_HORN || hint == HINT_VIEW) {
        theme_key_at(canvas, centre, 30,
                     key_help_label(key_help, hint == HINT_HORN ? ACTION_HORN : ACTION_VIEW).text);
    } else {
        theme_sheep(canvas, centre, 20, THEME_CREAM);
    }
    canvas->opacity = 1;
}
