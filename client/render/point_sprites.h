/* Far sheep as point sprites, the lowest level of detail. */
#pragma once

#include "render/shader.h"

typedef struct PointSprite {
    vec3s position;
    Colour fleece;
    float pixels;
    Vec2 facing; /* x is right on the screen; y is away */
} PointSprite;

typedef struct PointSprites {
    GLuint program;
    VertexStream stream;
    PointSprite *items;
    int count, capacity;
} PointSprites;

/* Free it even after a failure. */
bool point_sprites_init(PointSprites *sprites, Error *error);
void point_sprites_free(PointSprites *sprites);

/* `size` is 1 for an average sheep. */
void point_sprites_add(PointSprites *sprites, const Camera *camera, Vec2 position, float heading,
                       float size, Colour fleece);

/* Draws and empties the batch. */
void point_sprites_draw(PointSprites *sprites, const Camera *camera);
