/* Turns keys and sticks into the excavator's controls. */
#pragma once

#include "input/bindings.h"
#include "world/excavator.h"

/* Holds a tap that falls between two ticks until the next tick has sent it. */
typedef struct ControlSampler {
    Controls now, unsent;
} ControlSampler;

/* Once a frame. */
void control_sampler_update(ControlSampler *sampler, const Bindings *bindings,
                            const InputState *input);

/* Once a tick. */
Controls control_sampler_take(ControlSampler *sampler);

/* -1, 0 or 1 from a pair of actions. */
float control_sampler_axis(const Bindings *bindings, const InputState *input, Action less,
                           Action more);

/* From -1 to 1, rightwards and forwards. */
Vec2 control_sampler_direction(const Bindings *bindings, const InputState *input);
