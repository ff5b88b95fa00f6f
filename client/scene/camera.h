/* One frame's view of the world, which has z up. Pixels count from the top left. */
#pragma once

#include <cglm/struct.h>

#include "base/vec2.h"

/* Metres at which the haze has hidden everything. */
#define LENS_HORIZON 380.0F

typedef struct Lens {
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
} Lens;

static inline vec3s lens_point(Vec2 ground, float height)
{
    return (vec3s){{ground.x, ground.y, height}};
}

Lens lens_perspective(vec3s eye, vec3s target, Vec2 pixels);

/* Straight down with north up, and `span` metres from the top of the screen to the bottom. */
Lens lens_overhead(Vec2 centre, float span, Vec2 pixels);

/* Whether any of a ball may be in view. */
bool lens_sees(const Lens *lens, vec3s centre, float radius);

/* Pixels a metre at that place. */
float lens_scale(const Lens *lens, Vec2 ground);

/* False if the point is behind the eye. The pixel may be off the screen. */
bool lens_project(const Lens *lens, vec3s point, Vec2 *pixel);

/* The ground under a pixel. False if that is sky. */
bool lens_pick(const Lens *lens, Vec2 pixel, Vec2 *ground);

/* A direction on the ground as it lies on the screen, with y down. */
static inline Vec2 lens_turn(const Lens *lens, Vec2 direction)
{
    return (Vec2){vec2_cross(direction, lens->ahead), -vec2_dot(direction, lens->ahead)};
}
