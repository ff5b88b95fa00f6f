/* The cheapest sheep: one point each, with a picture drawn on it. */
#pragma once

#include "render/shader.h"

typedef struct Speck {
    vec3s position;
    Colour fleece;
    float pixels;
    Vec2 facing; /* rightwards, and away */
} Speck;

typedef struct Specks {
    GLuint program;
    Stream stream;
    Speck *specks;
    int count, capacity;
} Specks;

/* Free it even after a failure. */
bool specks_init(Specks *specks, Error *error);
void specks_free(Specks *specks);

/* A `size` of 1 is a usual sheep's. */
void specks_add(Specks *specks, const Lens *lens, Vec2 position, float heading, float size,
                Colour fleece);

/* Draws what has been added, and forgets it. */
void specks_draw(Specks *specks, const Lens *lens);
