/* From above, each sheep is a triangle along its heading, in its tribe's colour. */
#include "render/draw.h"
#include "scene/palette.h"

enum { MAX_IMPOSTORS = 8000, MAX_OUTLINED = 1200 };

typedef struct Darts {
    const DrawContext *draw;
    float length;
} Darts;

static void triangle_batch_dart(TriangleBatch *triangles, Vec2 position, Vec2 ahead, float length,
                                Colour colour)
{
    const Vec2 tail = vec2_mul_add(position, -0.34F * length, ahead);
    const Vec2 wing = vec2_scale(vec2_left(ahead), 0.3F * length);
    triangle_batch_triangle(
        triangles,
        triangle_batch_ground_vertex(vec2_mul_add(position, 0.66F * length, ahead), colour),
        triangle_batch_ground_vertex(vec2_add(tail, wing), colour),
        triangle_batch_ground_vertex(vec2_sub(tail, wing), colour));
}

static void draw_impostor(void *context, const Impostor *sheep)
{
    const Darts *darts = context;
    triangle_batch_dart(
        darts->draw->triangles, sheep->position, vec2_from_angle(sheep->heading), darts->length,
        colour_mix(palette_tribe(sheep->tribe), draw_grass_colour(darts->draw->camera), 0.4F));
}

int draw_sheep_overhead(const DrawContext *draw)
{
    const Scene *scene = draw->scene;
    const Camera *camera = draw->camera;
    const SheepVisuals *sheep_visuals = &scene->sheep_visuals;
    const bool is_few = sheep_visuals->count <= MAX_OUTLINED && scene->impostors.shape.rows == 0;
    const float pixel = camera->pixels.y / DRAW_LINES / camera->focal;
    const float length = max_float(1.2F, (is_few ? clamp_float(4 / pixel, 8, 14) : 5) * pixel);
    /* Darts much larger than life pile up, and their outlines would blot each other out. */
    const bool has_outlines = is_few && length < 4;

    int drawn = impostors_visit(&scene->impostors, scene->game_state->walls, camera, scene->time,
                                MAX_IMPOSTORS, draw_impostor, &(Darts){draw, length});
    for (const SheepVisual *visual = sheep_visuals->visuals;
         visual < sheep_visuals->visuals + sheep_visuals->count; visual++) {
        if (!camera_sees(camera, camera_point(visual->position, 0), length)) {
            continue;
        }
        const Vec2 ahead = vec2_from_angle(visual->heading);
        if (has_outlines) {
            triangle_batch_dart(draw->triangles, visual->position, ahead,
                                (length + 4 * pixel) * visual->presence, 0x12261EFF);
        }
        triangle_batch_dart(draw->triangles, visual->position, ahead, length * visual->presence,
                            palette_tribe(visual->tribe));
        drawn++;
    }
    return drawn;
}
