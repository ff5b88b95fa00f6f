#include "world/excavator.h"

#include "world/slide.h"

static const float seconds_to_top_speed = 0.9F;
static const float seconds_to_stop = 0.45F;
static const float reverse_fraction = 0.6F;
static const float turn_rate = 2.2F; /* radians a second */
static const float turn_acceleration = 14.0F;
static const float swing_rate = 2.0F;
static const float lift_rate = 1.2F;
static const float max_reach = 3.8F;
static const float min_reach = 2.6F;

static float lever_fraction(int8_t lever)
{
    return clamp_float((float)lever / CONTROL_FULL, -1, 1);
}

/* The tracks' mean is the speed, and their difference the turn. */
static void step_tracks(Excavator *excavator, Controls controls, float top_speed)
{
    float speed = (excavator->left_track + excavator->right_track) / 2;
    float turn = (excavator->right_track - excavator->left_track) / EXCAVATOR_TRACK_GAUGE;

    float wanted =
        lever_fraction(controls.drive) * top_speed * (controls.drive < 0 ? reverse_fraction : 1);
    bool braking = (wanted - speed) * speed < 0;
    float seconds = braking ? seconds_to_stop : seconds_to_top_speed;
    speed = approach(speed, wanted, top_speed / seconds * TICK_DT);
    turn = approach(turn, lever_fraction(controls.steer) * turn_rate, turn_acceleration * TICK_DT);

    excavator->left_track = speed - turn * EXCAVATOR_TRACK_GAUGE / 2;
    excavator->right_track = speed + turn * EXCAVATOR_TRACK_GAUGE / 2;
    excavator->heading = wrap_angle(excavator->heading + turn * TICK_DT);
}

static void step_cab(Excavator *excavator, Controls controls)
{
    excavator->cab =
        wrap_angle(excavator->cab + lever_fraction(controls.swing) * swing_rate * TICK_DT);
    excavator->boom =
        clamp_float(excavator->boom + lever_fraction(controls.lift) * lift_rate * TICK_DT, 0, 1);
    if (excavator->horn > 0) {
        excavator->horn--;
    } else if (controls.horn) {
        excavator->horn = HORN_CYCLE_TICKS;
    }
}

void excavator_step(Excavator *excavator, Controls controls, const Walls *walls, const Vec2 *others,
                    int other_count)
{
    step_tracks(excavator, controls, walls->map->excavator_speed);
    step_cab(excavator, controls);

    float speed = (excavator->left_track + excavator->right_track) / 2;
    Vec2 move = vec2_scale(vec2_from_angle(excavator->heading), speed * TICK_DT);
    Slide slide = {
        .walls = walls,
        .who = NO_TRIBES,
        .position = excavator->position,
        .radius = EXCAVATOR_RADIUS,
        .discs = others,
        .disc_count = other_count,
        .disc_radius = 2 * EXCAVATOR_RADIUS,
        .push_out = 0.05F,
    };
    if (!slide_move(&slide, &move)) {
        slide.push_out = 0;
        if (!slide_move(&slide, &move)) {
            move = (Vec2){0, 0};
        }
    }
    excavator->position = vec2_add(excavator->position, move);
    excavator->velocity = vec2_scale(move, TICK_RATE);
}

Vec2 excavator_bucket(const Excavator *excavator)
{
    float reach = max_reach + (min_reach - max_reach) * excavator->boom;
    return vec2_mul_add(excavator->position, reach,
                        vec2_from_angle(excavator->heading + excavator->cab));
}
