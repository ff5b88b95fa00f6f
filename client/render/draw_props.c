/* Trees, bushes, rocks, bales and windmills. */
#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/ease.h"

static const struct {
    MeshId near, far;
    Colour dark, light;
} styles[PROP_POND] = {
    [PROP_OAK] = {MESH_OAK, MESH_FAR_OAK, 0x44973EFF, 0x9CC23EFF},
    [PROP_PINE] = {MESH_PINE, MESH_PINE, 0x267350FF, 0x44945AFF},
    [PROP_BUSH] = {MESH_BUSH, MESH_BUSH, 0x3A8A44FF, 0x6FA843FF},
    [PROP_ROCK] = {MESH_ROCK, MESH_ROCK, 0x96979BFF, 0xB8B3A6FF},
    [PROP_BALE] = {MESH_BALE, MESH_BALE, 0xDDB04AFF, 0xEEC860FF},
    [PROP_MILL] = {MESH_MILL, MESH_MILL, 0xC4553CFF, 0xC4553CFF},
};

static Colour prop_colour(const DrawContext *draw, const Prop *prop)
{
    const bool is_autumnal = prop->kind == PROP_OAK && prop->variety > 0.9F;
    const Colour colour =
        is_autumnal ? 0xE9A23BFF
                    : colour_mix(styles[prop->kind].dark, styles[prop->kind].light, prop->variety);
    /* From above, the backdrop is dimmed so that the field stands out. */
    const bool is_dim =
        draw->camera->is_overhead && !box_contains(map_field(draw->scene->map), prop->position);
    return MATT(is_dim ? colour_mix(colour, 0x14423AFF, 0.45F) : colour);
}

static mat4s turn_sails(const DrawContext *draw, mat4s mill)
{
    const vec3s hub = draw->meshes->library->parts[MESH_SAILS].hinge;
    const float turn = (float)fmod(draw->scene->time * 0.5, 2 * PI);
    return glms_translate(glms_rotate_x(glms_translate(mill, hub), turn), glms_vec3_negate(hub));
}

static void draw_prop(void *context, const Prop *prop)
{
    const DrawContext *draw = context;
    const Camera *camera = draw->camera;
    /* Props scale up from nothing near the far limit, to avoid pop-in. */
    const float distance = camera->is_overhead ? 0 : vec2_distance(prop->position, camera->centre);
    const float radius = prop->radius * ease_step(camera->reach, camera->reach * 0.88F, distance);
    const float size = draw_lod_scale(draw, prop->position) * radius;
    const float height = props_height(prop);
    if (size < (camera->is_overhead ? 0.5F : 7) ||
        !draw_sees(draw, prop->position, height / 2, height + radius)) {
        return;
    }
    const bool is_mill = prop->kind == PROP_MILL;
    const float heading = is_mill ? vec2_angle(prop->position) + 2.7F : prop->variety * 40;
    const mat4s model = model_matrix(prop->position, heading, radius);
    const MeshId mesh = size > (camera->is_overhead ? 14.0F : 34.0F) ? styles[prop->kind].near
                                                                     : styles[prop->kind].far;
    const float opacity = draw_opacity(camera, prop->position, radius, height);
    mesh_batch_add_translucent(draw->meshes, mesh, model, prop_colour(draw, prop), opacity);
    if (is_mill) {
        mesh_batch_add_translucent(draw->meshes, MESH_SAILS, turn_sails(draw, model), 0, opacity);
    }
    if (size > (camera->is_overhead ? 6.0F : 22.0F)) {
        mesh_batch_add_shadow(draw->meshes, mesh, model);
    }
}

void draw_props(const DrawContext *draw)
{
    const Box near = box_around(draw->camera->centre, draw->camera->reach);
    DrawContext context = *draw;
    props_visit_obstacles(draw->scene->map, near, draw_prop, &context);
    if (draw->camera->reach < DRAW_BACKDROP_REACH / 2) {
        backdrop_visit_props(draw->scene->map, near, draw_prop, &context);
    }
}

float draw_opacity(const Camera *camera, Vec2 position, float radius, float height)
{
    if (camera->is_overhead) {
        return 1;
    }
    const Vec2 from_eye = vec2_sub(position, camera->centre);
    const float range = vec2_distance(camera->subject, camera->centre);
    const float along = vec2_dot(from_eye, camera->ahead);
    const float aside = fabsf(vec2_cross(from_eye, camera->ahead));
    const float sight_line = camera->eye.z * (1 - (along + radius) / range);
    const float blocking = ease_step(radius + 2, radius, aside) *
                           ease_step(range + 1, range - 1, along) *
                           ease_step(0, 1.5F, height - max_float(sight_line, 2));
    return 1 - 0.7F * blocking;
}
