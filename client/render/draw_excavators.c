/* Excavators, and their track marks and dust. */
#include "base/memory.h"
#include "render/draw_bucket.h"
#include "scene/ease.h"

enum { CLEATS = 16 };

/* A belt is two straights, joined by half circles. */
static const float belt_straight = 1.8F;
static const float belt_radius = 0.31F;

static const float horn_reach = 14;

static mat4s cleat_transform(mat4s track, float along)
{
    const float half = belt_straight + PI * belt_radius;
    along -= 2 * half * floorf(along / (2 * half));
    const bool is_under = along >= half;
    along -= is_under ? half : 0;
    const float x = min_float(along, belt_straight) - belt_straight / 2;
    const float turn = max_float(along - belt_straight, 0) / belt_radius + (is_under ? PI : 0);
    const mat4s axle = glms_translate(track, (vec3s){{is_under ? -x : x, 0, 0.33F}});
    return glms_translate_z(glms_rotate_y(axle, turn), belt_radius);
}

static void draw_cleats(const DrawContext *draw, const ExcavatorVisual *visual, mat4s base)
{
    const float spacing = 2 * (belt_straight + PI * belt_radius) / CLEATS;
    for (int side = 0; side < 2; side++) {
        const mat4s track = glms_translate_y(base, EXCAVATOR_TRACK_GAUGE * (0.5F - (float)side));
        for (int i = 0; i < CLEATS; i++) {
            mesh_batch_add(draw->meshes, MESH_CLEAT,
                           cleat_transform(track, visual->treads[side].roll + spacing * (float)i),
                           COLOUR_WHITE);
        }
    }
}

/* A translucent one has no shadow and no cleats. */
static void draw_excavator(const DrawContext *draw, const ExcavatorVisual *visual, float opacity)
{
    MeshBatch *batch = draw->meshes;
    const float lod_scale = opacity < 1 ? 0 : draw_lod_scale(draw, visual->body.position);
    const ExcavatorPose pose = draw_bucket_pose(draw, visual);
    const mat4s models[] = {pose.base, pose.cab, pose.boom, pose.stick, pose.bucket};
    const MeshId meshes[] = {MESH_BASE, MESH_CAB, MESH_BOOM, MESH_STICK, MESH_BUCKET};
    for (int i = 0; i < COUNT_OF(meshes); i++) {
        const float fade = i >= 2 ? 0.55F * visual->arm_fade : 0; /* from the boom on */
        mesh_batch_add_translucent(batch, meshes[i], models[i], visual->colour, opacity - fade);
        if (lod_scale > 7) {
            mesh_batch_add_shadow(batch, meshes[i], models[i]);
        }
    }
    if (lod_scale > 20) {
        draw_cleats(draw, visual, pose.base);
    }
}

void draw_excavators(const DrawContext *draw)
{
    const ExcavatorVisual *ghost = &draw->scene->ghost;
    if (ghost->is_present && draw_sees(draw, ghost->body.position, 1, 6)) {
        draw_excavator(draw, ghost, colour_channel(ghost->colour, 3));
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorVisual *visual = &draw->scene->excavators[id];
        if (!visual->is_present) {
            continue;
        }
        const Vec2 position = visual->body.position;
        if (draw_sees(draw, position, 1, 6) &&
            (draw->camera->is_overhead ||
             vec2_distance(position, draw->camera->centre) < CAMERA_HORIZON)) {
            draw_excavator(draw, visual, 1);
            draw_bucket_cues(draw, id);
        }
        if (visual->honking_for > 0) {
            const float fraction = min_float(visual->honking_for * TICK_RATE / HORN_SOUND_TICKS, 1);
            triangle_batch_ring(draw->triangles, position, 2 + horn_reach * sqrtf(fraction), 0.5F,
                                colour_fade(0xFFFFFFC0, 1 - fraction));
        }
    }
}

void draw_track_marks(const DrawContext *draw)
{
    for (int i = 0; i < MAX_TRACK_MARKS; i++) {
        const TrackMark *mark = &draw->scene->track_effects.marks[i];
        if (mark->life > 0 && draw_lod_scale(draw, mark->from) > 6 &&
            draw_sees(draw, mark->from, 0, 2)) {
            triangle_batch_stroke(draw->triangles, mark->from,
                                  vec2_lerp(mark->from, mark->to, 0.8F), 0.45F,
                                  colour_fade(0x54502460, mark->life / TRACK_MARK_SECONDS));
        }
    }
}

void draw_dust(const DrawContext *draw)
{
    for (int i = 0; i < MAX_DUST_PARTICLES; i++) {
        const DustParticle *puff = &draw->scene->track_effects.dust[i];
        const float age = 1 - puff->life / DUST_SECONDS;
        const vec3s centre = camera_point(puff->position, 0.25F + 0.7F * age);
        if (puff->life > 0 && camera_sees(draw->camera, centre, 1)) {
            triangle_batch_billboard(draw->triangles, draw->camera, centre, 0.15F + 0.4F * age,
                                     colour_fade(0xF0E2B860, ease_step(1, 0.1F, age)));
        }
    }
}
