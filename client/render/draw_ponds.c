/* The obstacles that cover an area: ponds, and outcrops of rock. */
#include "render/draw.h"
#include "scene/props.h"

enum { SALT_BANK = 30, SALT_INSIDE, MOST_CIRCLE_SIDES = 256, MOST_DRESSED_CORNERS = 256 };

static const Colour sand = 0xDCC98CFF;
static const Colour shallows = 0x86D5DDFF;
static const Colour water = 0x45ABD8FF;
static const Colour scree = 0x77797AFF;

typedef struct Outline {
    const Obstacle *obstacle;
    const Vec2 *points;
    int count;
    Box box;
    bool is_pond;
} Outline;

static void draw_rim(const Draw *draw, const Outline *outline, float width, Colour colour)
{
    const bool is_round = outline->obstacle->shape == SHAPE_CIRCLE;
    for (int i = 0; i < outline->count; i++) {
        const Vec2 point = outline->points[i];
        const Vec2 next = outline->points[(i + 1) % outline->count];
        /* A circle's corners are so blunt that a little overlap fills them. */
        const Vec2 overlap = vec2_scale(vec2_unit(vec2_sub(next, point)), is_round ? width / 4 : 0);
        paint_stroke(draw->paint, point, vec2_add(next, overlap), width, colour);
        if (!is_round && draw_prominence(draw, point) * width > 6) {
            paint_disc(draw->paint, point, width / 2, 10, colour);
        }
    }
}

static void draw_stone(const Draw *draw, Vec2 at, float radius, float height, Random *dice)
{
    const mat4s place =
        solids_place(at, random_between(dice, -PI, PI), (vec3s){{radius, radius, height}});
    solids_add(draw->solids, PIECE_STONE, place,
               MATT(colour_mix(0x8F9196FF, 0xBDB8ABFF, random_unit(dice))));
    if (draw_prominence(draw, at) * height > 14) {
        solids_add_shadow(draw->solids, PIECE_STONE, place);
    }
}

static void draw_afloat(const Draw *draw, Vec2 at, Random *dice)
{
    const float luck = random_unit(dice);
    if (luck < 0.22F) {
        paint_disc(draw->paint, at, 0.3F + luck, 7, 0x62B250FF);
        if (luck < 0.1F) {
            paint_disc(draw->paint, at, 0.15F, 5, 0xFFC4E0FF);
        }
    } else {
        const Vec2 across = vec2_left(draw->lens->ahead);
        const float swell = 0.3F + 0.3F * (float)sin(draw->scene->time * 1.3 + luck * 40);
        paint_stroke(draw->paint, vec2_mul_add(at, -swell, across), vec2_mul_add(at, swell, across),
                     0.12F, 0xB4E4F0FF);
    }
}

/* Ripples and lilies, or boulders. */
static void draw_inside(const Draw *draw, const Outline *outline)
{
    const float cell = outline->is_pond ? 2.6F : 1.9F;
    const Box near =
        box_around(draw->lens->centre, draw->lens->is_overhead ? draw->lens->reach : 70.0F);
    const Cells cells = scenery_cells(
        (Box){box_clamp(near, outline->box.low), box_clamp(near, outline->box.high)}, cell);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            Random dice = scenery_dice(column, row, SALT_INSIDE);
            const Vec2 at = scenery_scatter(column, row, cell, &dice);
            if (!lens_sees(draw->lens, lens_point(at, 0), 2) ||
                !map_obstacle_contains(draw->scene->map, outline->obstacle, at)) {
                continue;
            }
            const float room = walls_clearance(draw->scene->news->walls, at, 1.7F, NO_TRIBES);
            if (!outline->is_pond && room > 0.7F) {
                draw_stone(draw, at, room, room, &dice);
            } else if (outline->is_pond && fabsf(room) > 0.9F) {
                draw_afloat(draw, at, &dice);
            }
        }
    }
}

static void draw_edging(const Draw *draw, const Outline *outline)
{
    for (int side = 0; side < outline->count; side++) {
        const Steps steps = draw_steps(draw->lens, outline->points[side],
                                       outline->points[(side + 1) % outline->count], 1.2F);
        for (int i = steps.first; i < steps.end; i++) {
            const Vec2 at = vec2_mul_add(steps.start, (float)i, steps.stride);
            if (draw_prominence(draw, at) < (outline->is_pond ? 9.0F : 6.0F) ||
                !lens_sees(draw->lens, lens_point(at, 0), 2)) {
                continue;
            }
            Random dice = scenery_dice(side, i, SALT_BANK);
            const float luck = random_unit(&dice);
            const float size = random_between(&dice, 0.6F, 0.9F);
            if (!outline->is_pond) {
                draw_stone(draw, at, size, 0.6F + luck / 2, &dice);
            } else if (luck < 0.18F) {
                draw_stone(draw, at, size * 0.6F, size / 2, &dice);
            } else if (luck < 0.6F) {
                solids_add(draw->solids, PIECE_REEDS,
                           solids_place(at, luck * 50, glms_vec3_broadcast(size * 1.2F)), 0);
            }
        }
    }
}

static Box bounds_of(const Map *map, const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_CIRCLE) {
        return box_around(obstacle->position, obstacle->radius);
    }
    const Vec2 *points = map->points + obstacle->first_point;
    Box box = box_around(points[0], 0);
    for (int i = 1; i < obstacle->point_count; i++) {
        box = box_union(box, box_around(points[i], 0));
    }
    return box;
}

/* With enough sides to look round. Returns how many. */
static int trace_circle(const Obstacle *circle, float prominence, Vec2 points[MOST_CIRCLE_SIDES])
{
    const float fineness = prominence > 6 ? 9 : 3;
    const int sides = clamp_int((int)(fineness * sqrtf(circle->radius)), 8, MOST_CIRCLE_SIDES);
    for (int i = 0; i < sides; i++) {
        points[i] = vec2_mul_add(circle->position, circle->radius,
                                 vec2_from_angle(2 * PI * (float)i / (float)sides));
    }
    return sides;
}

static void draw_area(const Draw *draw, const Obstacle *obstacle, bool is_pond)
{
    const Lens *lens = draw->lens;
    const Map *map = draw->scene->map;
    const Box box = bounds_of(map, obstacle);
    const Vec2 nearest = box_clamp(box, lens->centre);
    if ((!lens->is_overhead && vec2_distance(nearest, lens->centre) > LENS_HORIZON) ||
        !lens_sees(lens, lens_point(vec2_lerp(box.low, box.high, 0.5F), 0),
                   vec2_distance(box.low, box.high) / 2 + 2)) {
        return;
    }
    const float prominence = draw_prominence(draw, nearest);
    Vec2 circle[MOST_CIRCLE_SIDES];
    const bool is_round = obstacle->shape == SHAPE_CIRCLE;
    const Outline outline = {obstacle, is_round ? circle : map->points + obstacle->first_point,
                             is_round ? trace_circle(obstacle, prominence, circle)
                                      : obstacle->point_count,
                             box, is_pond};

    if (is_pond && prominence > 3) {
        draw_rim(draw, &outline, 2, sand);
    }
    paint_polygon(draw->paint, lens, outline.points, outline.count, is_pond ? water : scree);
    if (prominence > 6 && outline.count <= MOST_DRESSED_CORNERS) {
        if (is_pond) {
            draw_rim(draw, &outline, 0.7F, shallows);
        }
        draw_inside(draw, &outline);
        draw_edging(draw, &outline);
    }
}

void draw_ponds(const Draw *draw)
{
    const Map *map = draw->scene->map;
    for (int i = 0; i < map->obstacle_count; i++) {
        const Look look = scenery_look(&map->obstacles[i]);
        if (look == LOOK_POND || look == LOOK_OUTCROP) {
            draw_area(draw, &map->obstacles[i], look == LOOK_POND);
        }
    }
}
