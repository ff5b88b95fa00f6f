#include "hud/marker_targets.h"

#include "scene/ease.h"
#include "session/round_stats.h"

enum { FEW_SHEEP = 10 };

static const float group_reach = 14;
static const float stray_reach = 7;

/* The tracked sheep come first, and then one for each cell of the density. False for one that is
 * not this driver's concern. */
static bool look_at(const HudContext *context, int index, SheepGroup *sheep)
{
    const SheepVisuals *sheep_visuals = &context->scene->sheep_visuals;
    if (index >= sheep_visuals->count) {
        const Impostors *impostors = &context->scene->impostors;
        const int row = (index - sheep_visuals->count) / impostors->shape.columns;
        const int column = (index - sheep_visuals->count) % impostors->shape.columns;
        const Box cell = density_cell_box(impostors->shape, context->scene->map, column, row);
        *sheep = (SheepGroup){vec2_lerp(cell.low, cell.high, 0.5F), {0, 0}, 1};
        return impostors->missing[row][column] > 0 &&
               tribes_agree((Tribe)impostors->tribes[row][column], hud_context_tribe(context));
    }
    const SheepVisual *visual = &sheep_visuals->visuals[index];
    *sheep = (SheepGroup){visual->position, visual->velocity, 1};
    return visual->phase == SHEEP_PHASE_TRACKED &&
           tribes_agree(visual->tribe, hud_context_tribe(context));
}

static int sheep_in_sight(const HudContext *context)
{
    const DensityShape shape = context->scene->impostors.shape;
    return context->scene->sheep_visuals.count + shape.rows * shape.columns;
}

static void join(SheepGroup *group, const SheepGroup *sheep)
{
    const float share = 1 / (float)++group->count;
    group->centre = vec2_lerp(group->centre, sheep->centre, share);
    group->velocity = vec2_lerp(group->velocity, sheep->velocity, share);
}

static SheepGroup gather(const HudContext *context, Vec2 around)
{
    SheepGroup group = {0};
    for (int i = 0; i < sheep_in_sight(context); i++) {
        SheepGroup sheep;
        if (look_at(context, i, &sheep) && vec2_distance(sheep.centre, around) < group_reach) {
            join(&group, &sheep);
        }
    }
    return group;
}

static SheepGroup find_group(const HudContext *context)
{
    SheepGroup nearest = {0};
    float min = INFINITY;
    for (int i = 0; i < sheep_in_sight(context); i++) {
        SheepGroup sheep;
        if (look_at(context, i, &sheep) && vec2_distance(sheep.centre, context->focus) < min) {
            nearest = sheep;
            min = vec2_distance(sheep.centre, context->focus);
        }
    }
    /* The nearest sheep is at the mob's edge, so the second look is from farther in. */
    return nearest.count > 0 ? gather(context, gather(context, nearest.centre).centre) : nearest;
}

static void note_stray(MarkerTargets *targets, const SheepGroup *sheep, Vec2 focus)
{
    SheepGroup *farthest = targets->strays;
    for (SheepGroup *stray = targets->strays; stray < targets->strays + targets->stray_count;
         stray++) {
        if (vec2_distance(stray->centre, sheep->centre) < stray_reach) {
            join(stray, sheep);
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

static bool are_few_left(const HudContext *context)
{
    const GameState *game_state = context->scene->game_state;
    const int out = round_stats_sheep_out(game_state, hud_context_tribe(context));
    return game_state_sheep_home(game_state) > 0 &&
           out <= max_int(FEW_SHEEP, map_sheep_count(context->scene->map) / 20);
}

void marker_targets_update(MarkerTargets *targets, const HudContext *context, float dt)
{
    const SheepGroup found = find_group(context);
    SheepGroup *group = &targets->group;
    if (group->count == 0 || vec2_distance(group->centre, found.centre) > group_reach) {
        *group = (SheepGroup){.centre = found.centre};
    }
    *group =
        (SheepGroup){vec2_lerp(group->centre, found.centre, ease_share(6, dt)),
                     vec2_lerp(group->velocity, found.velocity, ease_share(4, dt)), found.count};

    targets->stray_count = 0;
    const int count = are_few_left(context) ? sheep_in_sight(context) : 0;
    for (int i = 0; i < count; i++) {
        SheepGroup sheep;
        if (look_at(context, i, &sheep)) {
            note_stray(targets, &sheep, context->focus);
        }
    }
}
