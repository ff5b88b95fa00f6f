#include "hud/minimap.h"

#include "ui/theme.h"

enum { MOST_DOTS = 500, MOST_CROSSINGS = 32 };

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
    for (int i = 0; i < count && found < MOST_CROSSINGS; i++) {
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
        float crossings[MOST_CROSSINGS];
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
    const Colour colour = colour_of_tribe(tribe);
    canvas_shade(chart->canvas, box_around(place_of(chart, ground), radius), colour, colour);
}

/* Sheep known only as density. Neighbouring cells of one tribe are one strip. */
static void draw_distant(const Chart *chart, const Distant *distant)
{
    const DensityShape shape = distant->shape;
    for (int row = 0; row < shape.rows; row++) {
        const int *missing = distant->missing[row];
        const uint8_t *tribes = distant->tribes[row];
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
            const Colour colour = colour_fade(colour_of_tribe((Tribe)tribes[first]), 0.4F);
            canvas_shade(chart->canvas, strip, colour, colour);
        }
    }
}

static void draw_sheep(const Chart *chart, const Scene *scene, const Survey *survey)
{
    const int step = 1 + scene->herd.count / MOST_DOTS;
    const float radius = step > 1 ? 1 : 1.5F;
    draw_distant(chart, &scene->distant);
    for (int i = 0; i < scene->herd.count; i++) {
        const Figure *figure = &scene->herd.figures[i];
        if (figure->id % step == 0 && figure->doing == DOING_TRACKED) {
            draw_dot(chart, figure->position, figure->tribe, radius);
        }
    }
    const float pulse = (float)fmod(scene->time, 1.2) / 1.2F;
    for (int i = 0; i < survey->stray_count; i++) {
        canvas_disc(chart->canvas, place_of(chart, survey->strays[i].centre), 3 + 8 * pulse,
                    colour_fade(THEME_CREAM, 0.7F * (1 - pulse)));
    }
}

static void draw_machine(const Chart *chart, const Machine *machine, float radius, Colour rim)
{
    const Vec2 place = place_of(chart, machine->body.position);
    const Vec2 way = flipped(vec2_from_angle(machine->body.heading));
    theme_dart(chart->canvas, place, radius + 2.5F, way, rim);
    theme_dart(chart->canvas, place, radius, way, machine->colour);
}

void minimap_draw(Canvas *canvas, const Sight *sight, const Survey *survey)
{
    const Scene *scene = sight->scene;
    const Map *map = scene->map;
    const Lens *lens = sight->lens;
    const Vec2 needed = {map->size.x + 2 * fabsf(lens->centre.x),
                         map->size.y + 2 * fabsf(lens->centre.y)};
    if (lens->is_overhead && needed.x * lens->focal <= lens->pixels.x &&
        needed.y * lens->focal <= lens->pixels.y) {
        return;
    }
    const Chart chart = {canvas, map, minimap_box(canvas, map), scale_for(map)};
    canvas_box(canvas, box_grow(chart.box, 5), 9, THEME_GLASS);
    canvas_box(canvas, chart.box, 5, grass_colour);
    for (int i = 0; i < map->obstacle_count; i++) {
        draw_obstacle(&chart, &map->obstacles[i]);
    }
    draw_sheep(&chart, scene, survey);
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        theme_house(canvas, place_of(&chart, house->position), 9,
                    house->tribe == TRIBE_NONE ? THEME_GOLD : colour_of_tribe(house->tribe));
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->machines[id].is_present && id != sight->subject) {
            draw_machine(&chart, &scene->machines[id], 4, THEME_INK);
        }
    }
    if (sight->subject >= 0) {
        draw_machine(&chart, &scene->machines[sight->subject], 6.5F, THEME_INK);
    } else {
        theme_dart(canvas, place_of(&chart, sight->focus), 7, flipped(sight->lens->ahead),
                   colour_fade(THEME_CREAM, 0.8F));
    }
}
