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
        if (impostors->missing[row][column] <= 0) {
            return false;
        }
        const Box cell = density_cell_box(impostors->shape, ctx->scene->map, column, row);
        const int count = (int)((float)impostors->missing[row][column] * impostors->scale);
        *sheep = (SheepGroup){box_middle(cell), .count = max_int(count, 1),
                              .tribe = (Tribe)impostors->cells[row][column].tribe};
        return tribes_agree(sheep->tribe, hud_context_tribe(ctx));
    }
    const SheepVisual *visual = &flock->visuals[index];
    *sheep = (SheepGroup){visual->position, visual->velocity, 1, .tribe = visual->tribe};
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
    group->count += sheep->count;
    const float fraction = (float)sheep->count / (float)group->count;
    group->centre = vec2_lerp(group->centre, sheep->centre, fraction);
    group->velocity = vec2_lerp(group->velocity, sheep->velocity, fraction);
}

static bool is_nearer(Vec2 a, Vec2 b, Vec2 point)
{
    return vec2_dot(vec2_sub(a, point), vec2_sub(a, point)) <
           vec2_dot(vec2_sub(b, point), vec2_sub(b, point));
}

static SheepGroup gather(const HudContext *ctx, SheepGroup from)
{
    const Vec2 around = from.centre;
    SheepGroup group = {.tribe = from.tribe};
    for (int i = 0, count = candidate_count(ctx); i < count; i++) {
        SheepGroup sheep;
        if (get_candidate(ctx, i, &sheep) && vec2_distance(sheep.centre, around) < group_reach) {
            merge(&group, &sheep);
            group.radius = max_float(group.radius, vec2_distance(sheep.centre, around) + 1);
        }
    }
    return group;
}

/* The nearest sheep is at the group's edge, so it gathers again from the first centre. The same
 * pass finds the unseen sheep nearest to the middle of those that were unseen a frame ago. */
static SheepGroup find_group(MarkerTargets *targets, const HudContext *ctx, float dt)
{
    SheepGroup nearest = {.centre = {INFINITY, 0}};
    SheepGroup unseen = {0};
    Vec2 amid = {INFINITY, 0};
    int total = 0;
    for (int i = 0, count = candidate_count(ctx); i < count; i++) {
        SheepGroup sheep;
        if (!get_candidate(ctx, i, &sheep)) {
            continue;
        }
        total += sheep.count;
        nearest = is_nearer(sheep.centre, nearest.centre, ctx->focus) ? sheep : nearest;
        if (!camera_sees(ctx->camera, camera_point(sheep.centre, 0.5F), 0)) {
            merge(&unseen, &sheep);
            amid = is_nearer(sheep.centre, amid, targets->unseen_mean) ? sheep.centre : amid;
        }
    }
    const float fraction = targets->unseen.count > 0 ? ease_fraction(3, dt) : 1;
    targets->unseen = 2 * unseen.count <= total
                          ? (SheepGroup){0}
                          : (SheepGroup){vec2_lerp(targets->unseen.centre, amid, fraction),
                                         .count = unseen.count};
    targets->unseen_mean = unseen.centre;
    return total > 0 ? gather(ctx, gather(ctx, nearest)) : (SheepGroup){0};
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
        if (is_nearer(farthest->centre, stray->centre, focus)) {
            farthest = stray;
        }
    }
    if (targets->stray_count < MAX_MARKED_STRAYS) {
        targets->strays[targets->stray_count++] = *sheep;
    } else if (is_nearer(sheep->centre, farthest->centre, focus)) {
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
    const SheepGroup found = find_group(targets, ctx, dt);
    SheepGroup *group = &targets->group;
    if (group->count == 0 || vec2_distance(group->centre, found.centre) > group_reach) {
        *group = (SheepGroup){.centre = found.centre};
    }
    *group = (SheepGroup){vec2_lerp(group->centre, found.centre, ease_fraction(6, dt)),
                          vec2_lerp(group->velocity, found.velocity, ease_fraction(4, dt)),
                          found.count, found.radius, found.tribe};

    targets->stray_count = 0;
    const int count = are_few_left(ctx) ? candidate_count(ctx) : 0;
    for (int i = 0; i < count; i++) {
        SheepGroup sheep;
        if (get_candidate(ctx, i, &sheep)) {
            add_stray(targets, &sheep, ctx->focus);
        }
    }
}
