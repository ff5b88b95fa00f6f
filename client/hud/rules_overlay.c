#include "hud/rules_overlay.h"

#include "ui/theme.h"

enum { SEGMENTS = 72, SOCIAL_RULES = 3 }; /* the field of view limits the first 3 rules */

static const struct {
    const char *name;
    Colour colour;
} rules[RULE_COUNT] = {
    {"Cohesion", 0xFFE14DFF}, {"Alignment", 0x6FD3FFFF}, {"Separation", 0xFF7AC8FF},
    {"Fear", 0xFF6A3DFF},     {"Goal", 0xFFFFFFFF},      {"Avoid", 0xB79CFFFF},
};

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

static void draw_legend(Canvas *canvas, const RuleRanges *ranges, int sheep_id)
{
    const Box panel = box_at(THEME_MARGIN, 84, 190, 222);
    const float left = panel.low.x + 14;
    const TextStyle name = {THEME_CREAM, 14, .align = ALIGN_LEFT};
    const TextStyle value = {THEME_CREAM, 14, ALIGN_RIGHT, .is_bold = true};
    canvas_box(canvas, panel, THEME_ROUNDING, THEME_GLASS);
    float y = panel.low.y + 20;
    text_draw_format(canvas, (Vec2){left, y}, (TextStyle){THEME_GOLD, 14, .is_bold = true},
                     "Sheep %d", sheep_id);
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        y += 22;
        canvas_disc(canvas, (Vec2){left + 5, y}, 5, rules[rule].colour);
        text_draw(canvas, (Vec2){left + 18, y}, name, rules[rule].name);
        text_draw_format(canvas, (Vec2){panel.high.x - 14, y}, value, "%.4g m",
                         (double)ranges->radii[rule]);
    }
    text_draw(canvas, (Vec2){left + 18, y + 22}, name, "View");
    text_draw_format(canvas, (Vec2){panel.high.x - 14, y + 22}, value, "%.0f°",
                     (double)ranges->view);
    text_draw(canvas, (Vec2){left, y + 50}, (TextStyle){THEME_DIM, 12, .align = ALIGN_LEFT},
              "Click to choose another");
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
                 rule < SOCIAL_RULES ? view : 2 * PI, rules[rule].colour, 0);
    }
    draw_legend(canvas, ranges, sheep_id);
    return true;
}
