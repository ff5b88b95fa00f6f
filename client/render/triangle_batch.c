#include "render/triangle_batch.h"

enum { RING_SIDES = 40, PUFF_SIDES = 7 };

bool paint_init(Paint *paint, Error *error)
{
    *paint = (Paint){.stream = stream_create()};
    stream_floats(0, 3, sizeof(PaintVertex), offsetof(PaintVertex, position));
    stream_colour(1, sizeof(PaintVertex), offsetof(PaintVertex, colour));
    paint->program = shader_create("unlit.vert", "plain.frag", error);
    return paint->program != 0;
}

void paint_free(Paint *paint)
{
    glDeleteProgram(paint->program);
    stream_destroy(&paint->stream);
    free(paint->vertices);
}

void paint_triangle(Paint *paint, PaintVertex a, PaintVertex b, PaintVertex c)
{
    RESERVE(paint->vertices, paint->capacity, paint->count + 3);
    paint->vertices[paint->count++] = a;
    paint->vertices[paint->count++] = b;
    paint->vertices[paint->count++] = c;
}

void paint_quad(Paint *paint, PaintVertex a, PaintVertex b, PaintVertex c, PaintVertex d)
{
    paint_triangle(paint, a, b, c);
    paint_triangle(paint, a, c, d);
}

void paint_stroke(Paint *paint, Vec2 from, Vec2 to, float width, Colour colour)
{
    const Vec2 side = vec2_scale(vec2_left(vec2_unit(vec2_sub(to, from))), width / 2);
    paint_quad(paint, paint_at(vec2_sub(from, side), colour), paint_at(vec2_sub(to, side), colour),
               paint_at(vec2_add(to, side), colour), paint_at(vec2_add(from, side), colour));
}

static Vec2 spoke(int index, int sides)
{
    return vec2_from_angle(2 * PI * (float)(index % sides) / (float)sides);
}

void paint_disc(Paint *paint, Vec2 centre, float radius, int sides, Colour colour)
{
    const PaintVertex first = paint_at(vec2_mul_add(centre, radius, spoke(0, sides)), colour);
    PaintVertex last = paint_at(vec2_mul_add(centre, radius, spoke(1, sides)), colour);
    for (int i = 2; i < sides; i++) {
        const PaintVertex next = paint_at(vec2_mul_add(centre, radius, spoke(i, sides)), colour);
        paint_triangle(paint, first, last, next);
        last = next;
    }
}

void paint_ring(Paint *paint, Vec2 centre, float radius, float width, Colour colour)
{
    for (int i = 0; i < RING_SIDES; i++) {
        const Vec2 from = spoke(i, RING_SIDES);
        const Vec2 to = spoke(i + 1, RING_SIDES);
        paint_quad(paint, paint_at(vec2_mul_add(centre, radius - width / 2, from), colour),
                   paint_at(vec2_mul_add(centre, radius + width / 2, from), colour),
                   paint_at(vec2_mul_add(centre, radius + width / 2, to), colour),
                   paint_at(vec2_mul_add(centre, radius - width / 2, to), colour));
    }
}

void paint_puff(Paint *paint, const Lens *lens, vec3s centre, float radius, Colour colour)
{
    const vec3s left = lens_point(vec2_left(lens->ahead), 0);
    const vec3s up = glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(centre, lens->eye), left));
    PaintVertex rim[PUFF_SIDES];
    for (int i = 0; i < PUFF_SIDES; i++) {
        const Vec2 out = vec2_scale(spoke(i, PUFF_SIDES), radius);
        const vec3s offset =
            glms_vec3_add(glms_vec3_scale(left, out.x), glms_vec3_scale(up, out.y));
        rim[i] = (PaintVertex){glms_vec3_add(centre, offset), colour};
    }
    for (int i = 2; i < PUFF_SIDES; i++) {
        paint_triangle(paint, rim[0], rim[i - 1], rim[i]);
    }
}

void paint_flush(Paint *paint, const Lens *lens)
{
    if (paint->count > 0) {
        shader_use(paint->program, lens);
        stream_fill(&paint->stream, paint->vertices, paint->count, sizeof(PaintVertex));
        glDrawArrays(GL_TRIANGLES, 0, paint->count);
        paint->count = 0;
    }
}

static void paint_fan(Paint *paint, const Vec2 *points, int count, Colour colour)
{
    for (int i = 2; i < count; i++) {
        paint_triangle(paint, paint_at(points[0], colour), paint_at(points[i - 1], colour),
                       paint_at(points[i], colour));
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

void paint_polygon(Paint *paint, const Lens *lens, const Vec2 *points, int count, Colour colour)
{
    if (!fan_folds(points, count)) {
        paint_fan(paint, points, count, colour);
        return;
    }
    /* A fan covers the inside an odd number of times, and the outside an even one. */
    paint_flush(paint, lens);
    paint_fan(paint, points, count, colour);
    const int vertex_count = paint->count;
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0xFF);
    glStencilOp(GL_INVERT, GL_KEEP, GL_KEEP);
    paint_flush(paint, lens);
    glStencilFunc(GL_NOTEQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
    glDrawArrays(GL_TRIANGLES, 0, vertex_count);
    glDisable(GL_STENCIL_TEST);
}
