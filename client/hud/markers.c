#include "hud/markers.h"

#include "base/memory.h"
#include "hud/minimap.h"
#include "scene/ease.h"
#include "scene/palette.h"
#include "ui/theme.h"

static const float pin_radius = 19;
static const float pin_lift = 34;
static const float pin_spacing = 58;

static bool project(const Canvas *canvas, const Camera *camera, vec3s point, Vec2 *place)
{
    Vec2 pixel = {0, 0};
    const bool is_ahead = camera_project(camera, point, &pixel);
    *place = canvas_from_pixel(canvas, pixel);
    return is_ahead;
}

Pin markers_pin(const Canvas *canvas, const Camera *camera, Box frame, vec3s point)
{
    Vec2 place;
    const bool is_ahead = project(canvas, camera, point, &place);
    if (is_ahead && box_contains((Box){{frame.low.x, 0}, {frame.high.x, canvas->size.y}}, place)) {
        return (Pin){box_clamp(frame, (Vec2){place.x, place.y - pin_lift}), {0, 1}, true};
    }
    Vec2 way = vec2_unit(
        is_ahead ? vec2_sub(place, box_middle(frame))
                 : camera_turn(camera, vec2_sub((Vec2){point.x, point.y}, camera->centre)));
    way.y += vec2_length(way) == 0 ? 1.0F : 0.0F;
    const Vec2 half = vec2_scale(vec2_sub(frame.high, frame.low), 0.5F);
    const float reach = 1 / max_float(fabsf(way.x) / half.x, fabsf(way.y) / half.y);
    return (Pin){vec2_mul_add(box_middle(frame), reach, way), way, false};
}

/* The places that pins on the frame have taken. */
typedef struct Pinned {
    Vec2 places[MAX_MARKED_STRAYS + 1];
    int count;
} Pinned;

/* One that would cover another stands farther in. */
static Pin pin_to(const Canvas *canvas, const HudContext *context, Pinned *pinned, vec3s point)
{
    const Box frame = {{44, 110}, {canvas->size.x - 44, canvas->size.y - 150}};
    Pin pin = markers_pin(canvas, context->camera, frame, point);
    if (pin.is_in_view) {
        return pin;
    }
    const Box minimap = box_grow(minimap_box(canvas, context->scene->map), 2.4F * pin_radius);
    if (box_contains(minimap, pin.place)) {
        pin.place.y = minimap.low.y;
    }
    for (int i = 0; i < pinned->count; i++) {
        if (vec2_distance(pin.place, pinned->places[i]) < pin_spacing) {
            pin.place = vec2_mul_add(pin.place, -pin_spacing, pin.way);
        }
    }
    pinned->places[pinned->count++] = pin.place;
    return pin;
}

static void draw_pin(Canvas *canvas, Pin pin, float metres, Colour rim)
{
    theme_arrowhead(canvas, vec2_mul_add(pin.place, pin_radius + 4, pin.way), 9, pin.way, rim);
    canvas_disc(canvas, pin.place, pin_radius, rim);
    canvas_disc(canvas, pin.place, pin_radius - 2.5F, 0x3F6B45FF);
    if (!pin.is_in_view) {
        const float side = pin.way.y > 0.5F ? -1 : 1;
        text_draw_format(
            canvas, (Vec2){pin.place.x, pin.place.y + side * (pin_radius + 12)},
            (TextStyle){THEME_CREAM, 13, ALIGN_CENTRE, .is_bold = true, .has_shadow = true},
            "%.0f m", (double)metres);
    }
}

static void point_to_house(Canvas *canvas, const HudContext *context, Pinned *pinned)
{
    const House *house = scene_goal(context->scene, context->focus, hud_context_tribe(context));
    if (!house) {
        return;
    }
    Pin pin = pin_to(canvas, context, pinned, camera_point(house->position, 1.7F * house->radius));
    if (pin.is_in_view && context->camera->is_overhead) {
        pin.place.y = max_float(
            pin.place.y - house->radius * context->camera->focal / canvas->scale, pin_radius);
    }
    const Colour colour = house->tribe == TRIBE_NONE ? THEME_GOLD : palette_tribe(house->tribe);
    draw_pin(canvas, pin, vec2_distance(house->position, context->focus), colour);
    theme_house(canvas, pin.place, 12, colour);
}

static void point_to_sheep(Canvas *canvas, const HudContext *context, Pinned *pinned,
                           const SheepGroup *group)
{
    const Pin pin = pin_to(canvas, context, pinned, camera_point(group->centre, 1.2F));
    const float metres = vec2_distance(group->centre, context->focus);
    canvas->opacity = pin.is_in_view ? ease_step(10, 16, metres) : 1;
    draw_pin(canvas, pin, metres, THEME_CREAM);
    theme_sheep(canvas, pin.place, 13, palette_tribe(hud_context_tribe(context)));
    canvas->opacity = 1;
}

/* An arrow that floats over the mob. It faces the player, as one lying flat would be a sliver. */
static void show_direction(Canvas *canvas, const HudContext *context, const SheepGroup *group)
{
    static const Vec2 shape[] = {{1, 0},         {0.2F, 0.55F},   {0.2F, -0.55F}, {0.25F, 0.22F},
                                 {-0.8F, 0.12F}, {-0.8F, -0.12F}, {0.25F, -0.22F}};
    const Camera *camera = context->camera;
    const float size =
        clamp_float(1.7F * camera_scale(camera, group->centre) / canvas->scale, 22, 40);
    const Vec2 way = vec2_scale(camera_turn(camera, vec2_unit(group->velocity)), size);
    Vec2 centre;
    if (!project(canvas, camera, camera_point(group->centre, 2.8F), &centre)) {
        return;
    }
    canvas->opacity = ease_step(0.4F, 1, vec2_length(group->velocity));
    for (int depth = 1; depth >= 0; depth--) {
        Vec2 corners[COUNT_OF(shape)];
        for (int i = 0; i < COUNT_OF(shape); i++) {
            const Vec2 at = vec2_mul_add(vec2_scale(way, shape[i].x), shape[i].y, vec2_left(way));
            corners[i] = (Vec2){centre.x + at.x, centre.y + 0.65F * at.y + 3 * (float)depth};
        }
        canvas_polygon(canvas, corners, 3, depth ? 0x9A6A10FF : THEME_GOLD);
        canvas_polygon(canvas, corners + 3, 4, depth ? 0x9A6A10FF : THEME_GOLD);
    }
    canvas->opacity = 1;
}

static void draw_name(Canvas *canvas, const HudContext *context, int id)
{
    const ExcavatorVisual *visual = &context->scene->excavators[id];
    const PlayerInfo *player = &context->scene->game_state->players[id];
    const Camera *camera = context->camera;
    Vec2 place;
    if (!project(canvas, camera, camera_point(visual->body.position, 3.7F), &place) ||
        !box_contains((Box){{0, 0}, canvas->size}, place)) {
        return;
    }
    place.y -= 10 + (camera->is_overhead ? 2.6F * camera->focal / canvas->scale : 0);
    const float metres = vec2_distance(visual->body.position, context->focus);
    /* Behind your own machine, its name would soon only hide the sheep. */
    const float chasing = id == context->own ? ease_step(13, 12, (float)context->scene->time)
                                             : ease_step(130, 90, metres);
    canvas->opacity = camera->is_overhead ? 1 : chasing;

    const bool is_away = player->driver == DRIVER_AWAY;
    const TextStyle style = {is_away ? THEME_ALARM : THEME_CREAM, 13, .room = 170, .is_bold = true};
    const float width = text_draw_width(canvas, style, player->name) + 32;
    const float left = place.x - width / 2;
    canvas_box(canvas, box_at(left, place.y - 11, width, 22), 11, colour_fade(THEME_GLASS, 0.8F));
    theme_badge(canvas, (Vec2){left + 12, place.y}, 5, player->tribe, visual->colour);
    text_draw(canvas, (Vec2){left + 22, place.y}, style, player->name);
    canvas->opacity = 1;
}

void markers_draw(Canvas *canvas, const HudContext *context, const MarkerTargets *targets)
{
    const Scene *scene = context->scene;
    const bool is_herding = scene->map->house_count > 0 && context->subject >= 0 &&
                            scene->game_state->round.outcome == OUTCOME_RUNNING;
    /* From above, every sheep is an arrow already. */
    if (is_herding && targets->group.count >= 3 && !context->camera->is_overhead) {
        show_direction(canvas, context, &targets->group);
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->excavators[id].is_present &&
            scene->game_state->players[id].driver > DRIVER_PARKED) {
            draw_name(canvas, context, id);
        }
    }
    Pinned pinned = {0};
    if (is_herding) {
        point_to_house(canvas, context, &pinned);
    }
    for (int i = 0; i < targets->stray_count; i++) {
        point_to_sheep(canvas, context, &pinned, &targets->strays[i]);
    }
    const float spread = sqrtf((float)targets->group.count);
    if (targets->stray_count == 0 && targets->group.count > 0 &&
        (is_herding || !context->camera->is_overhead) &&
        !camera_sees(context->camera, camera_point(targets->group.centre, 0), spread)) {
        point_to_sheep(canvas, context, &pinned, &targets->group);
    }
}
