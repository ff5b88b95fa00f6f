/* The steps that turn a scene into shapes. Each looks afresh at only what is near the lens, so a
 * frame costs the same on a field of any size. */
#pragma once

#include "render/mesh_batch.h"
#include "render/point_sprites.h"
#include "render/triangle_batch.h"
#include "scene/scene.h"

/* Sizes on the screen are given for a screen of this height. */
#define DRAW_LINES 720.0F

/* An overhead view that reaches further than this many metres leaves the country out. */
#define DRAW_WIDEST_BACKDROP 900.0F

/* Gloss for a tint's alpha. */
#define MATT(colour) (((colour) & ~0xFFU) | 0x18)

typedef struct DrawContext {
    const Scene *scene;
    const Camera *camera;
    float detail; /* 1 as standard; more keeps fine models for longer */
    TriangleBatch *triangles;
    MeshBatch *mesh_batch;
    PointSprites *point_sprites;
} DrawContext;

/* How large a metre looks there, for choosing a level of detail. It leaves out the screen's
 * resolution, so that a sharper screen shows the same things. */
static inline float draw_prominence(const DrawContext *draw, Vec2 position)
{
    return camera_scale(draw->camera, position) * DRAW_LINES / draw->camera->pixels.y *
           draw->detail;
}

/* Less than 1 for an upright cylinder that hides the lens's subject. */
float draw_opacity(const Camera *camera, Vec2 position, float radius, float height);

/* What the frame is cleared to. */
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

/* A line cut into equal steps, of which those from `first` up to `end` are within reach. */
typedef struct Steps {
    Vec2 start, stride;
    int first, end;
} Steps;

static inline Steps draw_steps(const Camera *camera, Vec2 from, Vec2 to, float longest)
{
    const Vec2 way = vec2_unit(vec2_sub(to, from));
    const Vec2 to_camera = vec2_sub(camera->centre, from);
    const float length = vec2_distance(from, to);
    if (length < 0.01F || fabsf(vec2_cross(way, to_camera)) > camera->reach) {
        return (Steps){0};
    }
    const float count = ceilf(length / longest);
    const float step = length / count;
    const float along = vec2_dot(way, to_camera);
    return (Steps){from, vec2_scale(way, step),
                   (int)clamp_float((along - camera->reach) / step, 0, count),
                   (int)clamp_float((along + camera->reach) / step + 1, 0, count)};
}
