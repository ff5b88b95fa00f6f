/* Excavators, and the marks and dust that they leave. */
#include "render/draw.h"
#include "scene/ease.h"

enum { CLEATS = 16 };

/* A belt is two straights, joined by half circles. */
static const float belt_straight = 1.8F;
static const float belt_radius = 0.31F;

static const float horn_reach = 14;

static mat4s place_cleat(mat4s track, float along)
{
    const float half = belt_straight + PI * belt_radius;
    along -= 2 * half * floorf(along / (2 * half));
    const bool is_under = along >= half;
    along -= is_under ? half : 0;
    const float x = min_float(along, belt_straight) - belt_straight / 2;
    const float turn = max_float(along - belt_straight, 0) / belt_radius + (is_under ? PI : 0);
    const mat4s axle = glms_translate(track, (vec3s){{is_under ? -x : x, 0, 0.33F}});
    return glms_translate_z(glms_rotate_y(axle, turn), belt_radius);
}

static void draw_cleats(const Draw *draw, const Machine *machine, mat4s base)
{
    const float spacing = 2 * (belt_straight + PI * belt_radius) / CLEATS;
    for (int side = 0; side < 2; side++) {
        const mat4s track = glms_translate_y(base, EXCAVATOR_TRACK_GAUGE * (0.5F - (float)side));
        for (int i = 0; i < CLEATS; i++) {
            solids_add(draw->solids, PIECE_CLEAT,
                       place_cleat(track, machine->treads[side].roll + spacing * (float)i),
                       COLOUR_WHITE);
        }
    }
}

static void draw_machine(const Draw *draw, const Machine *machine)
{
    Solids *solids = draw->solids;
    const Excavator *body = &machine->body;
    const float prominence = draw_prominence(draw, body->position);
    const float rumble = (float)sin(draw->scene->time * 31) * 0.0012F * machine->speed;

    /* From high above it is larger than life, so that it can still be found. */
    const float size =
        draw->lens->is_overhead ? clamp_float(8 * draw->detail / prominence, 1, 300) : 1;
    const mat4s base = solids_place(body->position, body->heading, glms_vec3_broadcast(size));
    const mat4s cab =
        glms_rotate_z(glms_rotate_y(base, rumble - machine->surge * 0.004F), body->cab);
    const mat4s boom = solids_hinge(solids, PIECE_BOOM, cab, -0.75F * body->boom);
    const mat4s stick = solids_hinge(solids, PIECE_STICK, boom, 0.85F * body->boom);
    const mat4s bucket = solids_hinge(solids, PIECE_BUCKET, stick, 0.8F * body->boom);
    const mat4s places[] = {base, cab, boom, stick, bucket};
    const Piece pieces[] = {PIECE_BASE, PIECE_CAB, PIECE_BOOM, PIECE_STICK, PIECE_BUCKET};
    for (int i = 0; i < COUNT_OF(pieces); i++) {
        solids_add(solids, pieces[i], places[i], machine->colour);
        if (prominence > 7) {
            solids_add_shadow(solids, pieces[i], places[i]);
        }
    }
    if (prominence > 20) {
        draw_cleats(draw, machine, base);
    }
}

void draw_machines(const Draw *draw)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const Machine *machine = &draw->scene->machines[id];
        if (!machine->is_present) {
            continue;
        }
        const Vec2 position = machine->body.position;
        if (lens_sees(draw->lens, lens_point(position, 1), 6) &&
            (draw->lens->is_overhead ||
             vec2_distance(position, draw->lens->centre) < LENS_HORIZON)) {
            draw_machine(draw, machine);
        }
        if (machine->honking_for > 0) {
            const float share = min_float(machine->honking_for * TICK_RATE / HORN_SOUND_TICKS, 1);
            paint_ring(draw->paint, position, 2 + horn_reach * sqrtf(share), 0.5F,
                       colour_fade(0xFFFFFFC0, 1 - share));
        }
    }
}

void draw_marks(const Draw *draw)
{
    const Wake *wake = &draw->scene->wake;
    for (const Mark *mark = wake->marks; mark < wake->marks + WAKE_MARKS; mark++) {
        if (mark->life > 0 && draw_prominence(draw, mark->from) > 6 &&
            lens_sees(draw->lens, lens_point(mark->from, 0), 2)) {
            paint_stroke(draw->paint, mark->from, vec2_lerp(mark->from, mark->to, 0.8F), 0.45F,
                         colour_fade(0x54502460, mark->life / WAKE_MARK_SECONDS));
        }
    }
}

void draw_dust(const Draw *draw)
{
    const Wake *wake = &draw->scene->wake;
    for (const Puff *puff = wake->puffs; puff < wake->puffs + WAKE_PUFFS; puff++) {
        const float age = 1 - puff->life / WAKE_PUFF_SECONDS;
        const vec3s centre = lens_point(puff->position, 0.25F + 0.7F * age);
        if (puff->life > 0 && lens_sees(draw->lens, centre, 1)) {
            paint_puff(draw->paint, draw->lens, centre, 0.15F + 0.4F * age,
                       colour_fade(0xF0E2B860, ease_step(1, 0.1F, age)));
        }
    }
}
