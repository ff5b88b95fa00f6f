#include "input/control_sampler.h"

float control_sampler_axis(const Bindings *bindings, const InputState *input, Action less,
                           Action more)
{
    return (float)(bindings_held(bindings, input, more) - bindings_held(bindings, input, less));
}

Vec2 control_sampler_direction(const Bindings *bindings, const InputState *input)
{
    const Vec2 keys = {control_sampler_axis(bindings, input, ACTION_LEFT, ACTION_RIGHT),
                       control_sampler_axis(bindings, input, ACTION_BACK, ACTION_FORWARD)};
    Vec2 pad = input->sticks.left;
    if (input->sticks.triggers != 0) {
        pad.y = input->sticks.triggers; /* and the stick only steers */
    }
    return box_clamp(box_around((Vec2){0, 0}, 1), vec2_add(keys, pad));
}

/* The levers that take the excavator that way on the screen. It turns before it drives. Pulled down
 * the screen while the excavator faces up it, the stick reverses, to back away from a flock. */
static Vec2 levers_towards(Vec2 direction, float heading)
{
    const float push = min_float(vec2_length(direction), 1);
    const float error = wrap_angle(vec2_angle(direction) - PI / 2 - heading);
    const bool reverses = direction.y < -0.7F * push && fabsf(error) > radians(140);
    const float turn = reverses ? wrap_angle(error + PI) : error;
    const float drive = push * max_float(cosf(turn), 0);
    return (Vec2){clamp_float(-2 * turn, -1, 1) * min_float(3 * push, 1),
                  reverses ? -drive : drive};
}

/* The later of the two, but a lever that it leaves at rest keeps its earlier place. */
static Controls merge(Controls earlier, Controls later)
{
    return (Controls){.drive = (int8_t)(later.drive ? later.drive : earlier.drive),
                      .steer = (int8_t)(later.steer ? later.steer : earlier.steer),
                      .swing = (int8_t)(later.swing ? later.swing : earlier.swing),
                      .lift = (int8_t)(later.lift ? later.lift : earlier.lift),
                      .horn = later.horn || earlier.horn};
}

void control_sampler_update(ControlSampler *sampler, const Bindings *bindings,
                            const InputState *input)
{
    const Pointing pointing = sampler->pointing;
    const bool points = vec2_length(input->sticks.left) > 0 ? pointing.by_stick : pointing.by_keys;
    Vec2 direction = control_sampler_direction(bindings, input);
    if (points && input->sticks.triggers == 0) {
        direction = levers_towards(direction, pointing.heading);
    }
    sampler->now = (Controls){
        .drive = excavator_lever(direction.y),
        .steer = excavator_lever(-direction.x),
        .swing = excavator_lever(
            control_sampler_axis(bindings, input, ACTION_SWING_RIGHT, ACTION_SWING_LEFT)),
        .lift = excavator_lever(control_sampler_axis(bindings, input, ACTION_LOWER, ACTION_RAISE)),
        .horn = bindings_held(bindings, input, ACTION_HORN),
    };
    sampler->unsent = merge(sampler->unsent, sampler->now);
}

Controls control_sampler_take(ControlSampler *sampler)
{
    const Controls controls = merge(sampler->unsent, sampler->now);
    sampler->unsent = (Controls){0};
    return controls;
}
