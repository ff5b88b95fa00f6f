/* From above, each sheep is a triangle along its heading, in its tribe's colour. */
#include "render/draw_bucket.h"
#include "scene/palette.h"

enum { MAX_IMPOSTORS = 8000, MAX_OUTLINED = 1200 };

typedef struct Darts {
    const DrawContext *draw;
    float length;
} Darts;

static void draw_dart(const DrawContext *draw, Vec2 position, Vec2 ahead, float length,
                      Colour colour)
{
    const Vec2 tail = vec2_mul_add(position, -0.34F * length, ahead);
    const Vec2 wing = vec2_scale(vec2_left(ahead), 0.3F * length);
    const Vec2 corners[] = {vec2_mul_add(position, 0.66F * length, ahead), vec2_add(tail, wing),
                            vec2_sub(tail, wing)};
    triangle_batch_fan(draw->triangles, corners, 3, colour);
}

static void draw_impostor(void *context, const Impostor *sheep)
{
    const Darts *darts = context;
    draw_dart(darts->draw, sheep->position, vec2_from_angle(sheep->heading), darts->length,
              palette_tribe(sheep->tribe));
}

int draw_sheep_overhead(const DrawContext *draw)
{
    const Scene *scene = draw->scene;
    const Camera *camera = draw->camera;
    const SheepVisuals *flock = &scene->sheep_visuals;
    const bool is_few = flock->count <= MAX_OUTLINED && scene->impostors.shape.rows == 0;
    const float pixel = camera->pixels.y / DRAW_REFERENCE_HEIGHT / camera->focal;
    const float length = max_float(1.2F, (is_few ? clamp_float(4 / pixel, 8, 14) : 5) * pixel);
    /* Triangles of 4 m or more overlap, and outlines would hide their neighbours. */
    const bool has_outlines = is_few && length < 4;

    int drawn = impostors_visit(&scene->impostors, scene->game_state->walls, camera, scene->time,
                                MAX_IMPOSTORS, draw_impostor, &(Darts){draw, length});
    /* Tracked sheep are thinned as much as impostors, or they would show as a brighter disc. */
    const float share = impostors_share(&scene->impostors, scene->map, camera, MAX_IMPOSTORS);
    for (int i = 0; i < flock->count; i++) {
        const SheepVisual *sheep = &flock->visuals[i];
        if ((sheep->variety > share && sheep->seated == 0) ||
            !draw_sees(draw, sheep->position, 0, length)) {
            continue;
        }
        const Vec2 ahead = vec2_from_angle(sheep->heading);
        Vec2 position = sheep->position;
        float size = sheep->presence;
        if (sheep->seated > 0) {
            /* It grows as it rises. */
            const vec3s feet = draw_bucket_sheep_feet(draw, sheep);
            position = (Vec2){feet.x, feet.y};
            size *= 1 + min_float(0.15F * feet.z, 0.4F);
        }
        if (has_outlines || sheep->seated > 0) {
            draw_dart(draw, position, ahead, (length + 4 * pixel) * size, 0x12261EFF);
        }
        draw_dart(draw, position, ahead, length * size, palette_tribe(sheep->tribe));
        drawn++;
    }
    return drawn;
}
