#include "scene/impostors.h"

#include <string.h>

#include "scene/props.h"

enum { SALT_IMPOSTOR = 10 };

static const float min_distance = 26;  /* any nearer, an impostor looks fake */
static const float max_density = 0.5F; /* sheep a square metre, at `thinning_distance` */
static const float thinning_distance = 50;
static const float amble_radius = 0.8F;

static void count_tracked(Impostors *impostors, const WorldView *view, const Map *map)
{
    const DensityShape shape = impostors->shape;
    memset(impostors->missing, 0, sizeof impostors->missing);
    for (int i = 0; i < view->sheep_count; i++) {
        const Vec2 at = box_clamp(map_field(map), view->sheep[i].position);
        const int column = (int)((at.x / map->size.x + 0.5F) * (float)shape.columns);
        const int row = (int)((at.y / map->size.y + 0.5F) * (float)shape.rows);
        impostors->missing[min_int(row, shape.rows - 1)][min_int(column, shape.columns - 1)]--;
    }
}

void impostors_update(Impostors *impostors, const SnapshotBuffer *snapshots, const WorldView *view,
                      const Map *map, int untracked)
{
    if (snapshots->is_complete || untracked <= 0) {
        impostors->shape = (DensityShape){0};
        return;
    }
    impostors->shape = density_shape(map->size);
    count_tracked(impostors, view, map);
    float total = 0;
    for (int row = 0; row < impostors->shape.rows; row++) {
        for (int column = 0; column < impostors->shape.columns; column++) {
            /* Density is coarse and stale, so a half-tracked cell counts as fully tracked. */
            const int reported = density_count(snapshots->density[row][column]);
            int *missing = &impostors->missing[row][column];
            *missing = -2 * *missing >= reported ? 0 : reported + *missing;
            impostors->cells[row][column] = snapshots->density[row][column];
            total += (float)*missing;
        }
    }
    impostors->scale = (float)untracked / max_float(total, (float)untracked);
}

/* How many impostors a cell would show with no limit on their sum. */
static float wanted_count(const Impostors *impostors, const Map *map, const Camera *camera,
                          int column, int row)
{
    const float count = (float)impostors->missing[row][column] * impostors->scale;
    if (count == 0) {
        return 0;
    }
    const Box box = density_cell_box(impostors->shape, map, column, row);
    const Vec2 size = vec2_sub(box.high, box.low);
    const Vec2 middle = vec2_lerp(box.low, box.high, 0.5F);
    if (!camera_sees(camera, camera_point(middle, 0), vec2_length(size) / 2 + amble_radius + 1)) {
        return 0;
    }
    if (camera->is_overhead) {
        return count;
    }
    const float nearness = thinning_distance / max_float(vec2_distance(middle, camera->centre), 1);
    return min_float(count, size.x * size.y * max_density * nearness * nearness);
}

static Impostor amble(Box box, Random *rng, Seconds time)
{
    const float x = random_between(rng, box.low.x, box.high.x);
    const float y = random_between(rng, box.low.y, box.high.y);
    const float pace = random_between(rng, -0.7F, 0.7F);
    const float turn = (float)fmod(pace * (time + 1000), 2 * PI);
    return (Impostor){.position = vec2_mul_add((Vec2){x, y}, amble_radius, vec2_from_angle(turn)),
                      .heading = turn + copysignf(PI / 2, pace)};
}

static bool is_shown(const Impostor *sheep, const Walls *walls, const Camera *camera)
{
    const float distance = vec2_distance(sheep->position, camera->centre);
    return (camera->is_overhead || (distance > min_distance && distance < CAMERA_HORIZON)) &&
           camera_sees(camera, camera_point(sheep->position, 0.5F), 1) &&
           walls_have_room(walls, sheep->position, 0.3F, NO_TRIBES);
}

float impostors_share(const Impostors *impostors, const Map *map, const Camera *camera, int max)
{
    const DensityShape shape = impostors->shape;
    float total = 0;
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        total += wanted_count(impostors, map, camera, cell % shape.columns, cell / shape.columns);
    }
    return (float)max / max_float(total, (float)max_int(max, 1));
}

int impostors_visit(const Impostors *impostors, const Walls *walls, const Camera *camera,
                    Seconds time, int max, ImpostorVisitor *visit, void *context)
{
    const DensityShape shape = impostors->shape;
    const float share = impostors_share(impostors, walls->map, camera, max);
    int visited = 0;
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        const int column = cell % shape.columns;
        const int row = cell / shape.columns;
        const Box box = density_cell_box(shape, walls->map, column, row);
        Random rng = props_cell_rng(column, row, SALT_IMPOSTOR);
        const float wanted = wanted_count(impostors, walls->map, camera, column, row);
        for (int left = (int)(wanted * share + random_unit(&rng)); left > 0; left--) {
            Impostor sheep = amble(box, &rng, time);
            sheep.tribe = (Tribe)impostors->cells[row][column].tribe;
            if (is_shown(&sheep, walls, camera)) {
                visit(context, &sheep);
                visited++;
            }
        }
    }
    return visited;
}
