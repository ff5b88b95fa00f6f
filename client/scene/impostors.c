#include "scene/impostors.h"

#include <string.h>

#include "scene/props.h"

enum { SALT_STAND_IN = 10 };

static const float too_near = 26;   /* one would be seen to be a fake */
static const float thickest = 0.5F; /* sheep a square metre, at `thinning_distance` */
static const float thinning_distance = 50;
static const float amble_radius = 0.8F;

static void count_tracked(Distant *distant, const View *view, const Map *map)
{
    const DensityShape shape = distant->shape;
    memset(distant->missing, 0, sizeof distant->missing);
    for (int i = 0; i < view->sheep_count; i++) {
        const Vec2 at = box_clamp(map_field(map), view->sheep[i].position);
        const int column = (int)((at.x / map->size.x + 0.5F) * (float)shape.columns);
        const int row = (int)((at.y / map->size.y + 0.5F) * (float)shape.rows);
        distant->missing[min_int(row, shape.rows - 1)][min_int(column, shape.columns - 1)]--;
    }
}

void distant_update(Distant *distant, const Replica *replica, const View *view, const Map *map,
                    int untracked)
{
    if (replica->is_whole || untracked <= 0) {
        distant->shape = (DensityShape){0};
        return;
    }
    distant->shape = density_shape(map->size);
    count_tracked(distant, view, map);
    float total = 0;
    for (int row = 0; row < distant->shape.rows; row++) {
        for (int column = 0; column < distant->shape.columns; column++) {
            /* Density is rough and a little old, so a cell that is half accounted for is whole. */
            const int reported = density_count(replica->density[row][column]);
            int *missing = &distant->missing[row][column];
            *missing = -2 * *missing >= reported ? 0 : reported + *missing;
            distant->tribes[row][column] = replica->density[row][column].tribe;
            total += (float)*missing;
        }
    }
    distant->share = (float)untracked / max_float(total, (float)untracked);
}

/* How many stand-ins a cell would show with no limit on their sum. */
static float worth_showing(const Distant *distant, const Map *map, const Lens *lens, int column,
                           int row)
{
    const float count = (float)distant->missing[row][column] * distant->share;
    if (count == 0) {
        return 0;
    }
    const Box box = density_cell_box(distant->shape, map, column, row);
    const Vec2 size = vec2_sub(box.high, box.low);
    const Vec2 middle = vec2_lerp(box.low, box.high, 0.5F);
    if (!lens_sees(lens, lens_point(middle, 0), vec2_length(size) / 2 + amble_radius + 1)) {
        return 0;
    }
    if (lens->is_overhead) {
        return count;
    }
    const float nearness = thinning_distance / max_float(vec2_distance(middle, lens->centre), 1);
    return min_float(count, size.x * size.y * thickest * nearness * nearness);
}

static StandIn amble(Box box, Random *dice, Seconds time)
{
    const float x = random_between(dice, box.low.x, box.high.x);
    const float y = random_between(dice, box.low.y, box.high.y);
    const float pace = random_between(dice, -0.7F, 0.7F);
    const float turn = (float)fmod(pace * (time + 1000), 2 * PI);
    return (StandIn){.position = vec2_mul_add((Vec2){x, y}, amble_radius, vec2_from_angle(turn)),
                     .heading = turn + copysignf(PI / 2, pace)};
}

static bool is_shown(const StandIn *sheep, const Walls *walls, const Lens *lens)
{
    const float distance = vec2_distance(sheep->position, lens->centre);
    return (lens->is_overhead || (distance > too_near && distance < LENS_HORIZON)) &&
           lens_sees(lens, lens_point(sheep->position, 0.5F), 1) &&
           walls_have_room(walls, sheep->position, 0.3F, NO_TRIBES);
}

int distant_visit(const Distant *distant, const Walls *walls, const Lens *lens, Seconds time,
                  int most, StandInVisitor *visit, void *context)
{
    const DensityShape shape = distant->shape;
    float wanted[DENSITY_MAX_SIDE * DENSITY_MAX_SIDE];
    float total = 0;
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        wanted[cell] =
            worth_showing(distant, walls->map, lens, cell % shape.columns, cell / shape.columns);
        total += wanted[cell];
    }
    const float share = (float)most / max_float(total, (float)max_int(most, 1));

    int visited = 0;
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        const int column = cell % shape.columns;
        const int row = cell / shape.columns;
        const Box box = density_cell_box(shape, walls->map, column, row);
        Random dice = scenery_dice(column, row, SALT_STAND_IN);
        for (int left = (int)(wanted[cell] * share + random_unit(&dice)); left > 0; left--) {
            StandIn sheep = amble(box, &dice, time);
            sheep.tribe = (Tribe)distant->tribes[row][column];
            if (is_shown(&sheep, walls, lens)) {
                visit(context, &sheep);
                visited++;
            }
        }
    }
    return visited;
}
