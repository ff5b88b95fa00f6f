/* Unlit triangles in the world, drawn in the order given: the sky, the ground, what lies on the
 * ground, and dust. */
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
bool triangle_batch_init(TriangleBatch *triangles, Error *error);
void triangle_batch_free(TriangleBatch *triangles);

void triangle_batch_triangle(TriangleBatch *triangles, UnlitVertex a, UnlitVertex b, UnlitVertex c);
void triangle_batch_quad(TriangleBatch *triangles, UnlitVertex a, UnlitVertex b, UnlitVertex c,
                         UnlitVertex d);

/* These lie on the ground. */
static inline UnlitVertex triangle_batch_ground_vertex(Vec2 ground, Colour colour)
{
    return (UnlitVertex){camera_point(ground, 0), colour};
}
void triangle_batch_stroke(TriangleBatch *triangles, Vec2 from, Vec2 to, float width,
                           Colour colour);
void triangle_batch_disc(TriangleBatch *triangles, Vec2 centre, float radius, int sides,
                         Colour colour);
void triangle_batch_ring(TriangleBatch *triangles, Vec2 centre, float radius, float width,
                         Colour colour);

/* A disc that faces the eye. */
void triangle_batch_billboard(TriangleBatch *triangles, const Camera *camera, vec3s centre,
                              float radius, Colour colour);

/* Draws what has been added, and forgets it. */
void triangle_batch_flush(TriangleBatch *triangles, const Camera *camera);

/* Fills any polygon. A concave one flushes, and needs a clear stencil, which it leaves so. */
void triangle_batch_polygon(TriangleBatch *triangles, const Camera *camera, const Vec2 *points,
                            int count, Colour colour);
