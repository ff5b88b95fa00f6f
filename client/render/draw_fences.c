/* Post-and-rail fences round the field and across it, with a gate at each open end. */
#include "base/memory.h"
#include "render/draw.h"

static const float span_length = 3;

static void add_with_shadow(const DrawContext *draw, MeshId mesh, mat4s model)
{
    mesh_batch_add(draw->meshes, mesh, model, MATT(COLOUR_WHITE));
    mesh_batch_add_shadow(draw->meshes, mesh, model);
}

static void draw_rails(const DrawContext *draw, Vec2 from, Vec2 to)
{
    const Camera *camera = draw->camera;
    if (camera->is_overhead) {
        /* From above a rail is too thin to see. */
        triangle_batch_stroke(draw->triangles, from, to, max_float(0.25F, 2.5F / camera->focal),
                              0xC79C66FF);
        if (draw_lod_scale(draw, from) < 17) {
            return;
        }
    }
    const Steps steps = draw_steps(camera, from, to, span_length);
    const vec3s scale = {{vec2_length(steps.stride) / span_length, 1, 1}};
    for (int i = steps.first; i < steps.end; i++) {
        const Vec2 post = vec2_mul_add(steps.start, (float)i, steps.stride);
        if (draw_lod_scale(draw, post) < 3.5F || !draw_sees(draw, post, 0, span_length + 1)) {
            continue;
        }
        const mat4s model = model_matrix_xyz(post, vec2_angle(steps.stride), scale);
        if (draw_lod_scale(draw, post) > 17) {
            add_with_shadow(draw, MESH_SPAN, model);
        } else {
            mesh_batch_add(draw->meshes, MESH_FAR_SPAN, model, MATT(COLOUR_WHITE));
        }
    }
}

/* An edge that wraps has no fence, but excavators stop at it. */
static void draw_chalk_line(const DrawContext *draw, Vec2 from, Vec2 to)
{
    const Camera *camera = draw->camera;
    const float width = camera->is_overhead ? max_float(0.12F, 1.5F / camera->focal) : 0.16F;
    const Steps steps = draw_steps(camera, from, to, 12 * width);
    for (int i = steps.first; i < steps.end; i++) {
        triangle_batch_stroke(draw->triangles,
                              vec2_mul_add(steps.start, (float)i + 0.25F, steps.stride),
                              vec2_mul_add(steps.start, (float)i + 0.75F, steps.stride), width,
                              camera->is_overhead ? 0x9DB8A0FF : 0xF4F1E0FF);
    }
}

/* The gate is folded back against the fence, since it has no collision. */
static void draw_end(const DrawContext *draw, Vec2 end, Vec2 previous, bool has_gate)
{
    if (draw_lod_scale(draw, end) < 4 || !draw_sees(draw, end, 0, 5)) {
        return;
    }
    const mat4s model = model_matrix(end, vec2_angle(vec2_sub(previous, end)) + 0.12F, 1);
    add_with_shadow(draw, MESH_GATEPOST, model);
    if (has_gate && vec2_distance(end, previous) > 2 * span_length) {
        add_with_shadow(draw, MESH_GATE, model);
    }
}

void draw_fences(const DrawContext *draw)
{
    const Map *map = draw->scene->map;
    const Box field = map_field(map);
    const Vec2 corners[] = {
        field.low, {field.high.x, field.low.y}, field.high, {field.low.x, field.high.y}};
    for (int i = 0; i < COUNT_OF(corners); i++) {
        (map->wraps ? draw_chalk_line : draw_rails)(draw, corners[i],
                                                    corners[(i + 1) % COUNT_OF(corners)]);
    }

    const Box inland = box_grow(field, -1);
    for (int i = 0; i < map->obstacle_count; i++) {
        if (map->obstacles[i].shape != SHAPE_FENCE) {
            continue;
        }
        const Vec2 *first = map->points + map->obstacles[i].first_point;
        const Vec2 *last = first + map->obstacles[i].point_count - 1;
        for (const Vec2 *point = first; point < last; point++) {
            draw_rails(draw, point[0], point[1]);
        }
        const bool is_open = vec2_distance(*first, *last) > 1;
        draw_end(draw, first[0], first[1], is_open && box_contains(inland, *first));
        draw_end(draw, last[0], last[-1], is_open && box_contains(inland, *last));
    }
}
