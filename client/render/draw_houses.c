/* Houses, their yards and their smoke, and the sparkle over a sheep that has come home. */
#include "render/draw.h"
#include "scene/ease.h"
#include "scene/palette.h"
#include "scene/props.h"

enum { SMOKE_PUFFS = 6, PATH_STONES = 5, SPARKS = 5, MAX_RIPPLES = 6 };

static const Colour yard = 0xD8BE86FF;
static const Colour tiles = 0xCB553BFF;
static const vec3s chimney_top = {{-1.6F, 0.9F, 6}};
static const float sparkle_seconds = 0.9F;

static mat4s house_transform(const DrawContext *draw, const House *house)
{
    const float scale = house->radius / PROPS_HOUSE_RADIUS;
    const float height = props_house_height_scale(house);
    const float width = draw->meshes->library->is_replaced[MESH_ROLE_HOUSE] ? height : scale;
    return model_matrix_xyz(house->position, house->heading, (vec3s){{width, width, height}});
}

static Colour roof_colour(const House *house)
{
    return house->tribe == TRIBE_NONE ? tiles : palette_tribe(house->tribe);
}

/* A sheep counts as home inside the yard's rim. */
static void draw_yard(const DrawContext *draw, const House *house)
{
    const Camera *camera = draw->camera;
    const Vec2 door = vec2_from_angle(house->heading);
    for (int i = 0; i < PATH_STONES; i++) {
        const float out = (float)i;
        const Vec2 along = vec2_mul_add(house->position, house->radius * (1 + 0.3F * out), door);
        triangle_batch_disc(
            draw->triangles,
            vec2_mul_add(along, house->radius * 0.06F * sinf(2.4F * out), vec2_left(door)),
            house->radius * (0.42F - 0.07F * out), 7,
            colour_mix(yard, draw_grass_colour(camera), 0.1F + 0.13F * out));
    }
    const float min_radius =
        camera->is_overhead ? 8 * draw->detail / draw_lod_scale(draw, house->position) : 0;
    const float radius = max_float(house->radius, min_radius);
    triangle_batch_disc(draw->triangles, house->position, radius, 28, yard);
    triangle_batch_ring(draw->triangles, house->position, radius,
                        max_float(radius * 0.05F, min_radius / 4),
                        house->tribe == TRIBE_NONE ? 0xF6ECCCFF : roof_colour(house));
}

static bool sees_house(const DrawContext *draw, const House *house)
{
    return draw_sees(draw, house->position, 0, 3 * house->radius) &&
           (draw->camera->is_overhead ||
            vec2_distance(house->position, draw->camera->centre) < CAMERA_HORIZON + house->radius);
}

void draw_houses(const DrawContext *draw)
{
    const Map *map = draw->scene->map;
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        if (sees_house(draw, house)) {
            const mat4s model = house_transform(draw, house);
            draw_yard(draw, house);
            mesh_batch_add_shadow(draw->meshes, MESH_HOUSE, model);
            mesh_batch_add_translucent(draw->meshes, MESH_HOUSE, model, MATT(roof_colour(house)),
                                       draw_opacity(draw->camera, house->position,
                                                    0.7F * house->radius,
                                                    5 * props_house_height_scale(house)));
        }
    }
}

void draw_smoke(const DrawContext *draw)
{
    const Map *map = draw->scene->map;
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        if (draw->meshes->library->is_replaced[MESH_ROLE_HOUSE] || !sees_house(draw, house)) {
            continue;
        }
        const vec3s chimney = glms_mat4_mulv3(house_transform(draw, house), chimney_top, 1);
        const float scale = props_house_height_scale(house);
        for (int i = 0; i < SMOKE_PUFFS; i++) {
            const float age = (float)fmod(draw->scene->time * 0.16 + (double)i / SMOKE_PUFFS, 1);
            const vec3s drift = {{age * age, -2 * age * age, 4 * age}};
            triangle_batch_billboard(draw->triangles, draw->camera,
                                     glms_vec3_add(chimney, glms_vec3_scale(drift, scale)),
                                     (0.25F + 0.7F * age) * scale,
                                     colour_fade(0xFFFFFFC0, 1 - age));
        }
    }
}

/* Spreads from the yard's rim. */
static void draw_ripple(const DrawContext *draw, const SheepVisual *sheep, float age)
{
    const House *house = scene_goal(draw->scene, sheep->position, sheep->tribe);
    if (house) {
        const float spread = draw->scene->reduces_motion ? 0 : 4 * sqrtf(age);
        triangle_batch_ring(draw->triangles, house->position, house->radius + spread, 0.4F,
                            colour_fade(0xFFE45CE0, 1 - age));
    }
}

void draw_sparkles(const DrawContext *draw)
{
    int ripples = 0;
    for (int n = 0; n < draw->scene->sheep_visuals.count; n++) {
        const SheepVisual *sheep = &draw->scene->sheep_visuals.visuals[n];
        const float age = sheep->entering_for / sparkle_seconds;
        if (sheep->phase != SHEEP_PHASE_ENTERING || age >= 1) {
            continue;
        }
        if (ripples++ < MAX_RIPPLES) {
            draw_ripple(draw, sheep, age);
        }
        const bool has_sparks =
            !draw->scene->reduces_motion && draw_lod_scale(draw, sheep->position) >= 8;
        for (int i = 0; has_sparks && i < SPARKS; i++) {
            const Vec2 out = vec2_from_angle(2 * PI * ((float)i / SPARKS + sheep->variety));
            const vec3s at = camera_point(vec2_mul_add(sheep->position, 1.1F * age, out),
                                          1 + 2.2F * age * (1.6F - age));
            triangle_batch_billboard(draw->triangles, draw->camera, at,
                                     0.14F * ease_step(1, 0.5F, age), 0xFFE45CFF);
        }
    }
}
