/* The cheapest sheep: one point each, with a picture drawn on it. */
#pragma once

#include "render/shader.h"

typedef struct PointSprite {
    vec3s position;
    Colour fleece;
    float pixels;
    Vec2 facing; /* rightwards, and away */
} PointSprite;

typedef struct PointSprites {
    GLuint program;
    VertexStream stream;
    PointSprite *point_sprites;
    int count, capacity;
} PointSprites;

/* Free it even after a failure. */
bool point_sprites_init(PointSprites *point_sprites, Error *error);
void point_sprites_free(PointSprites *point_sprites);

/* A `size` of 1 is a usual sheep's. */
void point_sprites_add(PointSprites *point_sprites, const Camera *camera, Vec2 position,
                       float heading, float size, Colour fleece);

/* Draws what has been added, and forgets it. */
void point_sprites_draw(PointSprites *point_sprites, const Camera *camera);
