#include "hud/markers.h"

#include <stdio.h>

#include "base/memory.h"
#include "hud/icons.h"
#include "scene/ease.h"
#include "scene/palette.h"

static const float pin_radius = 19;
static const float pin_reach = 31; /* to the tip of its arrowhead */
static const float label_height = 12;

Pin markers_pin(const Canvas *canvas, const Camera *camera, vec3s point)
{
    const Vec2 middle = vec2_scale(canvas->size, 0.5F);
    Vec2 at;
    const bool is_ahead = hud_project(canvas, camera, point, &at);
    if (is_ahead && box_contains((Box){{0, 0}, canvas->size}, at)) {
        return (Pin){at, {0, 1}, true};
    }
    Vec2 direction = vec2_unit(
        is_ahead ? vec2_sub(at, middle)
                 : camera_turn(camera, vec2_sub((Vec2){point.x, point.y}, camera->centre)));
    direction.y += vec2_length(direction) == 0 ? 1.0F : 0.0F;
    const float reach = 1 / max_float(fabsf(direction.x) / middle.x, fabsf(direction.y) / middle.y);
    return (Pin){vec2_mul_add(middle, reach, direction), direction, false};
}

/* A marker that has just found room fades in, so that one with little room does not flicker. */
static bool place(HudLayout *layout, Placement *placement, HudItem item)
{
    if (layout->canvas->opacity == 0 || !hud_layout_place(layout, placement, item)) {
        return false;
    }
    layout->canvas->opacity *=
        min_float((float)(layout->frame - placement->first_frame + 1) / 8, 1);
    return true;
}

/* Above a target that is in view, whose top is `lift` over its middle; or else on the screen's
 * edge, with the distance. False if it has no room; otherwise `centre` is for its icon. */
static bool draw_pin(HudLayout *layout, Placement *placement, const HudContext *ctx, Vec2 target,
                     float lift, Colour rim, Vec2 *centre)
{
    Canvas *canvas = layout->canvas;
    Pin pin = markers_pin(canvas, ctx->camera, camera_point(target, 0.5F));
    HudItem item = {box_around(pin.at, pin_reach), .may_cover = LAYER_DISTANT};
    if (pin.is_in_view) {
        item.home = box_around((Vec2){pin.at.x, pin.at.y - lift - pin_reach}, pin_reach);
        item.reach = lift < 36 ? 110 : 10; /* a large target needs no pin beside it */
    } else {
        item.home.high.y += label_height;
    }
    if (!place(layout, placement, item)) {
        return false;
    }
    *centre = box_middle(placement->box);
    if (pin.is_in_view) {
        pin.direction = vec2_unit(vec2_sub(pin.at, *centre));
    } else {
        const float side = pin.direction.y > 0.3F ? -1 : 1;
        const TextStyle style = {THEME_CREAM, 13, ALIGN_CENTRE, 2 * pin_reach - 4, true, true};
        char text[24];
        snprintf(text, sizeof text, "%.0f m", (double)vec2_distance(target, ctx->focus));
        centre->y -= side * label_height / 2;
        text_draw_fitted(canvas, (Vec2){centre->x, centre->y + side * (pin_radius + 12)}, style,
                         text, 10);
    }
    theme_arrowhead(canvas, vec2_mul_add(*centre, pin_radius + 4, pin.direction), 9, pin.direction,
                    rim);
    canvas_disc(canvas, *centre, pin_radius, rim);
    canvas_disc(canvas, *centre, pin_radius - 2.5F, 0x3F6B45FF);
    return true;
}

static void point_to_house(HudLayout *layout, Placement *placement, const HudContext *ctx)
{
    Canvas *canvas = layout->canvas;
    const House *house = scene_goal(ctx->scene, ctx->focus, hud_context_tribe(ctx));
    if (!house) {
        return;
    }
    const Pin pin = markers_pin(canvas, ctx->camera, camera_point(house->position, 0.5F));
    const float lift = max_float(pin.at.y - hud_layout_house(canvas, ctx->camera, house).low.y, 0);
    Vec2 at;
    if (draw_pin(layout, placement, ctx, house->position, lift, icons_accent(house->tribe), &at)) {
        icons_house(canvas, at, 12, house->tribe);
    }
    canvas->opacity = 1;
}

static bool is_in_view(const HudContext *ctx, const SheepGroup *group)
{
    return camera_sees(ctx->camera, camera_point(group->centre, 0.5F), 0);
}

static void point_to_sheep(HudLayout *layout, Placement *placement, const HudContext *ctx,
                           const SheepGroup *group)
{
    Canvas *canvas = layout->canvas;
    const float metres = vec2_distance(group->centre, ctx->focus);
    Vec2 at;
    canvas->opacity = is_in_view(ctx, group) ? ease_step(14, 20, metres) : 1;
    if (draw_pin(layout, placement, ctx, group->centre, 8, THEME_CREAM, &at)) {
        theme_sheep(canvas, at, 13, palette_tribe(hud_context_tribe(ctx)));
    }
    canvas->opacity = 1;
}

static bool is_herding(const HudContext *ctx)
{
    return ctx->scene->map->house_count > 0 && ctx->subject >= 0 &&
           ctx->scene->game_state->round.outcome == OUTCOME_RUNNING;
}

void markers_draw_pins(HudLayout *layout, Markers *markers, const HudContext *ctx,
                       const MarkerTargets *targets)
{
    if (is_herding(ctx)) {
        point_to_house(layout, &markers->house, ctx);
    }
    for (int i = 0; i < targets->stray_count; i++) {
        point_to_sheep(layout, &markers->strays[i], ctx, &targets->strays[i]);
    }
    if (targets->stray_count > 0) {
        return;
    }
    const SheepGroup *mob = &targets->group;
    const bool is_mob_lost = mob->count > 0 && !is_in_view(ctx, mob);
    if (is_mob_lost) {
        point_to_sheep(layout, &markers->mob, ctx, mob);
    }
    if (targets->unseen.count > 0 &&
        (!is_mob_lost || vec2_distance(mob->centre, targets->unseen.centre) > 40)) {
        point_to_sheep(layout, &markers->unseen, ctx, &targets->unseen);
    }
}

/* An arrow that goes before the group. It faces the camera, as a flat one would be too thin. */
static void draw_direction(HudLayout *layout, Placement *placement, const HudContext *ctx,
                           const SheepGroup *group)
{
    static const Vec2 shape[] = {{1, 0},         {0.2F, 0.55F},   {0.2F, -0.55F}, {0.25F, 0.22F},
                                 {-0.8F, 0.12F}, {-0.8F, -0.12F}, {0.25F, -0.22F}};
    Canvas *canvas = layout->canvas;
    const Camera *camera = ctx->camera;
    const Vec2 heading = vec2_unit(group->velocity);
    const float size =
        clamp_float(1.7F * camera_scale(camera, group->centre) / canvas->scale, 22, 32);
    const Vec2 direction = vec2_scale(camera_turn(camera, heading), size);
    const Vec2 front = vec2_mul_add(group->centre, 0.7F * group->radius, heading);
    Vec2 centre;
    canvas->opacity = ease_step(0.4F, 1, vec2_length(group->velocity));
    const bool is_placed =
        hud_project(canvas, camera, camera_point(front, 2), &centre) &&
        place(layout, placement,
              (HudItem){box_at(centre.x - size, centre.y - 0.7F * size, 2 * size, 1.4F * size + 3),
                        .reach = 90, LAYER_DISTANT});
    centre = box_middle(placement->box);
    for (int depth = 1; is_placed && depth >= 0; depth--) {
        Vec2 corners[COUNT_OF(shape)];
        for (int i = 0; i < COUNT_OF(shape); i++) {
            const Vec2 arm =
                vec2_mul_add(vec2_scale(direction, shape[i].x), shape[i].y, vec2_left(direction));
            corners[i] = (Vec2){centre.x + arm.x, centre.y + 0.65F * arm.y + 3 * (float)depth - 1};
        }
        canvas_polygon(canvas, corners, 3, depth ? 0x9A6A10FF : THEME_GOLD);
        canvas_polygon(canvas, corners + 3, 4, depth ? 0x9A6A10FF : THEME_GOLD);
    }
    canvas->opacity = 1;
}

static void draw_name(HudLayout *layout, Placement *placement, const HudContext *ctx, int id)
{
    Canvas *canvas = layout->canvas;
    const ExcavatorVisual *visual = &ctx->scene->excavators[id];
    const PlayerInfo *player = &ctx->scene->game_state->players[id];
    const Camera *camera = ctx->camera;
    if (!camera_sees(camera, camera_point(visual->body.position, 1), 0)) {
        return;
    }
    /* From the ground, the player's own tag is only to find their excavator in a crew. */
    const bool is_new = ctx->scene->time < 6 && game_state_driver_count(ctx->scene->game_state) > 1;
    const float metres = vec2_distance(visual->body.position, ctx->focus);
    canvas->opacity = camera->is_overhead ? 1
                      : id == ctx->own    ? (float)is_new
                                          : ease_step(130, 90, metres);

    const bool is_away = player->driver == DRIVER_AWAY;
    const TextStyle style = {is_away ? THEME_ALARM : THEME_CREAM, 13, .max_width = 170,
                             .is_bold = true};
    const float width = text_draw_width(canvas, style, player->name) + 32;
    const Box hull = hud_layout_bounds(canvas, camera, visual->body.position, 1.6F, 3);
    const float x = box_middle(hull).x - width / 2;
    const HudItem above = {box_at(x, hull.low.y - 26, width, 22), .reach = 36, LAYER_DISTANT};
    const HudItem below = {box_at(x, hull.high.y + 4, width, 22), .reach = 36, LAYER_DISTANT};
    if (!isinf(hull.low.y) &&
        (place(layout, placement, above) || place(layout, placement, below))) {
        const Vec2 left = {placement->box.low.x, box_middle(placement->box).y};
        canvas_box(canvas, placement->box, 11, colour_fade(THEME_GLASS, 0.8F));
        icons_team(canvas, (Vec2){left.x + 12, left.y}, 5, player->tribe, visual->colour);
        text_draw(canvas, (Vec2){left.x + 22, left.y}, style, player->name);
    }
    canvas->opacity = 1;
}

void markers_draw_labels(HudLayout *layout, Markers *markers, const HudContext *ctx,
                         const MarkerTargets *targets)
{
    const Scene *scene = ctx->scene;
    /* From above, every sheep is an arrow already. */
    if (is_herding(ctx) && targets->group.count >= 3 && !ctx->camera->is_overhead) {
        draw_direction(layout, &markers->arrow, ctx, &targets->group);
    }
    for (int i = 0; i < EXCAVATOR_MAX; i++) {
        const int id = (i + max_int(ctx->own, 0)) % EXCAVATOR_MAX; /* the player's own first */
        if (scene->excavators[id].is_present &&
            scene->game_state->players[id].driver > DRIVER_PARKED) {
            draw_name(layout, &markers->names[id], ctx, id);
        }
    }
}
