/* Immediate-mode unlit triangles in world space, drawn in the order added. */
#pragma once

#include "render/shader.h"

typedef struct UnlitVertex {
    vec3s position;
    Colour colour;
} UnlitVertex;

typedef struct TriangleBatch {
    GLuint program;
    VertexStream stream;
    UnlitVertex *vertices;
    int count, capacity;
} TriangleBatch;

/* Free it even after a failure. */
bool triangle_batch_init(TriangleBatch *batch, Error *error);
void triangle_batch_free(TriangleBatch *batch);

void triangle_batch_triangle(TriangleBatch *batch, UnlitVertex a, UnlitVertex b, UnlitVertex c);
void triangle_batch_quad(TriangleBatch *batch, UnlitVertex a, UnlitVertex b, UnlitVertex c,
                         UnlitVertex d);

static inline UnlitVertex ground_vertex(Vec2 ground, Colour colour)
{
    return (UnlitVertex){camera_point(ground, 0), colour};
}

/* These lie on the ground. */
void triangle_batch_fan(TriangleBatch *batch, const Vec2 *points, int count, Colour colour);
void triangle_batch_stroke(TriangleBatch *batch, Vec2 from, Vec2 to, float width, Colour colour);
void triangle_batch_disc(TriangleBatch *batch, Vec2 centre, float radius, int sides, Colour colour);
void triangle_batch_ring(TriangleBatch *batch, Vec2 centre, float radius, float width,
                         Colour colour);

/* A disc that faces the camera. */
void triangle_batch_billboard(TriangleBatch *batch, const Camera *camera, vec3s centre,
                              float radius, Colour colour);

/* Draws and empties the batch. */
void triangle_batch_flush(TriangleBatch *batch, const Camera *camera);

/* Fills any polygon. A concave one flushes the batch, and needs and leaves a clear stencil. */
void triangle_batch_polygon(TriangleBatch *batch, const Camera *camera, const Vec2 *points,
                            int count, Colour colour);
