#include "render/triangle_batch.h"

#include "base/memory.h"

enum { RING_SIDES = 40, BILLBOARD_SIDES = 7 };

bool triangle_batch_init(TriangleBatch *batch, Error *error)
{
    *batch = (TriangleBatch){.stream = vertex_stream_create()};
    vertex_stream_floats(0, 3, sizeof(UnlitVertex), offsetof(UnlitVertex, position));
    vertex_stream_colour(1, sizeof(UnlitVertex), offsetof(UnlitVertex, colour));
    batch->program = shader_create("unlit.vert", "plain.frag", error);
    return batch->program != 0;
}

void triangle_batch_free(TriangleBatch *batch)
{
    glDeleteProgram(batch->program);
    vertex_stream_destroy(&batch->stream);
    free(batch->vertices);
}

void triangle_batch_triangle(TriangleBatch *batch, UnlitVertex a, UnlitVertex b, UnlitVertex c)
{
    RESERVE(batch->vertices, batch->capacity, batch->count + 3);
    batch->vertices[batch->count++] = a;
    batch->vertices[batch->count++] = b;
    batch->vertices[batch->count++] = c;
}

void triangle_batch_quad(TriangleBatch *batch, UnlitVertex a, UnlitVertex b, UnlitVertex c,
                         UnlitVertex d)
{
    triangle_batch_triangle(batch, a, b, c);
    triangle_batch_triangle(batch, a, c, d);
}

void triangle_batch_fan(TriangleBatch *batch, const Vec2 *points, int count, Colour colour)
{
    for (int i = 2; i < count; i++) {
        triangle_batch_triangle(batch, ground_vertex(points[0], colour),
                                ground_vertex(points[i - 1], colour),
                                ground_vertex(points[i], colour));
    }
}

void triangle_batch_stroke(TriangleBatch *batch, Vec2 from, Vec2 to, float width, Colour colour)
{
    const Vec2 side = vec2_scale(vec2_left(vec2_unit(vec2_sub(to, from))), width / 2);
    const Vec2 corners[] = {vec2_sub(from, side), vec2_sub(to, side), vec2_add(to, side),
                            vec2_add(from, side)};
    triangle_batch_fan(batch, corners, 4, colour);
}

static Vec2 spoke(int index, int sides)
{
    return vec2_from_angle(2 * PI * (float)(index % sides) / (float)sides);
}

void triangle_batch_disc(TriangleBatch *batch, Vec2 centre, float radius, int sides, Colour colour)
{
    const UnlitVertex first = ground_vertex(vec2_mul_add(centre, radius, spoke(0, sides)), colour);
    UnlitVertex last = ground_vertex(vec2_mul_add(centre, radius, spoke(1, sides)), colour);
    for (int i = 2; i < sides; i++) {
        const UnlitVertex next =
            ground_vertex(vec2_mul_add(centre, radius, spoke(i, sides)), colour);
        triangle_batch_triangle(batch, first, last, next);
        last = next;
    }
}

void triangle_batch_ring(TriangleBatch *batch, Vec2 centre, float radius, float width,
                         Colour colour)
{
    const float inner = radius - width / 2;
    const float outer = radius + width / 2;
    for (int i = 0; i < RING_SIDES; i++) {
        const Vec2 from = spoke(i, RING_SIDES);
        const Vec2 to = spoke(i + 1, RING_SIDES);
        const Vec2 corners[] = {vec2_mul_add(centre, inner, from),
                                vec2_mul_add(centre, outer, from), vec2_mul_add(centre, outer, to),
                                vec2_mul_add(centre, inner, to)};
        triangle_batch_fan(batch, corners, 4, colour);
    }
}

void triangle_batch_billboard(TriangleBatch *batch, const Camera *camera, vec3s centre,
                              float radius, Colour colour)
{
    const vec3s left = camera_point(vec2_left(camera->ahead), 0);
    const vec3s up = glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(centre, camera->eye), left));
    UnlitVertex rim[BILLBOARD_SIDES];
    for (int i = 0; i < BILLBOARD_SIDES; i++) {
        const Vec2 out = vec2_scale(spoke(i, BILLBOARD_SIDES), radius);
        const vec3s offset =
            glms_vec3_add(glms_vec3_scale(left, out.x), glms_vec3_scale(up, out.y));
        rim[i] = (UnlitVertex){glms_vec3_add(centre, offset), colour};
    }
    for (int i = 2; i < BILLBOARD_SIDES; i++) {
        triangle_batch_triangle(batch, rim[0], rim[i - 1], rim[i]);
    }
}

void triangle_batch_flush(TriangleBatch *batch, const Camera *camera)
{
    if (batch->count > 0) {
        shader_use(batch->program, camera);
        vertex_stream_fill(&batch->stream, batch->vertices, batch->count, sizeof(UnlitVertex));
        glDrawArrays(GL_TRIANGLES, 0, batch->count);
        batch->count = 0;
    }
}

static bool fan_overlaps(const Vec2 *points, int count)
{
    bool turns[2] = {false, false};
    for (int i = 2; i < count; i++) {
        turns[vec2_cross(vec2_sub(points[i - 1], points[0]), vec2_sub(points[i], points[0])) > 0] =
            true;
    }
    return turns[0] && turns[1];
}

void triangle_batch_polygon(TriangleBatch *batch, const Camera *camera, const Vec2 *points,
                            int count, Colour colour)
{
    if (!fan_overlaps(points, count)) {
        triangle_batch_fan(batch, points, count, colour);
        return;
    }
    /* Even-odd stencil fill: the fan covers inside pixels an odd number of times. */
    triangle_batch_flush(batch, camera);
    triangle_batch_fan(batch, points, count, colour);
    const int vertex_count = batch->count;
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0xFF);
    glStencilOp(GL_INVERT, GL_KEEP, GL_KEEP);
    triangle_batch_flush(batch, camera);
    glStencilFunc(GL_NOTEQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
    glDrawArrays(GL_TRIANGLES, 0, vertex_count);
    glDisable(GL_STENCIL_TEST);
}
