/* A camera's matrices, frustum, projection and picking. Z is up; pixels count from the top left. */
#pragma once

#include <cglm/struct.h>

#include "base/vec2.h"

/* Metres at which the haze has hidden everything. */
#define CAMERA_HORIZON 380.0F

typedef struct Camera {
    mat4s view_projection;
    vec4s planes[6];
    vec3s eye;
    Vec2 subject; /* the ground under what it is aimed at */
    Vec2 pixels;
    bool is_overhead;
    float focal; /* pixels a metre: everywhere when overhead, and otherwise one metre away */
    Vec2 ahead;  /* the direction on the ground that is up the screen */
    Vec2 centre; /* all that is worth drawing is within `reach` of here */
    float reach;
} Camera;

static inline vec3s camera_point(Vec2 ground, float height)
{
    return (vec3s){{ground.x, ground.y, height}};
}

/* `field_of_view` is in radians, from the top of the screen to the bottom. */
Camera camera_with_lens(vec3s eye, vec3s target, float field_of_view, Vec2 pixels);

static inline Camera camera_perspective(vec3s eye, vec3s target, Vec2 pixels)
{
    return camera_with_lens(eye, target, radians(50), pixels);
}

/* Straight down with north up, and `span` metres from the top of the screen to the bottom. */
Camera camera_overhead(Vec2 centre, float span, Vec2 pixels);

/* Frustum test of a sphere. */
bool camera_sees(const Camera *camera, vec3s centre, float radius);

/* Pixels a metre at that point. */
float camera_scale(const Camera *camera, Vec2 ground);

/* False if the point is behind the eye. The pixel may be off the screen. */
bool camera_project(const Camera *camera, vec3s point, Vec2 *pixel);

/* The ground under a pixel. False if that is sky. */
bool camera_pick(const Camera *camera, Vec2 pixel, Vec2 *ground);

/* Converts a direction on the ground to one on the screen, with y down. */
static inline Vec2 camera_turn(const Camera *camera, Vec2 direction)
{
    return (Vec2){vec2_cross(direction, camera->ahead), -vec2_dot(direction, camera->ahead)};
}
