#include "hud/map_picture.h"

#include "hud/icons.h"

enum { MAX_CROSSINGS = 32 };

MapPicture map_picture_fit(Canvas *canvas, const Map *map, Box room)
{
    const Vec2 space = vec2_sub(room.high, room.low);
    const float scale = min_float(space.x / map->size.x, space.y / map->size.y);
    const Vec2 half = vec2_scale(map->size, scale / 2);
    return (MapPicture){
        canvas, map, {vec2_sub(box_middle(room), half), vec2_add(box_middle(room), half)}, scale};
}

static Colour obstacle_colour(const Obstacle *obstacle)
{
    static const Colour colours[] = {[LOOK_TREE] = 0x2F5733FF,
                                     [LOOK_FENCE] = 0xE0C79AFF,
                                     [LOOK_POND] = 0x5FA9C9FF,
                                     [LOOK_ROCK] = 0x9A9C92FF};
    return colours[map_obstacle_look(obstacle)];
}

/* Where a scanline crosses a polygon's sides, from left to right. */
static int find_crossings(const MapPicture *picture, const Vec2 *points, int count, float y,
                          float *crossings)
{
    int found = 0;
    for (int i = 0; i < count && found < MAX_CROSSINGS; i++) {
        const Vec2 from = map_picture_point(picture, points[i]);
        const Vec2 to = map_picture_point(picture, points[(i + 1) % count]);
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

/* A scanline fill, as the polygon may be concave. */
static void fill(const MapPicture *picture, const Vec2 *points, int count, Colour colour)
{
    Box bounds = box_around(map_picture_point(picture, points[0]), 0);
    for (int i = 1; i < count; i++) {
        bounds = box_union(bounds, box_around(map_picture_point(picture, points[i]), 0));
    }
    for (int row = (int)bounds.low.y; row <= (int)bounds.high.y; row++) {
        float crossings[MAX_CROSSINGS];
        const int found = find_crossings(picture, points, count, (float)row + 0.5F, crossings);
        for (int i = 1; i < found; i += 2) {
            const Box span = {{crossings[i - 1], (float)row}, {crossings[i], (float)row + 1}};
            canvas_rect(picture->canvas, span, colour);
        }
    }
}

static void draw_obstacle(const MapPicture *picture, const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_CIRCLE) {
        const Vec2 at = map_picture_point(picture, obstacle->position);
        const Vec2 spare =
            vec2_sub(vec2_scale(picture->map->size, 0.5F),
                     (Vec2){fabsf(obstacle->position.x), fabsf(obstacle->position.y)});
        const float radius = min_float(obstacle->radius, min_float(spare.x, spare.y));
        canvas_disc(picture->canvas, at, max_float(radius * picture->scale, 1.5F),
                    obstacle_colour(obstacle));
        return;
    }
    const Vec2 *points = picture->map->points + obstacle->first_point;
    const bool is_fence = obstacle->shape == SHAPE_FENCE;
    const Colour colour = obstacle_colour(obstacle);
    if (!is_fence) {
        fill(picture, points, obstacle->point_count, colour);
    }
    for (int i = is_fence; i < obstacle->point_count; i++) {
        const Vec2 from = points[(i > 0 ? i : obstacle->point_count) - 1];
        canvas_line(picture->canvas, map_picture_point(picture, from),
                    map_picture_point(picture, points[i]), 1.6F, colour);
    }
}

void map_picture_draw_ground(const MapPicture *picture)
{
    canvas_box(picture->canvas, picture->box, 5, 0x4F8248FF);
    for (int i = 0; i < picture->map->obstacle_count; i++) {
        draw_obstacle(picture, &picture->map->obstacles[i]);
    }
}

void map_picture_draw_houses(const MapPicture *picture)
{
    const Map *map = picture->map;
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        icons_house(picture->canvas, map_picture_point(picture, house->position),
                    map->house_count > 4 ? 5 : 9, house->tribe);
    }
}
