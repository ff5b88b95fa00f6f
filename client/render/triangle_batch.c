#include "render/triangle_batch.h"

#include "base/memory.h"

enum { RING_SIDES = 40, PUFF_SIDES = 7 };

bool triangle_batch_init(TriangleBatch *triangles, Error *error)
{
    *triangles = (TriangleBatch){.stream = vertex_stream_create()};
    vertex_stream_floats(0, 3, sizeof(UnlitVertex), offsetof(UnlitVertex, position));
    vertex_stream_colour(1, sizeof(UnlitVertex), offsetof(UnlitVertex, colour));
    triangles->program = shader_create("unlit.vert", "plain.frag", error);
    return triangles->program != 0;
}

void triangle_batch_free(TriangleBatch *triangles)
{
    glDeleteProgram(triangles->program);
    vertex_stream_destroy(&triangles->stream);
    free(triangles->vertices);
}

void triangle_batch_triangle(TriangleBatch *triangles, UnlitVertex a, UnlitVertex b, UnlitVertex c)
{
    RESERVE(triangles->vertices, triangles->capacity, triangles->count + 3);
    triangles->vertices[triangles->count++] = a;
    triangles->vertices[triangles->count++] = b;
    triangles->vertices[triangles->count++] = c;
}

void triangle_batch_quad(TriangleBatch *triangles, UnlitVertex a, UnlitVertex b, UnlitVertex c,
                         UnlitVertex d)
{
    triangle_batch_triangle(triangles, a, b, c);
    triangle_batch_triangle(triangles, a, c, d);
}

void triangle_batch_stroke(TriangleBatch *triangles, Vec2 from, Vec2 to, float width, Colour colour)
{
    const Vec2 side = vec2_scale(vec2_left(vec2_unit(vec2_sub(to, from))), width / 2);
    triangle_batch_quad(triangles, triangle_batch_ground_vertex(vec2_sub(from, side), colour),
                        triangle_batch_ground_vertex(vec2_sub(to, side), colour),
                        triangle_batch_ground_vertex(vec2_add(to, side), colour),
                        triangle_batch_ground_vertex(vec2_add(from, side), colour));
}

static Vec2 spoke(int index, int sides)
{
    return vec2_from_angle(2 * PI * (float)(index % sides) / (float)sides);
}

void triangle_batch_disc(TriangleBatch *triangles, Vec2 centre, float radius, int sides,
                         Colour colour)
{
    const UnlitVertex first =
        triangle_batch_ground_vertex(vec2_mul_add(centre, radius, spoke(0, sides)), colour);
    UnlitVertex last =
        triangle_batch_ground_vertex(vec2_mul_add(centre, radius, spoke(1, sides)), colour);
    for (int i = 2; i < sides; i++) {
        const UnlitVertex next =
            triangle_batch_ground_vertex(vec2_mul_add(centre, radius, spoke(i, sides)), colour);
        triangle_batch_triangle(triangles, first, last, next);
        last = next;
    }
}

void triangle_batch_ring(TriangleBatch *triangles, Vec2 centre, float radius, float width,
                         Colour colour)
{
    for (int i = 0; i < RING_SIDES; i++) {
        const Vec2 from = spoke(i, RING_SIDES);
        const Vec2 to = spoke(i + 1, RING_SIDES);
        triangle_batch_quad(
            triangles,
            triangle_batch_ground_vertex(vec2_mul_add(centre, radius - width / 2, from), colour),
            triangle_batch_ground_vertex(vec2_mul_add(centre, radius + width / 2, from), colour),
            triangle_batch_ground_vertex(vec2_mul_add(centre, radius + width / 2, to), colour),
            triangle_batch_ground_vertex(vec2_mul_add(centre, radius - width / 2, to), colour));
    }
}

void triangle_batch_billboard(TriangleBatch *triangles, const Camera *camera, vec3s centre,
                              float radius, Colour colour)
{
    const vec3s left = camera_point(vec2_left(camera->ahead), 0);
    const vec3s up = glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(centre, camera->eye), left));
    UnlitVertex rim[PUFF_SIDES];
    for (int i = 0; i < PUFF_SIDES; i++) {
        const Vec2 out = vec2_scale(spoke(i, PUFF_SIDES), radius);
        const vec3s offset =
            glms_vec3_add(glms_vec3_scale(left, out.x), glms_vec3_scale(up, out.y));
        rim[i] = (UnlitVertex){glms_vec3_add(centre, offset), colour};
    }
    for (int i = 2; i < PUFF_SIDES; i++) {
        triangle_batch_triangle(triangles, rim[0], rim[i - 1], rim[i]);
    }
}

void triangle_batch_flush(TriangleBatch *triangles, const Camera *camera)
{
    if (triangles->count > 0) {
        shader_use(triangles->program, camera);
        vertex_stream_fill(&triangles->stream, triangles->vertices, triangles->count,
                           sizeof(UnlitVertex));
        glDrawArrays(GL_TRIANGLES, 0, triangles->count);
        triangles->count = 0;
    }
}

static void triangle_batch_fan(TriangleBatch *triangles, const Vec2 *points, int count,
                               Colour colour)
{
    for (int i = 2; i < count; i++) {
        triangle_batch_triangle(triangles, triangle_batch_ground_vertex(points[0], colour),
                                triangle_batch_ground_vertex(points[i - 1], colour),
                                triangle_batch_ground_vertex(points[i], colour));
    }
}

static bool fan_folds(const Vec2 *points, int count)
{
    bool turns[2] = {false, false};
    for (int i = 2; i < count; i++) {
        turns[vec2_cross(vec2_sub(points[i - 1], points[0]), vec2_sub(points[i], points[0])) > 0] =
            true;
    }
    return turns[0] && turns[1];
}

void triangle_batch_polygon(TriangleBatch *triangles, const Camera *camera, const Vec2 *points,
                            int count, Colour colour)
{
    if (!fan_folds(points, count)) {
        triangle_batch_fan(triangles, points, count, colour);
        return;
    }
    /* A fan covers the inside an odd number of times, and the outside an even one. */
    triangle_batch_flush(triangles, camera);
    triangle_batch_fan(triangles, points, count, colour);
    const int vertex_count = triangles->count;
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0xFF);
    glStencilOp(GL_INVERT, GL_KEEP, GL_KEEP);
    triangle_batch_flush(triangles, camera);
    glStencilFunc(GL_NOTEQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
    glDrawArrays(GL_TRIANGLES, 0, vertex_count);
    glDisable(GL_STENCIL_TEST);
}
