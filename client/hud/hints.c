#include "hud/hints.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "hud/icons.h"
#include "hud/text_card.h"
#include "profile/preferences.h"
#include "scene/palette.h"
#include "session/round_stats.h"

enum { MIN_MOB = 6 };

static const float fade_rate = 3;
static const float min_reading_time = 3;
static const float max_reading_time = 8;
static const float delay = 1.5F; /* for which a hint must be needed before it is shown */
static const float enough_driving = 1.5F;

/* A text is a format, given the label of the action's button and that of the next action's. */
static const struct {
    const char *name;                         /* in the settings file */
    Action action;                            /* 0 for none */
    const char *text, *pad_text, *touch_text; /* the last two if they differ */
} table[HINT_COUNT] = {
    [HINT_TIP] = {"tip", ACTION_LOWER, .text = "Hold %s to lower the bucket and tip the sheep out"},
    [HINT_SCOOP] = {"scoop", ACTION_RAISE, .text = "Hold %s to raise the bucket and scoop it up"},
    [HINT_TOO_CLOSE] = {"close", .text = "Too close: back away, or the flock will split"},
    [HINT_POINTER] = {"pointer", 0, "The flock follows your pointer",
                      "The flock follows your excavator", "The flock follows your finger"},
    [HINT_SLIDERS] = {"sliders", 0, "Drag a slider, or choose and move one with the arrow keys",
                      "Choose a slider with up and down, and move it with left and right",
                      "Drag the slider. The arrows choose another rule"},
    [HINT_DRIVE] = {"drive", 0, "Drive towards the sheep",
                    "Drive towards the sheep with the left stick",
                    "Drive towards the sheep with your left thumb"},
    [HINT_TEAM] = {"team", .text = "You are %s: get the %s sheep home first"},
    [HINT_RULES] = {"rules", ACTION_RULES_OVERLAY,
                    "Press %s for sliders that change the flock's rules",
                    .touch_text = "Tap %s for sliders that change how the flock moves"},
    [HINT_GHOST] = {"ghost", .text = "The pale excavator is your best run: race it"},
    [HINT_PUSH] = {"push", .text = "They run from you: keep them between you and the house"},
    [HINT_WEAVE] = {"weave", .text = "Keep back, and weave from side to side behind the flock"},
    [HINT_CREEP] = {"creep", ACTION_LOWER,
                    .text = "Hold %s until the bucket is down, then creep up to a sheep"},
    [HINT_STRAYS] = {"strays", .text = "Nearly there: pins point to the last strays"},
    [HINT_HORN] = {"horn", ACTION_HORN, "Press %s to sound the horn, and get them moving",
                   .touch_text = "Tap %s to get them moving"},
    [HINT_SWING] = {"swing", ACTION_SWING_LEFT,
                    .text = "Hold %s or %s to swing the bucket, and sweep them along"},
    [HINT_ARROW] = {"arrow", .text = "The arrow shows which way the flock is heading"},
    [HINT_RECENTRE] = {"recentre", ACTION_RECENTRE, "Press %s to put the camera back",
                       .touch_text = "Tap %s to put the camera back"},
    [HINT_VIEW] = {"view", ACTION_VIEW, "Press %s to see the whole field from above",
                   .touch_text = "Tap %s to see the whole field from above"},
};

/* The player's team changes from match to match, so that hint is not stored. */
static bool is_learnt(const Hints *hints, Hint hint)
{
    return hint == HINT_TEAM ? hints->knows_team : strstr(hints->learnt, table[hint].name) != NULL;
}

static void learn(Hints *hints, Hint hint)
{
    hints->knows_team |= hint == HINT_TEAM;
    const size_t length = strlen(hints->learnt);
    if (!is_learnt(hints, hint)) {
        snprintf(hints->learnt + length, LEARNT_SIZE - length, "%s%s", length > 0 ? " " : "",
                 table[hint].name);
    }
}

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

static bool is_needed(const Hints *hints, Hint hint, const HudContext *ctx,
                      const MarkerTargets *targets)
{
    const GameState *state = ctx->scene->game_state;
    const SheepGroup *mob = &targets->group;
    const BucketState bucket = state->players[ctx->own].bucket;
    const bool drives = !state->rules.follows_pointer && !hints->shows_sliders;
    const bool herds = drives && state->level_info.map.house_count > 0;
    const bool pushes = drives && can_push_home(state);
    const float gap =
        mob->count > 0 ? vec2_distance(ctx->focus, mob->centre) - mob->radius : INFINITY;
    const bool is_still = vec2_length(mob->velocity) < 0.6F;
    const bool is_stuck = pushes && gap < 8 && is_still && mob->count >= 3 && hints->driven > 5;
    switch (hint) {
    case HINT_TIP:
        return bucket == BUCKET_AT_HOUSE;
    case HINT_SCOOP:
        return bucket == BUCKET_READY;
    case HINT_TOO_CLOSE:
        return pushes && is_among_sheep(ctx, mob);
    case HINT_POINTER:
        return state->rules.follows_pointer;
    case HINT_SLIDERS:
        return hints->shows_sliders;
    case HINT_DRIVE:
        return drives && !hints->has_sliders;
    case HINT_TEAM:
        return drives && state->level_info.mode == MODE_VERSUS;
    case HINT_RULES:
        return hints->has_sliders;
    case HINT_GHOST:
        return ctx->scene->ghost.is_present;
    case HINT_PUSH:
        return pushes && gap < 25;
    case HINT_WEAVE:
        return pushes && gap < 15 && mob->count >= MIN_MOB;
    case HINT_CREEP:
        return herds && state->rules.has_bucket && bucket == BUCKET_EMPTY && gap < 25 &&
               (!pushes || (mob->count == 1 && is_still));
    case HINT_STRAYS:
        return herds && targets->unseen.count > 0 && targets->stray_count > 0 &&
               4 * game_state_sheep_home(state) >= 3 * map_sheep_count(ctx->scene->map);
    case HINT_HORN:
        return is_stuck || (pushes && gap < 10 && mob->count >= MIN_MOB && hints->driven > 60);
    case HINT_SWING:
        return is_stuck;
    case HINT_ARROW:
        return pushes && mob->count >= MIN_MOB && !is_still && !ctx->camera->is_overhead;
    case HINT_RECENTRE:
        return ctx->is_camera_moved;
    case HINT_VIEW:
        return drives && hints->driven > 20 && targets->unseen.count > 0 &&
               !ctx->camera->is_overhead;
    default:
        return false;
    }
}

/* Whoever does a thing needs no hint for it. */
static void learn_by_doing(Hints *hints, const HudContext *ctx, float dt)
{
    const Excavator *own = &ctx->scene->excavators[ctx->own].body;
    const bool is_loaded = bucket_is_loaded(ctx->scene->game_state->players[ctx->own].bucket);
    hints->driven += own->left_track != 0 || own->right_track != 0 ? dt : 0;
    const bool is_done[HINT_COUNT] = {
        [HINT_TIP] = hints->was_loaded && !is_loaded && bucket_is_down(own),
        [HINT_SCOOP] = is_loaded,
        [HINT_CREEP] = is_loaded,
        [HINT_SLIDERS] = hints->has_moved_slider,
        [HINT_DRIVE] = hints->driven > enough_driving,
        [HINT_RULES] = hints->shows_sliders,
        [HINT_HORN] = own->horn > 0,
        [HINT_SWING] = fabsf(own->cab) > 0.5F,
    };
    hints->was_loaded = is_loaded;
    for (Hint hint = HINT_TIP; hint < HINT_COUNT; hint++) {
        if (is_done[hint]) {
            learn(hints, hint);
        }
    }
}

void hints_update(Hints *hints, const HudContext *ctx, const MarkerTargets *targets, float dt)
{
    if (!hints->learnt || ctx->own < 0 ||
        ctx->scene->game_state->round.outcome != OUTCOME_RUNNING) {
        hints->showing = HINT_NONE;
        return;
    }
    learn_by_doing(hints, ctx, dt);
    Hint next = HINT_TIP;
    while (next < HINT_COUNT && (is_learnt(hints, next) || !is_needed(hints, next, ctx, targets))) {
        next++;
    }
    next = next < HINT_COUNT ? next : HINT_NONE;
    hints->waited = next == hints->next && !hints->showing ? hints->waited + dt : 0;
    hints->next = next;
    const bool is_urgent = next && next < HINT_POINTER;
    const Hint hint = hints->showing;
    if (!hint) {
        hints->showing = next <= HINT_TEAM || hints->waited > delay ? next : HINT_NONE;
        hints->age = hints->opacity = 0;
        hints->is_fading = false;
        return;
    }
    /* Time under a menu, or with no room on the screen, is not reading time. */
    hints->age += hints->was_drawn ? dt : 0;
    const bool is_read = hints->age > min_reading_time;
    const bool may_linger = hints->was_drawn && !is_read && hint > HINT_SCOOP && hint != HINT_DRIVE;
    hints->was_drawn = false;
    hints->is_fading |= is_learnt(hints, hint) || (is_urgent && next < hint) ||
                        (!is_needed(hints, hint, ctx, targets) && !may_linger) ||
                        (hint != HINT_DRIVE && hints->age > max_reading_time);
    if (hints->is_fading && is_read && hint != HINT_DRIVE) {
        learn(hints, hint);
    }
    hints->opacity = approach(hints->opacity, hints->is_fading ? 0 : 1.0F, fade_rate * dt);
    hints->showing = hints->is_fading && hints->opacity == 0 ? HINT_NONE : hint;
}

/* The four keys in their keyboard layout, with forward bobbing. */
static void draw_driving_keys(Canvas *canvas, Vec2 centre, KeyHelp help, float age)
{
    const Action actions[] = {ACTION_FORWARD, ACTION_LEFT, ACTION_BACK, ACTION_RIGHT};
    const Vec2 offsets[] = {{0, -16 + 1.5F * sinf(6 * age)}, {-31, 16}, {0, 16}, {31, 16}};
    if (help.is_on_pad || help.is_on_touch) {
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

static void write_text(char *text, size_t size, Hint hint, KeyHelp help, const HudContext *ctx)
{
    const char *own_text = help.is_on_touch ? table[hint].touch_text
                           : help.is_on_pad ? table[hint].pad_text
                                            : NULL;
    const Tribe team = hud_context_tribe(ctx);
    const ButtonText first = key_help_label(help, table[hint].action);
    const ButtonText second = key_help_label(help, table[hint].action + 1);
    snprintf(text, size, own_text ? own_text : table[hint].text,
             hint == HINT_TEAM ? round_stats_team_name(team) : first.text,
             hint == HINT_TEAM ? tribe_names[team] : second.text);
}

void hints_draw(HudLayout *layout, Hints *hints, KeyHelp help, const HudContext *ctx)
{
    Canvas *canvas = layout->canvas;
    const Hint hint = hints->showing;
    if (!hint || ctx->own < 0) {
        return;
    }
    char text[160];
    write_text(text, sizeof text, hint, help, ctx);
    const ButtonText key = key_help_label(help, table[hint].action);
    const bool is_push = hint == HINT_PUSH || hint == HINT_WEAVE || hint == HINT_TEAM;
    const float key_width =
        text_draw_width(canvas, (TextStyle){.size = 16, .is_bold = true}, key.text);
    const Vec2 room = hint == HINT_DRIVE ? (Vec2){124, 76}
                      : is_push          ? (Vec2){176, 68}
                                         : (Vec2){max_float(key_width + 44, 68), 52};
    /* Above the key strip, or between the thumbs, or above them on an upright screen. */
    const float lift = !help.is_on_touch ? 60 : canvas->size.x < canvas->size.y ? 220.0F : 8.0F;
    const TextCard card = {NULL, text, 17, room, -lift, (int)hint, LAYER_DISTANT};
    const float age = ctx->reduces_motion ? 0 : hints->age;
    Box icon;
    canvas->opacity = hints->opacity;
    hints->was_drawn = text_card_draw(layout, &hints->placement, &card, &icon);
    if (hints->was_drawn && icon.high.y > icon.low.y) {
        if (hint == HINT_DRIVE) {
            draw_driving_keys(canvas, box_middle(icon), help, age);
        } else if (is_push) {
            draw_push(canvas, box_middle(icon), ctx, age, hint == HINT_WEAVE);
        } else if (table[hint].action) {
            theme_key_at(canvas, box_middle(icon), 30, key.text);
        } else {
            theme_sheep(canvas, box_middle(icon), 20, THEME_CREAM);
        }
    }
    canvas->opacity = 1;
}
