#include "hud/minimap.h"

#include "hud/icons.h"
#include "scene/palette.h"

enum { MAX_DOTS = 500, MAX_CROSSINGS = 32 };

static const Vec2 max_size = {210, 160};
static const Colour grass_colour = 0x4F8248FF;
static const Colour fence_colour = 0xE0C79AFF;

typedef struct Minimap {
    Canvas *canvas;
    const Map *map;
    Box box;
    float scale; /* units per metre */
} Minimap;

static float scale_for(const Canvas *canvas, const HudContext *ctx)
{
    const Vec2 field = ctx->scene->map->size;
    return (hud_is_compact(canvas, ctx) ? 0.62F : 1) *
           min_float(max_size.x / field.x, max_size.y / field.y);
}

Box minimap_box(const Canvas *canvas, const HudContext *ctx)
{
    const Vec2 size = vec2_scale(ctx->scene->map->size, scale_for(canvas, ctx));
    const Vec2 low =
        vec2_sub(vec2_sub(canvas->size, (Vec2){THEME_MARGIN + 5, THEME_MARGIN + 5}), size);
    return box_at(low.x, hud_is_compact(canvas, ctx) ? 87 : low.y, size.x, size.y);
}

static Vec2 flipped(Vec2 direction)
{
    return (Vec2){direction.x, -direction.y};
}

static Vec2 to_canvas(const Minimap *mini, Vec2 ground)
{
    return box_clamp(mini->box, vec2_mul_add(box_middle(mini->box), mini->scale, flipped(ground)));
}

/* Where a scanline crosses a polygon's sides, from left to right. */
static int find_crossings(const Minimap *mini, const Vec2 *points, int count, float y,
                          float *crossings)
{
    int found = 0;
    for (int i = 0; i < count && found < MAX_CROSSINGS; i++) {
        const Vec2 from = to_canvas(mini, points[i]);
        const Vec2 to = to_canvas(mini, points[(i + 1) % count]);
        if ((from.y <= y) != (to.y <= y)) {
            const float x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            int slot = found++;
            for (; slot > 0 && crossings[slot - 1] > x; slot--) {
                crossings[slot] = crossings[slot - 1];
            }
            crossings[slot] = x;
        }
    }
    return found;
}

/* A scanline fill, as the polygon may be concave. */
static void fill(const Minimap *mini, const Vec2 *points, int count, Colour colour)
{
    Box bounds = box_around(to_canvas(mini, points[0]), 0);
    for (int i = 1; i < count; i++) {
        bounds = box_union(bounds, box_around(to_canvas(mini, points[i]), 0));
    }
    for (int row = (int)bounds.low.y; row <= (int)bounds.high.y; row++) {
        float crossings[MAX_CROSSINGS];
        const int found = find_crossings(mini, points, count, (float)row + 0.5F, crossings);
        for (int i = 1; i < found; i += 2) {
            const Box span = {{crossings[i - 1], (float)row}, {crossings[i], (float)row + 1}};
            canvas_rect(mini->canvas, span, colour);
        }
    }
}

static void draw_obstacle(const Minimap *mini, const Obstacle *obstacle)
{
    if (obstacle->shape == SHAPE_CIRCLE) {
        const Vec2 at = to_canvas(mini, obstacle->position);
        const Vec2 spare =
            vec2_sub(vec2_scale(mini->map->size, 0.5F),
                     (Vec2){fabsf(obstacle->position.x), fabsf(obstacle->position.y)});
        const float radius = min_float(obstacle->radius, min_float(spare.x, spare.y));
        canvas_disc(mini->canvas, at, max_float(radius * mini->scale, 1.5F), 0x2F5733FF);
        return;
    }
    const Vec2 *points = mini->map->points + obstacle->first_point;
    const bool is_fence = obstacle->shape == SHAPE_FENCE;
    const Colour colour = is_fence ? fence_colour : 0x5FA9C9FF;
    if (!is_fence) {
        fill(mini, points, obstacle->point_count, colour);
    }
    for (int i = is_fence; i < obstacle->point_count; i++) {
        const Vec2 from = points[(i > 0 ? i : obstacle->point_count) - 1];
        canvas_line(mini->canvas, to_canvas(mini, from), to_canvas(mini, points[i]), 1.6F, colour);
    }
}

/* Sheep known only as density. Neighbouring cells of one tribe are one strip. */
static void draw_density(const Minimap *mini, const Impostors *impostors)
{
    const DensityShape shape = impostors->shape;
    for (int row = 0; row < shape.rows; row++) {
        const int *missing = impostors->missing[row];
        const uint8_t *tribes = impostors->tribes[row];
        for (int first = 0, last = 0; first < shape.columns; first = ++last) {
            if (missing[first] <= 0) {
                continue;
            }
            while (last + 1 < shape.columns && missing[last + 1] > 0 &&
                   tribes[last + 1] == tribes[first]) {
                last++;
            }
            const Box strip =
                box_between(to_canvas(mini, density_cell_box(shape, mini->map, first, row).low),
                            to_canvas(mini, density_cell_box(shape, mini->map, last, row).high));
            canvas_rect(mini->canvas, strip,
                        colour_fade(palette_tribe((Tribe)tribes[first]), 0.4F));
        }
    }
}

static void draw_sheep(const Minimap *mini, const Scene *scene, const MarkerTargets *targets)
{
    const int step = 1 + scene->sheep_visuals.count / MAX_DOTS;
    const float radius = step > 1 ? 1 : 1.5F;
    draw_density(mini, &scene->impostors);
    for (int i = 0; i < scene->sheep_visuals.count; i++) {
        const SheepVisual *visual = &scene->sheep_visuals.visuals[i];
        if (visual->id % step == 0 && visual->phase == SHEEP_PHASE_TRACKED) {
            const Vec2 at = to_canvas(mini, visual->position);
            canvas_rect(mini->canvas, box_around(at, radius), palette_tribe(visual->tribe));
        }
    }
    const float pulse = (float)fmod(scene->time, 1.2) / 1.2F;
    for (int i = 0; i < targets->stray_count; i++) {
        canvas_disc(mini->canvas, to_canvas(mini, targets->strays[i].centre), 3 + 8 * pulse,
                    colour_fade(THEME_CREAM, 0.7F * (1 - pulse)));
    }
}

static void draw_excavator(const Minimap *mini, const ExcavatorVisual *visual, float radius,
                           Colour rim)
{
    const Vec2 at = to_canvas(mini, visual->body.position);
    const Vec2 direction = flipped(vec2_from_angle(visual->body.heading));
    icons_dart(mini->canvas, at, radius + 2.5F, direction, rim);
    icons_dart(mini->canvas, at, radius, direction, visual->colour);
}

void minimap_draw(Canvas *canvas, const HudContext *ctx, const MarkerTargets *targets)
{
    const Scene *scene = ctx->scene;
    const Map *map = scene->map;
    const Camera *camera = ctx->camera;
    const Vec2 needed = {map->size.x + 2 * fabsf(camera->centre.x),
                         map->size.y + 2 * fabsf(camera->centre.y)};
    if (camera->is_overhead && needed.x * camera->focal <= camera->pixels.x &&
        needed.y * camera->focal <= camera->pixels.y) {
        return;
    }
    const Minimap mini = {canvas, map, minimap_box(canvas, ctx), scale_for(canvas, ctx)};
    canvas_box(canvas, box_grow(mini.box, 5), 9, THEME_GLASS);
    canvas_box(canvas, mini.box, 5, grass_colour);
    for (int i = 0; i < map->obstacle_count; i++) {
        draw_obstacle(&mini, &map->obstacles[i]);
    }
    draw_sheep(&mini, scene, targets);
    for (const House *house = map->houses; house < map->houses + map->house_count; house++) {
        icons_house(canvas, to_canvas(&mini, house->position), 9, house->tribe);
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->excavators[id].is_present && id != ctx->subject) {
            draw_excavator(&mini, &scene->excavators[id], 4, THEME_INK);
        }
    }
    if (ctx->subject >= 0) {
        draw_excavator(&mini, &scene->excavators[ctx->subject], 6.5F, THEME_INK);
    } else {
        icons_dart(canvas, to_canvas(&mini, ctx->focus), 7, flipped(camera->ahead),
                   colour_fade(THEME_CREAM, 0.8F));
    }
}
