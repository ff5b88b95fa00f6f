/* From above, each sheep is a triangle along its heading, in its tribe's colour. */
#include "render/draw.h"

enum { MOST_STAND_INS = 8000, MOST_OUTLINED = 1200 };

typedef struct Darts {
    const Draw *draw;
    float length;
} Darts;

static void paint_dart(Paint *paint, Vec2 position, Vec2 ahead, float length, Colour colour)
{
    const Vec2 tail = vec2_mul_add(position, -0.34F * length, ahead);
    const Vec2 wing = vec2_scale(vec2_left(ahead), 0.3F * length);
    paint_triangle(paint, paint_at(vec2_mul_add(position, 0.66F * length, ahead), colour),
                   paint_at(vec2_add(tail, wing), colour), paint_at(vec2_sub(tail, wing), colour));
}

static void draw_stand_in(void *context, const StandIn *sheep)
{
    const Darts *darts = context;
    paint_dart(
        darts->draw->paint, sheep->position, vec2_from_angle(sheep->heading), darts->length,
        colour_mix(colour_of_tribe(sheep->tribe), draw_grass_colour(darts->draw->lens), 0.4F));
}

int draw_sheep_as_darts(const Draw *draw)
{
    const Scene *scene = draw->scene;
    const Lens *lens = draw->lens;
    const Herd *herd = &scene->herd;
    const bool is_few = herd->count <= MOST_OUTLINED && scene->distant.shape.rows == 0;
    const float pixel = lens->pixels.y / DRAW_LINES / lens->focal;
    const float length = max_float(1.2F, (is_few ? clamp_float(4 / pixel, 8, 14) : 5) * pixel);
    /* Darts much larger than life pile up, and their outlines would blot each other out. */
    const bool has_outlines = is_few && length < 4;

    int drawn = distant_visit(&scene->distant, scene->news->walls, lens, scene->time,
                              MOST_STAND_INS, draw_stand_in, &(Darts){draw, length});
    for (const Figure *figure = herd->figures; figure < herd->figures + herd->count; figure++) {
        if (!lens_sees(lens, lens_point(figure->position, 0), length)) {
            continue;
        }
        const Vec2 ahead = vec2_from_angle(figure->heading);
        if (has_outlines) {
            paint_dart(draw->paint, figure->position, ahead,
                       (length + 4 * pixel) * figure->presence, 0x12261EFF);
        }
        paint_dart(draw->paint, figure->position, ahead, length * figure->presence,
                   colour_of_tribe(figure->tribe));
        drawn++;
    }
    return drawn;
}
