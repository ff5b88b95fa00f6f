/* Turns keys and sticks into the excavator's controls. */
#pragma once

#include "input/bindings.h"
#include "world/excavator.h"

/* Frames and ticks do not keep step, so this holds a tap until a tick has had it. Zero it to let go
 * of everything. */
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

/* Which way the player is pushing: from -1 to 1, rightwards and forwards. */
Vec2 control_sampler_direction(const Bindings *bindings, const InputState *input);
