#include "hud/markers.h"

#include "base/memory.h"
#include "hud/icons.h"
#include "hud/minimap.h"
#include "scene/ease.h"
#include "scene/palette.h"

static const float pin_radius = 19;
static const float pin_lift = 34;
static const float pin_spacing = 58;

Pin markers_pin(const Canvas *canvas, const Camera *camera, Box frame, vec3s point)
{
    Vec2 at;
    const bool is_ahead = hud_project(canvas, camera, point, &at);
    if (is_ahead && box_contains((Box){{frame.low.x, 0}, {frame.high.x, canvas->size.y}}, at)) {
        return (Pin){box_clamp(frame, (Vec2){at.x, at.y - pin_lift}), {0, 1}, true};
    }
    Vec2 direction = vec2_unit(
        is_ahead ? vec2_sub(at, box_middle(frame))
                 : camera_turn(camera, vec2_sub((Vec2){point.x, point.y}, camera->centre)));
    direction.y += vec2_length(direction) == 0 ? 1.0F : 0.0F;
    const Vec2 half = vec2_scale(vec2_sub(frame.high, frame.low), 0.5F);
    const float reach = 1 / max_float(fabsf(direction.x) / half.x, fabsf(direction.y) / half.y);
    return (Pin){vec2_mul_add(box_middle(frame), reach, direction), direction, false};
}

Pin markers_separate(PinList *pins, Pin pin)
{
    for (int i = 0; i < pins->count; i++) {
        if (vec2_distance(pin.at, pins->points[i]) < pin_spacing) {
            pin.at = vec2_mul_add(pin.at, -pin_spacing / 4, pin.direction);
            i = -1;
        }
    }
    pins->points[pins->count++] = pin.at;
    return pin;
}

static Pin add_pin(const Canvas *canvas, const HudContext *ctx, PinList *pins, vec3s point)
{
    const bool is_compact = hud_is_compact(canvas, ctx);
    const Box frame = {{44, is_compact ? 170.0F : 110.0F},
                       {canvas->size.x - 44, canvas->size.y - (is_compact ? 230.0F : 150.0F)}};
    Pin pin = markers_pin(canvas, ctx->camera, frame, point);
    const Box minimap = box_grow(minimap_box(canvas, ctx), 2.4F * pin_radius);
    if (!pin.is_in_view && box_contains(minimap, pin.at)) {
        pin.at.y = is_compact ? minimap.high.y : minimap.low.y;
    }
    return markers_separate(pins, pin);
}

static void draw_pin(Canvas *canvas, Pin pin, float metres, Colour rim)
{
    theme_arrowhead(canvas, vec2_mul_add(pin.at, pin_radius + 4, pin.direction), 9, pin.direction,
                    rim);
    canvas_disc(canvas, pin.at, pin_radius, rim);
    canvas_disc(canvas, pin.at, pin_radius - 2.5F, 0x3F6B45FF);
    if (!pin.is_in_view) {
        const float side = pin.direction.y > 0.5F ? -1 : 1;
        text_draw_format(
            canvas, (Vec2){pin.at.x, pin.at.y + side * (pin_radius + 12)},
            (TextStyle){THEME_CREAM, 13, ALIGN_CENTRE, .is_bold = true, .has_shadow = true},
            "%.0f m", (double)metres);
    }
}

static void point_to_house(Canvas *canvas, const HudContext *ctx, PinList *pins)
{
    const House *house = scene_goal(ctx->scene, ctx->focus, hud_context_tribe(ctx));
    if (!house) {
        return;
    }
    Pin pin = add_pin(canvas, ctx, pins, camera_point(house->position, 1.7F * house->radius));
    if (pin.is_in_view && ctx->camera->is_overhead) {
        pin.at.y =
            max_float(pin.at.y - house->radius * ctx->camera->focal / canvas->scale, pin_radius);
    }
    draw_pin(canvas, pin, vec2_distance(house->position, ctx->focus), icons_accent(house->tribe));
    icons_house(canvas, pin.at, 12, house->tribe);
}

static void point_to_sheep(Canvas *canvas, const HudContext *ctx, PinList *pins,
                           const SheepGroup *group)
{
    const Pin pin = add_pin(canvas, ctx, pins, camera_point(group->centre, 1.2F));
    const float metres = vec2_distance(group->centre, ctx->focus);
    canvas->opacity = pin.is_in_view ? ease_step(10, 16, metres) : 1;
    draw_pin(canvas, pin, metres, THEME_CREAM);
    theme_sheep(canvas, pin.at, 13, palette_tribe(hud_context_tribe(ctx)));
    canvas->opacity = 1;
}

/* An arrow that floats over the group. It faces the camera, as a flat one would be too thin. */
static void draw_direction(Canvas *canvas, const HudContext *ctx, const SheepGroup *group)
{
    static const Vec2 shape[] = {{1, 0},         {0.2F, 0.55F},   {0.2F, -0.55F}, {0.25F, 0.22F},
                                 {-0.8F, 0.12F}, {-0.8F, -0.12F}, {0.25F, -0.22F}};
    const Camera *camera = ctx->camera;
    const float size =
        clamp_float(1.7F * camera_scale(camera, group->centre) / canvas->scale, 22, 40);
    const Vec2 direction = vec2_scale(camera_turn(camera, vec2_unit(group->velocity)), size);
    Vec2 centre;
    if (!hud_project(canvas, camera, camera_point(group->centre, 2.8F), &centre)) {
        return;
    }
    canvas->opacity = ease_step(0.4F, 1, vec2_length(group->velocity));
    for (int depth = 1; depth >= 0; depth--) {
        Vec2 corners[COUNT_OF(shape)];
        for (int i = 0; i < COUNT_OF(shape); i++) {
            const Vec2 arm =
                vec2_mul_add(vec2_scale(direction, shape[i].x), shape[i].y, vec2_left(direction));
            corners[i] = (Vec2){centre.x + arm.x, centre.y + 0.65F * arm.y + 3 * (float)depth};
        }
        canvas_polygon(canvas, corners, 3, depth ? 0x9A6A10FF : THEME_GOLD);
        canvas_polygon(canvas, corners + 3, 4, depth ? 0x9A6A10FF : THEME_GOLD);
    }
    canvas->opacity = 1;
}

static void draw_name(Canvas *canvas, const HudContext *ctx, int id)
{
    const ExcavatorVisual *visual = &ctx->scene->excavators[id];
    const PlayerInfo *player = &ctx->scene->game_state->players[id];
    const Camera *camera = ctx->camera;
    Vec2 at;
    if (!hud_project(canvas, camera, camera_point(visual->body.position, 3.7F), &at) ||
        !box_contains((Box){{0, 0}, canvas->size}, at)) {
        return;
    }
    at.y -= 10 + (camera->is_overhead ? 2.6F * camera->focal / canvas->scale : 0);
    const float metres = vec2_distance(visual->body.position, ctx->focus);
    /* In the chase view the player's own tag fades after 12 s, as it hides sheep. */
    const float chasing =
        id == ctx->own ? ease_step(13, 12, (float)ctx->scene->time) : ease_step(130, 90, metres);
    canvas->opacity = camera->is_overhead ? 1 : chasing;

    const bool is_away = player->driver == DRIVER_AWAY;
    const TextStyle style = {is_away ? THEME_ALARM : THEME_CREAM, 13, .max_width = 170,
                             .is_bold = true};
    const float width = text_draw_width(canvas, style, player->name) + 32;
    const float left = at.x - width / 2;
    canvas_box(canvas, box_at(left, at.y - 11, width, 22), 11, colour_fade(THEME_GLASS, 0.8F));
    icons_team(canvas, (Vec2){left + 12, at.y}, 5, player->tribe, visual->colour);
    text_draw(canvas, (Vec2){left + 22, at.y}, style, player->name);
    canvas->opacity = 1;
}

void markers_draw(Canvas *canvas, const HudContext *ctx, const MarkerTargets *targets)
{
    const Scene *scene = ctx->scene;
    const bool is_herding = scene->map->house_count > 0 && ctx->subject >= 0 &&
                            scene->game_state->round.outcome == OUTCOME_RUNNING;
    /* From above, every sheep is an arrow already. */
    if (is_herding && targets->group.count >= 3 && !ctx->camera->is_overhead) {
        draw_direction(canvas, ctx, &targets->group);
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->excavators[id].is_present &&
            scene->game_state->players[id].driver > DRIVER_PARKED) {
            draw_name(canvas, ctx, id);
        }
    }
    PinList pins = {0};
    if (is_herding) {
        point_to_house(canvas, ctx, &pins);
    }
    for (int i = 0; i < targets->stray_count; i++) {
        point_to_sheep(canvas, ctx, &pins, &targets->strays[i]);
    }
    const float spread = sqrtf((float)targets->group.count);
    if (targets->stray_count == 0 && targets->group.count > 0 &&
        (is_herding || !ctx->camera->is_overhead) &&
        !camera_sees(ctx->camera, camera_point(targets->group.centre, 0), spread)) {
        point_to_sheep(canvas, ctx, &pins, &targets->group);
    }
}
