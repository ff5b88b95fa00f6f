/* Unlit triangles in the world, drawn in the order given: the sky, the ground, what lies on the
 * ground, and dust. */
#pragma once

#include "render/shader.h"

typedef struct PaintVertex {
    vec3s position;
    Colour colour;
} PaintVertex;

typedef struct Paint {
    GLuint program;
    Stream stream;
    PaintVertex *vertices;
    int count, capacity;
} Paint;

/* Free it even after a failure. */
bool paint_init(Paint *paint, Error *error);
void paint_free(Paint *paint);

void paint_triangle(Paint *paint, PaintVertex a, PaintVertex b, PaintVertex c);
void paint_quad(Paint *paint, PaintVertex a, PaintVertex b, PaintVertex c, PaintVertex d);

/* These lie on the ground. */
static inline PaintVertex paint_at(Vec2 ground, Colour colour)
{
    return (PaintVertex){lens_point(ground, 0), colour};
}
void paint_stroke(Paint *paint, Vec2 from, Vec2 to, float width, Colour colour);
void paint_disc(Paint *paint, Vec2 centre, float radius, int sides, Colour colour);
void paint_ring(Paint *paint, Vec2 centre, float radius, float width, Colour colour);

/* A disc that faces the eye. */
void paint_puff(Paint *paint, const Lens *lens, vec3s centre, float radius, Colour colour);

/* Draws what has been added, and forgets it. */
void paint_flush(Paint *paint, const Lens *lens);

/* Fills any polygon. A concave one flushes, and needs a clear stencil, which it leaves so. */
void paint_polygon(Paint *paint, const Lens *lens, const Vec2 *points, int count, Colour colour);
