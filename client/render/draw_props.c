/* Trees, bushes, rocks, bales and windmills. */
#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/ease.h"

static const struct {
    Piece near, far;
    Colour dark, light;
} looks[LOOK_POND] = {
    [LOOK_OAK] = {PIECE_OAK, PIECE_FAR_OAK, 0x44973EFF, 0x9CC23EFF},
    [LOOK_PINE] = {PIECE_PINE, PIECE_PINE, 0x267350FF, 0x44945AFF},
    [LOOK_BUSH] = {PIECE_BUSH, PIECE_BUSH, 0x3A8A44FF, 0x6FA843FF},
    [LOOK_ROCK] = {PIECE_ROCK, PIECE_ROCK, 0x96979BFF, 0xB8B3A6FF},
    [LOOK_BALE] = {PIECE_BALE, PIECE_BALE, 0xDDB04AFF, 0xEEC860FF},
    [LOOK_MILL] = {PIECE_MILL, PIECE_MILL, 0xC4553CFF, 0xC4553CFF},
};

static Colour prop_colour(const Draw *draw, const Prop *prop)
{
    const bool is_autumnal = prop->look == LOOK_OAK && prop->variety > 0.9F;
    const Colour colour =
        is_autumnal ? 0xE9A23BFF
                    : colour_mix(looks[prop->look].dark, looks[prop->look].light, prop->variety);
    /* From above, the country must not draw the eye from the field. */
    const bool is_dim =
        draw->lens->is_overhead && !box_contains(map_field(draw->scene->map), prop->position);
    return MATT(is_dim ? colour_mix(colour, 0x14423AFF, 0.45F) : colour);
}

static mat4s turn_sails(const Draw *draw, mat4s mill)
{
    const vec3s hub = draw->solids->pieces->parts[PIECE_SAILS].hinge;
    const float turn = (float)fmod(draw->scene->time * 0.5, 2 * PI);
    return glms_translate(glms_rotate_x(glms_translate(mill, hub), turn), glms_vec3_negate(hub));
}

static void draw_prop(void *context, const Prop *prop)
{
    const Draw *draw = context;
    const Lens *lens = draw->lens;
    /* They grow out of the haze, instead of popping into it. */
    const float distance = lens->is_overhead ? 0 : vec2_distance(prop->position, lens->centre);
    const float radius = prop->radius * ease_step(lens->reach, lens->reach * 0.88F, distance);
    const float size = draw_prominence(draw, prop->position) * radius;
    const float height = scenery_prop_height(prop);
    if (size < (lens->is_overhead ? 0.5F : 7) ||
        !lens_sees(lens, lens_point(prop->position, height / 2), height + radius)) {
        return;
    }
    const bool is_mill = prop->look == LOOK_MILL;
    const float heading = is_mill ? vec2_angle(prop->position) + 2.7F : prop->variety * 40;
    const mat4s place = solids_place(prop->position, heading, glms_vec3_broadcast(radius));
    const Piece piece =
        size > (lens->is_overhead ? 14.0F : 34.0F) ? looks[prop->look].near : looks[prop->look].far;
    const float opacity = draw_opacity(lens, prop->position, radius, height);
    solids_add_faded(draw->solids, piece, place, prop_colour(draw, prop), opacity);
    if (is_mill) {
        solids_add_faded(draw->solids, PIECE_SAILS, turn_sails(draw, place), 0, opacity);
    }
    if (size > (lens->is_overhead ? 6.0F : 22.0F)) {
        solids_add_shadow(draw->solids, piece, place);
    }
}

void draw_props(const Draw *draw)
{
    const Box near = box_around(draw->lens->centre, draw->lens->reach);
    Draw context = *draw;
    scenery_visit_obstacles(draw->scene->map, near, draw_prop, &context);
    if (draw->lens->reach < DRAW_WIDEST_COUNTRY / 2) {
        country_visit_props(draw->scene->map, near, draw_prop, &context);
    }
}

float draw_opacity(const Lens *lens, Vec2 position, float radius, float height)
{
    if (lens->is_overhead) {
        return 1;
    }
    const Vec2 from_eye = vec2_sub(position, lens->centre);
    const float range = vec2_distance(lens->subject, lens->centre);
    const float along = vec2_dot(from_eye, lens->ahead);
    const float aside = fabsf(vec2_cross(from_eye, lens->ahead));
    const float sight_line = lens->eye.z * (1 - (along + radius) / range);
    const float blocking = ease_step(radius + 2, radius, aside) *
                           ease_step(range + 1, range - 1, along) *
                           ease_step(0, 1.5F, height - max_float(sight_line, 2));
    return 1 - 0.7F * blocking;
}
