#include "hud/rules_overlay.h"

#include "hud/rules_panel.h"
#include "ui/theme.h"

enum { SEGMENTS = 72, SOCIAL_RULES = 3 }; /* the field of view limits the first 3 rules */

int rules_overlay_choose(const SheepVisuals *flock, Vec2 ground)
{
    int id = -1;
    float min = INFINITY;
    for (int i = 0; i < flock->count; i++) {
        const float distance = vec2_distance(flock->visuals[i].position, ground);
        if (flock->visuals[i].phase == SHEEP_PHASE_TRACKED && distance < min) {
            id = flock->visuals[i].id;
            min = distance;
        }
    }
    return id;
}

/* False for a point behind the camera, or too far off the screen to draw a line to. */
static bool to_canvas(const Canvas *canvas, const Camera *camera, Vec2 ground, Vec2 *at)
{
    return hud_project(canvas, camera, camera_point(ground, 0), at) &&
           box_contains(box_grow((Box){{0, 0}, canvas->size}, 4 * CANVAS_WIDTH), *at);
}

static void draw_arc(Canvas *canvas, const Camera *camera, const SheepVisual *sheep, float radius,
                     float arc, Colour rim, Colour inside)
{
    Vec2 centre;
    Vec2 last = {0, 0};
    const bool has_centre = to_canvas(canvas, camera, sheep->position, &centre);
    bool has_last = false;
    for (int i = 0; i <= SEGMENTS; i++) {
        const Vec2 direction = vec2_from_angle(sheep->heading + arc * ((float)i / SEGMENTS - 0.5F));
        Vec2 at;
        const bool is_seen =
            to_canvas(canvas, camera, vec2_mul_add(sheep->position, radius, direction), &at);
        if (is_seen && has_last && rim) {
            canvas_line(canvas, last, at, 2.2F, rim);
        }
        if (is_seen && has_last && has_centre && inside) {
            canvas_triangle(canvas, centre, last, at, inside);
        }
        has_last = is_seen;
        last = is_seen ? at : last;
    }
}

bool rules_overlay_draw(Canvas *canvas, const HudContext *ctx, int sheep_id)
{
    const SheepVisuals *flock = &ctx->scene->sheep_visuals;
    const SheepVisual *sheep = NULL;
    for (int i = 0; i < flock->count; i++) {
        sheep = flock->visuals[i].id == sheep_id ? &flock->visuals[i] : sheep;
    }
    if (!sheep || sheep->phase != SHEEP_PHASE_TRACKED) {
        return false;
    }
    const RuleRanges *ranges = &ctx->scene->game_state->rules;
    const float view = radians(clamp_float(ranges->view, 0, 360));
    const float widest = max_float(ranges->radii[0], max_float(ranges->radii[1], ranges->radii[2]));
    draw_arc(canvas, ctx->camera, sheep, widest, view, 0, 0xFFFFFF40);
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        draw_arc(canvas, ctx->camera, sheep, ranges->radii[rule],
                 rule < SOCIAL_RULES ? view : 2 * PI, rules_panel_colour(rule), 0);
    }
    return true;
}
