#include "hud/minimap.h"

#include "hud/icons.h"
#include "hud/map_picture.h"
#include "scene/palette.h"

enum { MAX_DOTS = 500 };

static const Vec2 max_size = {210, 160};

static const float border = 5;

static float scale_for(const Canvas *canvas, const HudContext *ctx)
{
    const Vec2 field = ctx->scene->map->size;
    const float compact = min_float(0.62F, min_float(canvas->size.x, canvas->size.y) / 640);
    return (hud_is_compact(canvas, ctx) ? compact : 1) *
           min_float(max_size.x / field.x, max_size.y / field.y);
}

/* The bottom right corner, unless a thumb needs that. */
static Box home_of(const Canvas *canvas, const HudContext *ctx)
{
    const Vec2 size = vec2_add(vec2_scale(ctx->scene->map->size, scale_for(canvas, ctx)),
                               (Vec2){2 * border, 2 * border});
    const Vec2 low = vec2_sub(vec2_sub(canvas->size, (Vec2){THEME_MARGIN, THEME_MARGIN}), size);
    const float top = canvas->size.x < canvas->size.y ? 80 : THEME_MARGIN;
    return box_at(low.x, ctx->is_on_touch ? top : low.y, size.x, size.y);
}

static Vec2 flipped(Vec2 direction)
{
    return (Vec2){direction.x, -direction.y};
}

/* A flock too large to track is all shown as density. Neighbouring cells of one tribe are one
 * strip. */
static void draw_density(const MapPicture *picture, const Impostors *impostors)
{
    const DensityShape shape = impostors->shape;
    for (int row = 0; row < shape.rows; row++) {
        const DensityCell *cells = impostors->cells[row];
        for (int first = 0, last = 0; first < shape.columns; first = ++last) {
            if (cells[first].level == 0) {
                continue;
            }
            while (last + 1 < shape.columns && cells[last + 1].level > 0 &&
                   cells[last + 1].tribe == cells[first].tribe) {
                last++;
            }
            const Box strip = box_between(
                map_picture_point(picture, density_cell_box(shape, picture->map, first, row).low),
                map_picture_point(picture, density_cell_box(shape, picture->map, last, row).high));
            canvas_rect(picture->canvas, strip,
                        colour_fade(palette_tribe((Tribe)cells[first].tribe), 0.6F));
        }
    }
}

static void draw_sheep(const MapPicture *picture, const HudContext *ctx,
                       const MarkerTargets *targets)
{
    const Scene *scene = ctx->scene;
    const int step = 1 + scene->sheep_visuals.count / MAX_DOTS;
    const float radius = step > 1 ? 1 : 1.5F;
    draw_density(picture, &scene->impostors);
    for (int i = 0; i < scene->sheep_visuals.count && scene->impostors.shape.rows == 0; i++) {
        const SheepVisual *visual = &scene->sheep_visuals.visuals[i];
        if (visual->id % step == 0 && visual->phase == SHEEP_PHASE_TRACKED) {
            const Vec2 at = map_picture_point(picture, visual->position);
            canvas_rect(picture->canvas, box_around(at, radius), palette_tribe(visual->tribe));
        }
    }
    const float pulse = ctx->reduces_motion ? 0.3F : (float)fmod(scene->time, 1.2) / 1.2F;
    for (int i = 0; i < targets->stray_count; i++) {
        canvas_disc(picture->canvas, map_picture_point(picture, targets->strays[i].centre),
                    3 + 8 * pulse, colour_fade(THEME_CREAM, 0.7F * (1 - pulse)));
    }
}

static void draw_excavator(const MapPicture *picture, const ExcavatorVisual *visual, float radius,
                           Colour rim)
{
    const Vec2 at = map_picture_point(picture, visual->body.position);
    const Vec2 direction = flipped(vec2_from_angle(visual->body.heading));
    icons_dart(picture->canvas, at, radius + 2.5F, direction, rim);
    icons_dart(picture->canvas, at, radius, direction, visual->colour);
}

Box minimap_draw(HudLayout *layout, const HudContext *ctx, const MarkerTargets *targets)
{
    Canvas *canvas = layout->canvas;
    const Scene *scene = ctx->scene;
    const Map *map = scene->map;
    const Camera *camera = ctx->camera;
    const Vec2 needed = {map->size.x + 2 * fabsf(camera->centre.x),
                         map->size.y + 2 * fabsf(camera->centre.y)};
    Placement place = {.box = home_of(canvas, ctx)};
    if ((camera->is_overhead && needed.x * camera->focal <= camera->pixels.x &&
         needed.y * camera->focal <= camera->pixels.y) ||
        !hud_layout_place(layout, &place, (HudItem){place.box, .reach = 130})) {
        return place.box;
    }
    const MapPicture picture = {canvas, map, box_grow(place.box, -border), scale_for(canvas, ctx)};
    canvas_box(canvas, place.box, 9, THEME_GLASS);
    map_picture_draw_ground(&picture);
    draw_sheep(&picture, ctx, targets);
    map_picture_draw_houses(&picture);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->excavators[id].is_present && id != ctx->subject) {
            draw_excavator(&picture, &scene->excavators[id], 4, THEME_INK);
        }
    }
    if (ctx->subject >= 0) {
        draw_excavator(&picture, &scene->excavators[ctx->subject], 6.5F, THEME_INK);
    } else {
        icons_dart(canvas, map_picture_point(&picture, ctx->focus), 7, flipped(camera->ahead),
                   colour_fade(THEME_CREAM, 0.8F));
    }
    return place.box;
}
