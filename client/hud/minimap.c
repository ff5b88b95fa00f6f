#include "hud/minimap.h"

#include "scene/palette.h"
#include "ui/theme.h"

enum { MAX_DOTS = 500, MAX_CROSSINGS = 32 };

static const Vec2 largest = {210, 160};
static const Colour grass_colour = 0x4F8248FF;
static const Colour fence_colour = 0xE0C79AFF;

typedef struct Chart {
    Canvas *canvas;
    const Map *map;
    Box box;
    float scale; /* units a metre */
} Chart;

static float scale_for(const Map *map)
{
    return min_float(largest.x / map->size.x, largest.y / map->size.y);
}

Box minimap_box(const Canvas *canvas, const Map *map)
{
    const Vec2 corner = vec2_sub(canvas->size, (Vec2){THEME_MARGIN + 5, THEME_MARGIN + 5});
    return (Box){vec2_mul_add(corner, -scale_for(map), map->size), corner};
}

static Vec2 flipped(Vec2 way)
{
    return (Vec2){way.x, -way.y};
}

static Vec2 place_of(const Chart *chart, Vec2 ground)
{
    return box_clamp(chart->box,
                     vec2_mul_add(box_middle(chart->box), chart->scale, flipped(ground)));
}

/* Where one row of the chart crosses a polygon's sides, from left to right. */
static int cross(const Chart *chart, const Vec2 *points, int count, float y, float *crossings)
{
    int found = 0;
    for (int i = 0; i < count && found < MAX_CROSSINGS; i++) {
        const Vec2 from = place_of(chart, points[i]);
        const Vec2 to = place_of(chart, points[(i + 1) % count]);
        if ((from.y <= y) != (to.y <= y)) {
            const float x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            int slot = found++;
            for (; slot > 0 && crossings[slot - 1] > x; slot--) {
                crossings[slot] = crossings[slot - 1];
            }
            crossings[slot] = x;
        }
    }
    return found;
}

/* A row at a time, as it may not be convex. */
static void fill(const Chart *chart, const Vec2 *points, int count, Colour colour)
{
    Box bounds = {place_of(chart, points[0]), place_of(chart, points[0])};
    for (int i = 1; i < count; i++) {
        bounds = box_union(bounds, box_around(place_of(chart, points[i]), 0));
    }
    for (int row = (int)bounds.low.y; row <= (int)bounds.high.y; row++) {
        float crossings[MAX_CROSSINGS];
        const int found = cross(chart, points, count, (float)row + 0.5F, crossings);
        for (int i = 1; i < found; i += 2) {
            const Box span = {{crossings[i - 1], (float)row}, {crossings[i], (float)row + 1}};
            canvas_shade(chart->canvas, span, colour, colour);
        }
    }
}

static void draw_obstacle(const Chart *chart, const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_CIRCLE) {
        const Vec2 place = place_of(chart, obstacle->position);
        const Vec2 spare =
            vec2_sub(vec2_scale(chart->map->size, 0.5F),
                     (Vec2){fabsf(obstacle->position.x), fabsf(obstacle->position.y)});
        const float radius = min_float(obstacle->radius, min_float(spare.x, spare.y));
        canvas_disc(chart->canvas, place, max_float(radius * chart->scale, 1.5F), 0x2F5733FF);
        return;
    }
    const Vec2 *points = chart->map->points + obstacle->first_point;
    const bool is_fence = obstacle->shape == SHAPE_FENCE;
    const Colour colour = is_fence ? fence_colour : 0x5FA9C9FF;
    if (!is_fence) {
        fill(chart, points, obstacle->point_count, colour);
    }
    for (int i = is_fence; i < obstacle->point_count; i++) {
        const Vec2 from = points[(i > 0 ? i : obstacle->point_count) - 1];
        canvas_line(chart->canvas, place_of(chart, from), place_of(chart, points[i]), 1.6F, colour);
    }
}

static void draw_dot(const Chart *chart, Vec2 ground, Tribe tribe, float radius)
{
    const Colour colour = palette_tribe(tribe);
    canvas_shade(chart->canvas, box_around(place_of(chart, ground), radius), colour, colour);
}

/* Sheep known only as density. Neighbouring cells of one tribe are one strip. */
static void draw_distant(const Chart *chart, const Impostors *impostors)
{
    const DensityShape shape = impostors->shape;
    for (int row = 0; row < shape.rows; row++) {
        const int *missing = impostors->missing[row];
        const uint8_t *tribes = impostors->tribes[row];
        for (int first = 0, last = 0; first < shape.columns; first = ++last) {
            if (missing[first] <= 0) {
                continue;
            }
            while (last + 1 < shape.columns && missing[last + 1] > 0 &&
                   tribes[last + 1] == tribes[first]) {
                last++;
            }
            const Box strip =
                box_between(place_of(chart, density_cell_box(shape, chart->map, first, row).low),
                            place_of(chart, density_cell_box(shape, chart->map, last, row).high));
            const Colour colour = colour_fade(palette_tribe((Tribe)tribes[first]), 0.4F);
            canvas_shade(chart->canvas, strip, colour, colour);
        }
    }
}

static void draw_sheep(const Chart *chart, const Scene *scene, const MarkerTargets *targets)
{
    const int step = 1 + scene->sheep_visuals.count / MAX_DOTS;
    const float radius = step > 1 ? 1 : 1.5F;
    draw_distant(chart, &scene->impostors);
    for (int i = 0; i < scene->sheep_visuals.count; i++) {
        const SheepVisual *visual = &scene->sheep_visuals.visuals[i];
        if (visual->id % step == 0 && visual->phase == SHEEP_PHASE_TRACKED) {
            draw_dot(chart, visual->position, visual->tribe, radius);
        }
    }
    const float pulse = (float)fmod(scene->time, 1.2) / 1.2F;
    for (int i = 0; i < targets->stray_count; i++) {
        canvas_disc(chart->canvas, place_of(chart, targets->strays[i].centre), 3 + 8 * pulse,
                    colour_fade(THEME_CREAM, 0.7F * (1 - pulse)));
    }
}

static void draw_excavator(const Chart *chart, const ExcavatorVisual *visual, float radius,
                           Colour rim)
{
    const Vec2 place = place_of(chart, visual->body.position);
    const Vec2 way = flipped(vec2_from_angle(visual->body.heading));
    theme_dart(chart->canvas, place, radius + 2.5F, way, rim);
    theme_dart(chart->canvas, place, radius, way, visual->colour);
}

void minimap_draw(Canvas *canvas, const HudContext *context, const MarkerTargets *targets)
{
    const Scene *scene = context->scene;
    const Map *map = scene->map;
    const Camera *camera = context->camera;
    const Vec2 needed = {map->size.x + 2 * fabsf(camera->centre.x),
                         map->size.y + 2 * fabsf(camera->centre.y)};
    if (camera->is_overhead && needed.x * camera->focal <= camera->pixels.x &&
        needed.y * camera->focal <= camera->pixels.y) {
        return;
    }
    const Chart chart = {canvas, map, minimap_box(canvas, map), scale_for(map)};
    canvas_box(canvas, box_grow(chart.box, 5), 9, THEME_GLASS);
    canvas_box(canvas, chart.box, 5, grass_colour);
    for (int i = 0; i < map->obstacle_count; i++) {
        draw_obstacle(&chart, &map->obstacles[i]);
    }
    draw_sheep(&chart, scene, targets);
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        theme_house(canvas, place_of(&chart, house->position), 9,
                    house->tribe == TRIBE_NONE ? THEME_GOLD : palette_tribe(house->tribe));
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->excavators[id].is_present && id != context->subject) {
            draw_excavator(&chart, &scene->excavators[id], 4, THEME_INK);
        }
    }
    if (context->subject >= 0) {
        draw_excavator(&chart, &scene->excavators[context->subject], 6.5F, THEME_INK);
    } else {
        theme_dart(canvas, place_of(&chart, context->focus), 7, flipped(context->camera->ahead),
                   colour_fade(THEME_CREAM, 0.8F));
    }
}
