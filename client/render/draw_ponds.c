/* The obstacles that cover an area: ponds, their bridges, and outcrops of rock. */
#include "render/draw.h"
#include "scene/bridges.h"
#include "scene/props.h"

enum { SALT_BANK = 30, SALT_INSIDE, SALT_PLANK };
enum { MAX_CIRCLE_SIDES = 256, MAX_DECORATED_POINTS = 256 };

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

static void draw_rim(const DrawContext *draw, const Outline *outline, float width, Colour colour)
{
    const bool is_round = outline->obstacle->shape == SHAPE_CIRCLE;
    for (int i = 0; i < outline->count; i++) {
        const Vec2 point = outline->points[i];
        const Vec2 next = outline->points[(i + 1) % outline->count];
        /* On a circle, a little overlap is enough to fill the joints. */
        const Vec2 overlap = vec2_scale(vec2_unit(vec2_sub(next, point)), is_round ? width / 4 : 0);
        triangle_batch_stroke(draw->triangles, point, vec2_add(next, overlap), width, colour);
        if (!is_round && draw_lod_scale(draw, point) * width > 6) {
            triangle_batch_disc(draw->triangles, point, width / 2, 10, colour);
        }
    }
}

static void draw_stone(const DrawContext *draw, Vec2 at, float radius, float height, Random *rng)
{
    const mat4s model =
        model_matrix_xyz(at, random_between(rng, -PI, PI), (vec3s){{radius, radius, height}});
    mesh_batch_add(draw->meshes, MESH_STONE, model,
                   MATT(colour_mix(0x8F9196FF, 0xBDB8ABFF, random_unit(rng))));
    if (draw_lod_scale(draw, at) * height > 14) {
        mesh_batch_add_shadow(draw->meshes, MESH_STONE, model);
    }
}

static void draw_afloat(const DrawContext *draw, Vec2 at, Random *rng)
{
    const float roll = random_unit(rng);
    if (roll < 0.22F) {
        triangle_batch_disc(draw->triangles, at, 0.3F + roll, 7, 0x62B250FF);
        if (roll < 0.1F) {
            triangle_batch_disc(draw->triangles, at, 0.15F, 5, 0xFFC4E0FF);
        }
    } else {
        const Vec2 across = vec2_left(draw->camera->ahead);
        const float swell = 0.3F + 0.3F * (float)sin(draw->scene->time * 1.3 + roll * 40);
        triangle_batch_stroke(draw->triangles, vec2_mul_add(at, -swell, across),
                              vec2_mul_add(at, swell, across), 0.12F, 0xB4E4F0FF);
    }
}

/* Ripples and lilies, or boulders. */
static void draw_inside(const DrawContext *draw, const Outline *outline)
{
    const float cell = outline->is_pond ? 2.6F : 1.9F;
    const Box near =
        box_around(draw->camera->centre, draw->camera->is_overhead ? draw->camera->reach : 70.0F);
    const Cells cells = props_cells(
        (Box){box_clamp(near, outline->box.low), box_clamp(near, outline->box.high)}, cell);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            Random rng = props_cell_rng(column, row, SALT_INSIDE);
            const Vec2 at = props_scatter(column, row, cell, &rng);
            if (!draw_sees(draw, at, 0, 2) ||
                !map_obstacle_contains(draw->scene->map, outline->obstacle, at)) {
                continue;
            }
            /* Inside a circle the clearance is negative. */
            const float clearance = min_float(
                fabsf(walls_clearance(draw->scene->game_state->walls, at, 1.7F, NO_TRIBES)), 1.7F);
            if (!outline->is_pond && clearance > 0.7F) {
                draw_stone(draw, at, clearance, clearance, &rng);
            } else if (outline->is_pond && clearance > 0.9F) {
                draw_afloat(draw, at, &rng);
            }
        }
    }
}

static void draw_edging(const DrawContext *draw, const Outline *outline)
{
    for (int side = 0; side < outline->count; side++) {
        const Steps steps = draw_steps(draw->camera, outline->points[side],
                                       outline->points[(side + 1) % outline->count], 1.2F);
        for (int i = steps.first; i < steps.end; i++) {
            const Vec2 at = vec2_mul_add(steps.start, (float)i, steps.stride);
            if (draw_lod_scale(draw, at) < (outline->is_pond ? 9.0F : 6.0F) ||
                !draw_sees(draw, at, 0, 2)) {
                continue;
            }
            Random rng = props_cell_rng(side, i, SALT_BANK);
            const float roll = random_unit(&rng);
            const float size = random_between(&rng, 0.6F, 0.9F);
            if (!outline->is_pond) {
                draw_stone(draw, at, size, 0.6F + roll / 2, &rng);
            } else if (roll < 0.18F) {
                draw_stone(draw, at, size * 0.6F, size / 2, &rng);
            } else if (roll < 0.6F) {
                mesh_batch_add(draw->meshes, MESH_REEDS, model_matrix(at, roll * 50, size * 1.2F),
                               0);
            }
        }
    }
}

/* Returns the number of points: enough to look round. */
static int circle_points(const Obstacle *circle, float lod_scale, Vec2 points[MAX_CIRCLE_SIDES])
{
    const float fineness = lod_scale > 6 ? 9 : 3;
    const int sides = clamp_int((int)(fineness * sqrtf(circle->radius)), 8, MAX_CIRCLE_SIDES);
    for (int i = 0; i < sides; i++) {
        points[i] = vec2_mul_add(circle->position, circle->radius,
                                 vec2_from_angle(2 * PI * (float)i / (float)sides));
    }
    return sides;
}

static void draw_area(const DrawContext *draw, const Obstacle *obstacle, bool is_pond)
{
    const Camera *camera = draw->camera;
    const Map *map = draw->scene->map;
    const Box box = map_obstacle_box(map, obstacle);
    const Vec2 nearest = box_clamp(box, camera->centre);
    if ((!camera->is_overhead && vec2_distance(nearest, camera->centre) > CAMERA_HORIZON) ||
        !draw_sees(draw, vec2_lerp(box.low, box.high, 0.5F), 0,
                   vec2_distance(box.low, box.high) / 2 + 2)) {
        return;
    }
    const float lod_scale = draw_lod_scale(draw, nearest);
    Vec2 circle[MAX_CIRCLE_SIDES];
    const bool is_round = obstacle->shape == SHAPE_CIRCLE;
    const Outline outline = {obstacle, is_round ? circle : map->points + obstacle->first_point,
                             is_round ? circle_points(obstacle, lod_scale, circle)
                                      : obstacle->point_count,
                             box, is_pond};

    if (is_pond && lod_scale > 3) {
        draw_rim(draw, &outline, 2, sand);
    }
    triangle_batch_polygon(draw->triangles, camera, outline.points, outline.count,
                           is_pond ? water : scree);
    if (lod_scale > 6 && outline.count <= MAX_DECORATED_POINTS) {
        if (is_pond) {
            draw_rim(draw, &outline, 0.7F, shallows);
        }
        draw_inside(draw, &outline);
        draw_edging(draw, &outline);
    }
}

/* Across the bridge, between two fractions of its length, and `overhang` beyond its rails. */
static void draw_band(const DrawContext *draw, const Bridge *bridge, float from, float to,
                      float overhang, Colour colour)
{
    Vec2 corners[4];
    for (int i = 0; i < 4; i++) {
        const Vec2 *own = bridge->rails[i / 2];
        const Vec2 out = vec2_unit(vec2_sub(own[0], bridge->rails[1 - i / 2][0]));
        corners[i] =
            vec2_mul_add(vec2_lerp(own[0], own[1], i == 1 || i == 2 ? to : from), overhang, out);
    }
    triangle_batch_fan(draw->triangles, corners, 4, colour);
}

/* Planks over the water, with stout posts along the rails. */
static void draw_bridge(const DrawContext *draw, const Bridge *bridge)
{
    const float length = vec2_distance(bridge->rails[0][0], bridge->rails[0][1]);
    const float metre = 1 / length;
    draw_band(draw, bridge, -2.4F * metre, 1 + 2.4F * metre, -0.3F, 0xB9A77CFF);
    draw_band(draw, bridge, 0.3F * metre, 1 - 0.3F * metre, 1.7F, water);
    draw_band(draw, bridge, 0, 1, 1.15F, 0x2C7FAAFF);
    draw_band(draw, bridge, -metre, 1 + metre, 0.55F, 0x8A5E32FF);
    const int planks = (int)((length + 2) / 0.62F);
    const float step = (1 + 2 * metre) / (float)planks;
    for (int i = 0; i < planks; i++) {
        Random rng = props_cell_rng(i, 0, SALT_PLANK);
        const float from = (float)i * step - metre;
        const float overhang = random_between(&rng, 0.45F, 0.7F);
        draw_band(draw, bridge, from + 0.06F * step, from + 0.94F * step, overhang,
                  colour_mix(0xA9763FFF, 0xCB9B5FFF, random_unit(&rng)));
    }
    const int spans = (int)ceilf(length / 3);
    for (int i = 0; i < 2 * (spans + 1) && draw_lod_scale(draw, bridge->rails[0][0]) > 4; i++) {
        const Vec2 *rail = bridge->rails[i % 2];
        const int post = i / 2;
        const bool is_corner = post == 0 || post == spans;
        const mat4s model = model_matrix_xyz(
            vec2_lerp(rail[0], rail[1], (float)post / (float)spans),
            vec2_angle(vec2_sub(rail[1], rail[0])),
            is_corner ? (vec3s){{1.8F, 1.8F, 1.35F}} : (vec3s){{1.1F, 1.1F, 0.95F}});
        mesh_batch_add(draw->meshes, MESH_GATEPOST, model, MATT(COLOUR_WHITE));
        mesh_batch_add_shadow(draw->meshes, MESH_GATEPOST, model);
    }
}

void draw_ponds(const DrawContext *draw)
{
    const Map *map = draw->scene->map;
    for (int i = 0; i < map->obstacle_count; i++) {
        const PropKind kind = props_kind(&map->obstacles[i]);
        if (kind == PROP_POND || kind == PROP_OUTCROP) {
            draw_area(draw, &map->obstacles[i], kind == PROP_POND);
        }
    }
    Bridge bridges[BRIDGES_MAX];
    const Box near = box_around(draw->camera->centre, draw->camera->reach);
    for (int i = bridges_find(draw->scene->game_state->walls, near, bridges); i-- > 0;) {
        draw_bridge(draw, &bridges[i]);
    }
}
