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

static void hold(int8_t *unsent, int8_t now)
{
    if (now != 0) {
        *unsent = now;
    }
}

void control_sampler_update(ControlSampler *sampler, const Bindings *bindings,
                            const InputState *input)
{
    const Vec2 direction = control_sampler_direction(bindings, input);
    sampler->now = (Controls){
        .drive = excavator_lever(direction.y),
        .steer = excavator_lever(-direction.x),
        .swing = excavator_lever(
            control_sampler_axis(bindings, input, ACTION_SWING_RIGHT, ACTION_SWING_LEFT)),
        .lift = excavator_lever(control_sampler_axis(bindings, input, ACTION_LOWER, ACTION_RAISE)),
        .horn = bindings_held(bindings, input, ACTION_HORN),
    };
    hold(&sampler->unsent.drive, sampler->now.drive);
    hold(&sampler->unsent.steer, sampler->now.steer);
    hold(&sampler->unsent.swing, sampler->now.swing);
    hold(&sampler->unsent.lift, sampler->now.lift);
    sampler->unsent.horn |= sampler->now.horn;
}

Controls control_sampler_take(ControlSampler *sampler)
{
    Controls controls = sampler->unsent;
    hold(&controls.drive, sampler->now.drive);
    hold(&controls.steer, sampler->now.steer);
    hold(&controls.swing, sampler->now.swing);
    hold(&controls.lift, sampler->now.lift);
    controls.horn |= sampler->now.horn;
    sampler->unsent = (Controls){0};
    return controls;
}
