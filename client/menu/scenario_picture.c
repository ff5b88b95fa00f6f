#include "menu/scenario_picture.h"

#include "base/random.h"
#include "hud/map_picture.h"
#include "scene/palette.h"

enum { MAX_DOTS = 160 };

static Vec2 random_point(const FlockArea *area, Random *rng)
{
    const float u = random_unit(rng);
    const float v = random_unit(rng);
    if (area->shape == FLOCK_DISC) {
        return vec2_mul_add(area->from, area->radius * sqrtf(u), vec2_from_angle(2 * PI * v));
    }
    return (Vec2){vec2_lerp(area->from, area->to, u).x,
                  vec2_lerp(area->from, area->to, area->shape == FLOCK_LINE ? u : v).y};
}

void scenario_picture_draw(Canvas *canvas, Box room, const ScenarioSummary *summary)
{
    if (summary->map.size.x <= 0) {
        return;
    }
    const MapPicture picture = map_picture_fit(canvas, &summary->map, room);
    map_picture_draw_ground(&picture);
    Random rng = {0};
    const int sheep_per_dot = 1 + summary->sheep / MAX_DOTS;
    const float radius = clamp_float(0.6F * picture.scale, 1, 2);
    for (const FlockArea *area = summary->flocks; area < summary->flocks + summary->flock_count;
         area++) {
        for (int i = 0; i < area->count; i += sheep_per_dot) {
            const Vec2 at = map_picture_point(&picture, random_point(area, &rng));
            canvas_rect(canvas, box_around(at, radius), palette_tribe(area->tribe));
        }
    }
    map_picture_draw_houses(&picture);
}
