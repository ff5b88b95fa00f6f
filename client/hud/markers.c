#include "hud/markers.h"

#include "hud/minimap.h"
#include "scene/ease.h"
#include "ui/theme.h"

static const float pin_radius = 19;
static const float pin_lift = 34;
static const float pin_spacing = 58;

static bool project(const Canvas *canvas, const Lens *lens, vec3s point, Vec2 *place)
{
    Vec2 pixel = {0, 0};
    const bool is_ahead = lens_project(lens, point, &pixel);
    *place = canvas_from_pixel(canvas, pixel);
    return is_ahead;
}

Pin markers_pin(const Canvas *canvas, const Lens *lens, Box frame, vec3s point)
{
    Vec2 place;
    const bool is_ahead = project(canvas, lens, point, &place);
    if (is_ahead && box_contains((Box){{frame.low.x, 0}, {frame.high.x, canvas->size.y}}, place)) {
        return (Pin){box_clamp(frame, (Vec2){place.x, place.y - pin_lift}), {0, 1}, true};
    }
    Vec2 way =
        vec2_unit(is_ahead ? vec2_sub(place, box_middle(frame))
                           : lens_turn(lens, vec2_sub((Vec2){point.x, point.y}, lens->centre)));
    way.y += vec2_length(way) == 0 ? 1.0F : 0.0F;
    const Vec2 half = vec2_scale(vec2_sub(frame.high, frame.low), 0.5F);
    const float reach = 1 / max_float(fabsf(way.x) / half.x, fabsf(way.y) / half.y);
    return (Pin){vec2_mul_add(box_middle(frame), reach, way), way, false};
}

/* The places that pins on the frame have taken. */
typedef struct Pinned {
    Vec2 places[SURVEY_MOST_STRAYS + 1];
    int count;
} Pinned;

/* One that would cover another stands farther in. */
static Pin pin_to(const Canvas *canvas, const Sight *sight, Pinned *pinned, vec3s point)
{
    const Box frame = {{44, 110}, {canvas->size.x - 44, canvas->size.y - 150}};
    Pin pin = markers_pin(canvas, sight->lens, frame, point);
    if (pin.is_in_view) {
        return pin;
    }
    const Box minimap = box_grow(minimap_box(canvas, sight->scene->map), 2.4F * pin_radius);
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
        pen_print(canvas, (Vec2){pin.place.x, pin.place.y + side * (pin_radius + 12)},
                  (Pen){THEME_CREAM, 13, ALIGN_CENTRE, .is_bold = true, .has_shadow = true},
                  "%.0f m", (double)metres);
    }
}

static void point_to_house(Canvas *canvas, const Sight *sight, Pinned *pinned)
{
    const House *house = scene_goal(sight->scene, sight->focus, sight_tribe(sight));
    if (!house) {
        return;
    }
    Pin pin = pin_to(canvas, sight, pinned, lens_point(house->position, 1.7F * house->radius));
    if (pin.is_in_view && sight->lens->is_overhead) {
        pin.place.y =
            max_float(pin.place.y - house->radius * sight->lens->focal / canvas->scale, pin_radius);
    }
    const Colour colour = house->tribe == TRIBE_NONE ? THEME_GOLD : colour_of_tribe(house->tribe);
    draw_pin(canvas, pin, vec2_distance(house->position, sight->focus), colour);
    theme_house(canvas, pin.place, 12, colour);
}

static void point_to_sheep(Canvas *canvas, const Sight *sight, Pinned *pinned, const Mob *mob)
{
    const Pin pin = pin_to(canvas, sight, pinned, lens_point(mob->centre, 1.2F));
    const float metres = vec2_distance(mob->centre, sight->focus);
    canvas->opacity = pin.is_in_view ? ease_step(10, 16, metres) : 1;
    draw_pin(canvas, pin, metres, THEME_CREAM);
    theme_sheep(canvas, pin.place, 13, colour_of_tribe(sight_tribe(sight)));
    canvas->opacity = 1;
}

/* An arrow that floats over the mob. It faces the player, as one lying flat would be a sliver. */
static void show_direction(Canvas *canvas, const Sight *sight, const Mob *mob)
{
    static const Vec2 shape[] = {{1, 0},         {0.2F, 0.55F},   {0.2F, -0.55F}, {0.25F, 0.22F},
                                 {-0.8F, 0.12F}, {-0.8F, -0.12F}, {0.25F, -0.22F}};
    const Lens *lens = sight->lens;
    const float size = clamp_float(1.7F * lens_scale(lens, mob->centre) / canvas->scale, 22, 40);
    const Vec2 way = vec2_scale(lens_turn(lens, vec2_unit(mob->velocity)), size);
    Vec2 centre;
    if (!project(canvas, lens, lens_point(mob->centre, 2.8F), &centre)) {
        return;
    }
    canvas->opacity = ease_step(0.4F, 1, vec2_length(mob->velocity));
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

static void draw_name(Canvas *canvas, const Sight *sight, int id)
{
    const Machine *machine = &sight->scene->machines[id];
    const PlayerNews *player = &sight->scene->news->players[id];
    const Lens *lens = sight->lens;
    Vec2 place;
    if (!project(canvas, lens, lens_point(machine->body.position, 3.7F), &place) ||
        !box_contains((Box){{0, 0}, canvas->size}, place)) {
        return;
    }
    place.y -= 10 + (lens->is_overhead ? 2.6F * lens->focal / canvas->scale : 0);
    const float metres = vec2_distance(machine->body.position, sight->focus);
    /* Behind your own machine, its name would soon only hide the sheep. */
    const float chasing = id == sight->own ? ease_step(13, 12, (float)sight->scene->time)
                                           : ease_step(130, 90, metres);
    canvas->opacity = lens->is_overhead ? 1 : chasing;

    const bool is_away = player->driver == DRIVER_AWAY;
    const Pen pen = {is_away ? THEME_ALARM : THEME_CREAM, 13, .room = 170, .is_bold = true};
    const float width = pen_width(canvas, pen, player->name) + 32;
    const float left = place.x - width / 2;
    canvas_box(canvas, box_at(left, place.y - 11, width, 22), 11, colour_fade(THEME_GLASS, 0.8F));
    theme_badge(canvas, (Vec2){left + 12, place.y}, 5, player->tribe, machine->colour);
    pen_write(canvas, (Vec2){left + 22, place.y}, pen, player->name);
    canvas->opacity = 1;
}

void markers_draw(Canvas *canvas, const Sight *sight, const Survey *survey)
{
    const Scene *scene = sight->scene;
    const bool is_herding = scene->map->house_count > 0 && sight->subject >= 0 &&
                            scene->news->round.outcome == OUTCOME_RUNNING;
    /* From above, every sheep is an arrow already. */
    if (is_herding && survey->mob.count >= 3 && !sight->lens->is_overhead) {
        show_direction(canvas, sight, &survey->mob);
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (scene->machines[id].is_present && scene->news->players[id].driver > DRIVER_PARKED) {
            draw_name(canvas, sight, id);
        }
    }
    Pinned pinned = {0};
    if (is_herding) {
        point_to_house(canvas, sight, &pinned);
    }
    for (int i = 0; i < survey->stray_count; i++) {
        point_to_sheep(canvas, sight, &pinned, &survey->strays[i]);
    }
    const float spread = sqrtf((float)survey->mob.count);
    if (survey->stray_count == 0 && survey->mob.count > 0 &&
        (is_herding || !sight->lens->is_overhead) &&
        !lens_sees(sight->lens, lens_point(survey->mob.centre, 0), spread)) {
        point_to_sheep(canvas, sight, &pinned, &survey->mob);
    }
}
