#include "hud/marker_targets.h"

#include "scene/ease.h"
#include "session/round_stats.h"

enum { FEW_SHEEP = 10 };

static const float group_reach = 14;
static const float stray_reach = 7;

/* `index` counts the tracked sheep, then the cells of the density map. False for an empty cell, a
 * sheep no longer tracked, or another tribe. */
static bool get_candidate(const HudContext *ctx, int index, SheepGroup *sheep)
{
    const SheepVisuals *flock = &ctx->scene->sheep_visuals;
    if (index >= flock->count) {
        const Impostors *impostors = &ctx->scene->impostors;
        const int row = (index - flock->count) / impostors->shape.columns;
        const int column = (index - flock->count) % impostors->shape.columns;
        const Box cell = density_cell_box(impostors->shape, ctx->scene->map, column, row);
        *sheep = (SheepGroup){vec2_lerp(cell.low, cell.high, 0.5F), {0, 0}, 1};
        return impostors->missing[row][column] > 0 &&
               tribes_agree((Tribe)impostors->tribes[row][column], hud_context_tribe(ctx));
    }
    const SheepVisual *visual = &flock->visuals[index];
    *sheep = (SheepGroup){visual->position, visual->velocity, 1};
    return visual->phase == SHEEP_PHASE_TRACKED &&
           tribes_agree(visual->tribe, hud_context_tribe(ctx));
}

static int candidate_count(const HudContext *ctx)
{
    const DensityShape shape = ctx->scene->impostors.shape;
    return ctx->scene->sheep_visuals.count + shape.rows * shape.columns;
}

static void merge(SheepGroup *group, const SheepGroup *sheep)
{
    const float fraction = 1 / (float)++group->count;
    group->centre = vec2_lerp(group->centre, sheep->centre, fraction);
    group->velocity = vec2_lerp(group->velocity, sheep->velocity, fraction);
}

static SheepGroup gather(const HudContext *ctx, Vec2 around)
{
    SheepGroup group = {0};
    for (int i = 0; i < candidate_count(ctx); i++) {
        SheepGroup sheep;
        if (get_candidate(ctx, i, &sheep) && vec2_distance(sheep.centre, around) < group_reach) {
            merge(&group, &sheep);
        }
    }
    return group;
}

static SheepGroup find_group(const HudContext *ctx)
{
    SheepGroup nearest = {0};
    float min = INFINITY;
    for (int i = 0; i < candidate_count(ctx); i++) {
        SheepGroup sheep;
        if (get_candidate(ctx, i, &sheep) && vec2_distance(sheep.centre, ctx->focus) < min) {
            nearest = sheep;
            min = vec2_distance(sheep.centre, ctx->focus);
        }
    }
    /* The nearest sheep is at the group's edge, so gather again from the first centre. */
    return nearest.count > 0 ? gather(ctx, gather(ctx, nearest.centre).centre) : nearest;
}

static void add_stray(MarkerTargets *targets, const SheepGroup *sheep, Vec2 focus)
{
    SheepGroup *farthest = targets->strays;
    for (SheepGroup *stray = targets->strays; stray < targets->strays + targets->stray_count;
         stray++) {
        if (vec2_distance(stray->centre, sheep->centre) < stray_reach) {
            merge(stray, sheep);
            return;
        }
        if (vec2_distance(stray->centre, focus) > vec2_distance(farthest->centre, focus)) {
            farthest = stray;
        }
    }
    if (targets->stray_count < MAX_MARKED_STRAYS) {
        targets->strays[targets->stray_count++] = *sheep;
    } else if (vec2_distance(sheep->centre, focus) < vec2_distance(farthest->centre, focus)) {
        *farthest = *sheep;
    }
}

static bool are_few_left(const HudContext *ctx)
{
    const GameState *state = ctx->scene->game_state;
    const int out = round_stats_sheep_out(state, hud_context_tribe(ctx));
    return game_state_sheep_home(state) > 0 &&
           out <= max_int(FEW_SHEEP, map_sheep_count(ctx->scene->map) / 20);
}

void marker_targets_update(MarkerTargets *targets, const HudContext *ctx, float dt)
{
    const SheepGroup found = find_group(ctx);
    SheepGroup *group = &targets->group;
    if (group->count == 0 || vec2_distance(group->centre, found.centre) > group_reach) {
        *group = (SheepGroup){.centre = found.centre};
    }
    *group =
        (SheepGroup){vec2_lerp(group->centre, found.centre, ease_fraction(6, dt)),
                     vec2_lerp(group->velocity, found.velocity, ease_fraction(4, dt)), found.count};

    targets->stray_count = 0;
    const int count = are_few_left(ctx) ? candidate_count(ctx) : 0;
    for (int i = 0; i < count; i++) {
        SheepGroup sheep;
        if (get_candidate(ctx, i, &sheep)) {
            add_stray(targets, &sheep, ctx->focus);
        }
    }
}
