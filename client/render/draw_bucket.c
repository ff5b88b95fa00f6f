#include "render/draw_bucket.h"

/* The middle of the built-in bucket's mouth, in the model's own space. */
static const vec3s mouth = {{3.45F, -0.35F, 0.52F}};
static const float sunk = 0.36F; /* a carried sheep's legs are inside the bucket */
static const float hop_height = 0.5F;

static const Colour cue_colour = 0xFFE14DFF;
static const Colour cue_outline = 0x12261EFF;

ExcavatorPose draw_bucket_pose(const DrawContext *draw, const ExcavatorVisual *visual)
{
    const MeshBatch *batch = draw->meshes;
    const Excavator *body = &visual->body;
    const float rumble = (float)sin(draw->scene->time * 31) * 0.0012F * visual->speed;

    /* Enlarged when zoomed out overhead, so that it stays visible. */
    const float size =
        draw->camera->is_overhead
            ? clamp_float(8 * draw->detail / draw_lod_scale(draw, body->position), 1, 300)
            : 1;
    ExcavatorPose pose = {.base = model_matrix(body->position, body->heading, size)};
    pose.cab = glms_rotate_z(glms_rotate_y(pose.base, rumble - visual->surge * 0.004F), body->cab);

    /* A load is held farther out, with the mouth of the bucket upwards. */
    const float load = visual->load;
    pose.boom = mesh_batch_hinge(batch, MESH_BOOM, pose.cab, -0.75F * body->boom);
    pose.stick = mesh_batch_hinge(batch, MESH_STICK, pose.boom, (0.85F - 0.7F * load) * body->boom);
    pose.bucket = mesh_batch_hinge(batch, MESH_BUCKET, pose.stick,
                                   0.8F * body->boom + 1.25F * load * sqrtf(body->boom));
    return pose;
}

vec3s draw_bucket_sheep_feet(const DrawContext *draw, const SheepVisual *sheep)
{
    const vec3s ground = camera_point(sheep->position, 0);
    if (sheep->seated == 0) {
        return ground;
    }
    const ExcavatorVisual *carrier = &draw->scene->excavators[sheep->carrier];
    /* A replacement excavator has no arm that moves. */
    vec3s seat = draw->meshes->library->is_replaced[MESH_ROLE_EXCAVATOR]
                     ? camera_point(excavator_bucket(&carrier->body), 2.5F * carrier->body.boom)
                     : glms_mat4_mulv3(draw_bucket_pose(draw, carrier).bucket, mouth, 1);
    seat.z = max_float(seat.z - sunk, 0);
    vec3s feet = glms_vec3_lerp(ground, seat, sheep->seated);
    feet.z += hop_height * 4 * sheep->seated * (1 - sheep->seated);
    return feet;
}

/* An upright triangle that faces the camera. A negative size points it down. */
static void draw_arrow(const DrawContext *draw, Vec2 position, float height, float size,
                       Colour colour)
{
    const Vec2 side = vec2_left(vec2_unit(vec2_sub(position, draw->camera->centre)));
    const float foot = height - size / 2;
    triangle_batch_triangle(
        draw->triangles, (UnlitVertex){camera_point(position, height + size), colour},
        (UnlitVertex){camera_point(vec2_mul_add(position, size, side), foot), colour},
        (UnlitVertex){camera_point(vec2_mul_add(position, -size, side), foot), colour});
}

/* A pulsing ring on the ground. In the chase view the excavator may hide that, so an arrow beside
 * it also shows the way to move the bucket. */
static void draw_cue(const DrawContext *draw, const Excavator *body, Vec2 centre, float radius,
                     float way)
{
    const float pulse = (float)sin(draw->scene->time * 9);
    const float width = max_float(0.2F, 3 * draw->detail / draw_lod_scale(draw, centre));
    radius += 0.1F * pulse + width;
    triangle_batch_ring(draw->triangles, centre, radius, 1.7F * width, cue_outline);
    triangle_batch_ring(draw->triangles, centre, radius, width, cue_colour);
    if (!draw->camera->is_overhead) {
        const Vec2 left = vec2_left(vec2_unit(vec2_sub(body->position, draw->camera->centre)));
        const Vec2 beside = vec2_mul_add(body->position, -2.1F, left);
        draw_arrow(draw, beside, 1.2F + 0.1F * pulse, 0.5F * way, cue_outline);
        draw_arrow(draw, beside, 1.2F + 0.1F * pulse, 0.38F * way, cue_colour);
    }
}

void draw_bucket_cues(const DrawContext *draw, int excavator_id)
{
    const Scene *scene = draw->scene;
    const PlayerInfo *player = &scene->game_state->players[excavator_id];
    if (!scene->game_state->rules.has_bucket || player->driver != DRIVER_PLAYER) {
        return;
    }
    const Excavator *body = &scene->excavators[excavator_id].body;
    if (bucket_is_down(body) && !bucket_is_loaded(player->bucket)) {
        triangle_batch_ring(draw->triangles, excavator_bucket(body), BUCKET_SCOOP_RADIUS, 0.12F,
                            0xFFFFFF90);
    }
    const int index = player->bucket == BUCKET_READY || player->bucket == BUCKET_AT_HOUSE
                          ? sheep_visuals_find(&scene->sheep_visuals, player->sheep)
                          : -1;
    if (index < 0) {
        return;
    }
    const SheepVisual *sheep = &scene->sheep_visuals.visuals[index];
    const House *house = map_nearest_house(scene->map, sheep->position, sheep->tribe);
    if (player->bucket == BUCKET_READY) {
        draw_cue(draw, body, sheep->position, 0.9F, 1);
    } else if (house) {
        draw_cue(draw, body, house->position, house->radius + 0.4F, -1);
    }
}
