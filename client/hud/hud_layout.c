#include "hud/hud_layout.h"

#include <float.h>

#include "scene/props.h"

enum { COLUMNS = 8, ROWS = 6, MAX_SHEEP = 3000, MAX_PLAY_BOXES = 160 };

static const float gap = 4;   /* between any two boxes, and from the screen's edge */
static const float drift = 6; /* towards its home, in a frame */
static const Box empty = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

void hud_layout_begin(HudLayout *layout, Canvas *canvas)
{
    layout->canvas = canvas;
    layout->frame++;
    layout->count = 0;
}

void hud_layout_take(HudLayout *layout, Box box, Layer layer)
{
    if (layout->count < HUD_LAYOUT_MAX_BOXES &&
        box_overlaps(box, (Box){{0, 0}, layout->canvas->size})) {
        layout->boxes[layout->count] = box;
        layout->layers[layout->count++] = layer;
    }
}

void hud_layout_take_drawn(HudLayout *layout, int first)
{
    const Canvas *canvas = layout->canvas;
    Box box = empty;
    for (int i = first; i < canvas->count; i++) {
        box = box_union(box, box_around(canvas_from_pixel(canvas, canvas->vertices[i].pixel), 0));
    }
    hud_layout_take(layout, box, LAYER_HUD);
}

Box hud_layout_bounds(const Canvas *canvas, const Camera *camera, Vec2 ground, float radius,
                      float height)
{
    Box box = empty;
    for (int i = 0; i < 8; i++) {
        const Vec2 side = vec2_mul_add(ground, i & 1 ? radius : -radius, vec2_left(camera->ahead));
        const Vec2 corner = vec2_mul_add(side, i & 2 ? radius : -radius, camera->ahead);
        Vec2 at;
        if (!hud_project(canvas, camera, camera_point(corner, i & 4 ? height : 0), &at)) {
            return empty;
        }
        /* From above, small things are drawn larger than life. */
        box = box_union(box, box_around(at, camera->is_overhead ? 6 : 0));
    }
    return box;
}

Box hud_layout_house(const Canvas *canvas, const Camera *camera, const House *house)
{
    return hud_layout_bounds(canvas, camera, house->position, house->radius,
                             6 * props_house_height_scale(house));
}

/* One box bounds the sheep in each cell of a coarse grid, so a ragged flock takes its own shape. */
static void take_sheep(HudLayout *layout, const HudContext *ctx, const SheepGroup *mob)
{
    const Canvas *canvas = layout->canvas;
    const SheepVisuals *flock = &ctx->scene->sheep_visuals;
    Box boxes[ROWS * COLUMNS];
    Layer layers[ROWS * COLUMNS] = {LAYER_NONE};
    for (int i = 0; i < flock->count; i += 1 + flock->count / MAX_SHEEP) {
        const Vec2 position = flock->visuals[i].position;
        Vec2 at;
        if (!hud_project(canvas, ctx->camera, camera_point(position, 0.5F), &at) ||
            !box_contains((Box){{0, 0}, canvas->size}, at)) {
            continue;
        }
        const Box box = box_around(at, 2 + camera_scale(ctx->camera, position) / canvas->scale);
        const int cell = min_int((int)(at.y / canvas->size.y * ROWS), ROWS - 1) * COLUMNS +
                         min_int((int)(at.x / canvas->size.x * COLUMNS), COLUMNS - 1);
        const bool is_in_mob = vec2_distance(position, mob->centre) < mob->radius;
        boxes[cell] = layers[cell] == LAYER_NONE ? box : box_union(boxes[cell], box);
        layers[cell] = is_in_mob || layers[cell] == LAYER_PLAY ? LAYER_PLAY : LAYER_DISTANT;
    }
    for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
        hud_layout_take(layout, layers[cell] == LAYER_NONE ? empty : boxes[cell], layers[cell]);
    }
}

void hud_layout_take_play(HudLayout *layout, const HudContext *ctx, const SheepGroup *mob)
{
    const Canvas *canvas = layout->canvas;
    const Scene *scene = ctx->scene;
    take_sheep(layout, ctx, mob);
    for (int i = 0; i < scene->map->house_count; i++) {
        hud_layout_take(layout, hud_layout_house(canvas, ctx->camera, &scene->map->houses[i]),
                        LAYER_PLAY);
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const Excavator *body = &scene->excavators[id].body;
        if (id == ctx->subject ||
            (scene->excavators[id].is_present && layout->count < MAX_PLAY_BOXES)) {
            const Box hull = hud_layout_bounds(canvas, ctx->camera, body->position, 1.6F, 3);
            const Box bucket =
                hud_layout_bounds(canvas, ctx->camera, excavator_bucket(body), 0.8F, 4);
            hud_layout_take(layout, box_union(hull, bucket), LAYER_PLAY);
        }
    }
}

static Box moved(Box box, Vec2 offset)
{
    return (Box){vec2_add(box.low, offset), vec2_add(box.high, offset)};
}

/* The first box that it may not cover, or NULL. */
static const Box *find_blocker(const HudLayout *layout, Box box, Layer covers)
{
    box = box_grow(box, gap - 0.1F);
    for (int i = 0; i < layout->count; i++) {
        if (layout->layers[i] > covers && box_overlaps(box, layout->boxes[i])) {
            return &layout->boxes[i];
        }
    }
    return NULL;
}

/* The free offset from `home` that is nearest to `*offset`. It is level with that, or just above
 * or below a box, so each of those rows is tried, sliding left and right past what is in the way.
 */
static bool find_room(const HudLayout *layout, Box home, float reach, Layer covers, Vec2 *offset)
{
    const Box screen = box_grow((Box){{0, 0}, layout->canvas->size}, -gap);
    const Box allowed = {vec2_sub(screen.low, home.low), vec2_sub(screen.high, home.high)};
    const Vec2 start = box_clamp(allowed, *offset);
    float best = INFINITY;
    for (int row = -1; row < 2 * layout->count && best > 0; row++) {
        const Box *other = &layout->boxes[max_int(row, 0) / 2];
        const float y = row < 0   ? start.y
                        : row % 2 ? other->high.y + gap - home.low.y
                                  : other->low.y - gap - home.high.y;
        for (int side = 0; side < 2; side++) {
            Vec2 at = {start.x, y};
            while (box_contains(allowed, at) && vec2_distance(at, start) < best &&
                   (reach == 0 || vec2_length(at) <= reach)) {
                const Box *blocker = find_blocker(layout, moved(home, at), covers);
                if (!blocker) {
                    best = vec2_distance(at, start);
                    *offset = at;
                    break;
                }
                at.x =
                    side ? blocker->high.x + gap - home.low.x : blocker->low.x - gap - home.high.x;
            }
        }
    }
    return !isinf(best);
}

bool hud_layout_place(HudLayout *layout, Placement *placement, HudItem item)
{
    const bool stays = placement->last_frame > 0 && placement->last_frame == layout->frame - 1 &&
                       placement->content == item.content;
    const int shapes = max_int(item.shapes, 1);
    for (Layer covers = LAYER_NONE; covers <= item.may_cover; covers++) {
        for (int i = 0; i < shapes && layout->count < HUD_LAYOUT_MAX_BOXES; i++) {
            const int shape = (i + (stays ? placement->shape : 0)) % shapes;
            const Box home = item.shapes ? item.shape_home(item.context, shape) : item.home;
            Vec2 offset = stays && i == 0 ? placement->offset : (Vec2){0, 0};
            if (!item.shapes) {
                const float step = find_blocker(layout, home, covers) ? drift : FLT_MAX;
                offset = vec2_sub(offset, vec2_cap(offset, step));
            }
            if (find_room(layout, home, item.reach, covers, &offset)) {
                *placement = (Placement){moved(home, offset),
                                         offset,
                                         shape,
                                         item.content,
                                         stays ? placement->first_frame : layout->frame,
                                         layout->frame};
                hud_layout_take(layout, placement->box, LAYER_HUD);
                return true;
            }
        }
    }
    return false;
}
