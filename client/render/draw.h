/* Turns a scene into batched geometry. Each draw_* visits only what is near the camera, so a frame
 * costs the same on a field of any size. */
#pragma once

#include "render/mesh_batch.h"
#include "render/point_sprites.h"
#include "render/triangle_batch.h"
#include "scene/scene.h"

/* Sizes in pixels are given for a screen of this height. */
#define DRAW_REFERENCE_HEIGHT 720.0F

/* An overhead view that reaches further, in metres, omits the backdrop. */
#define DRAW_BACKDROP_REACH 900.0F

/* Sets a tint's alpha, which is its gloss, low. */
#define MATT(colour) (((colour) & ~0xFFU) | 0x18)

typedef struct DrawContext {
    const Scene *scene;
    const Camera *camera;
    float detail; /* scales level-of-detail distances; 1 is standard */
    TriangleBatch *triangles;
    MeshBatch *meshes;
    PointSprites *sprites;
} DrawContext;

/* Pixels per metre on the reference screen, times `detail`: the level-of-detail measure. It ignores
 * the real resolution, so that every screen shows the same things. */
static inline float draw_lod_scale(const DrawContext *draw, Vec2 position)
{
    return camera_scale(draw->camera, position) * DRAW_REFERENCE_HEIGHT / draw->camera->pixels.y *
           draw->detail;
}

/* Frustum culling: whether any of a sphere, centred `height` above the ground, may be in view. */
static inline bool draw_sees(const DrawContext *draw, Vec2 ground, float height, float radius)
{
    return camera_sees(draw->camera, camera_point(ground, height), radius);
}

/* Less than 1 for an upright cylinder that hides the camera's subject. */
float draw_opacity(const Camera *camera, Vec2 position, float radius, float height);

/* The clear colour. */
Colour draw_grass_colour(const Camera *camera);

void draw_sky(const DrawContext *draw);
void draw_haze(const DrawContext *draw);
void draw_ground(const DrawContext *draw);
void draw_grass(const DrawContext *draw);
void draw_ponds(const DrawContext *draw);
void draw_fences(const DrawContext *draw);
void draw_props(const DrawContext *draw);
void draw_houses(const DrawContext *draw);
void draw_smoke(const DrawContext *draw);
void draw_sparkles(const DrawContext *draw);
void draw_track_marks(const DrawContext *draw);
void draw_excavators(const DrawContext *draw);
void draw_dust(const DrawContext *draw);

/* Each returns how many it drew. */
int draw_sheep(const DrawContext *draw);
int draw_sheep_overhead(const DrawContext *draw);

/* A line cut into equal steps. Those in [first, end) are within the camera's reach. */
typedef struct Steps {
    Vec2 start, stride;
    int first, end;
} Steps;

static inline Steps draw_steps(const Camera *camera, Vec2 from, Vec2 to, float max_step)
{
    const Vec2 direction = vec2_unit(vec2_sub(to, from));
    const Vec2 to_camera = vec2_sub(camera->centre, from);
    const float length = vec2_distance(from, to);
    if (length < 0.01F || fabsf(vec2_cross(direction, to_camera)) > camera->reach) {
        return (Steps){0};
    }
    const float count = ceilf(length / max_step);
    const float step = length / count;
    const float along = vec2_dot(direction, to_camera);
    return (Steps){from, vec2_scale(direction, step),
                   (int)clamp_float((along - camera->reach) / step, 0, count),
                   (int)clamp_float((along + camera->reach) / step + 1, 0, count)};
}
