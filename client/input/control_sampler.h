/* Turns keys and sticks into the excavator's controls. */
#pragma once

#include "input/bindings.h"
#include "world/excavator.h"

/* A device that points gives the direction to go in on the screen. Otherwise it turns the
 * excavator to its own left or right. */
typedef struct Pointing {
    bool by_stick, by_keys;
    float heading; /* of the excavator on the screen: radians anticlockwise from straight up */
} Pointing;

/* Holds a tap that falls between two ticks until the next tick has sent it. */
typedef struct ControlSampler {
    Controls now, unsent;
    Pointing pointing; /* for the caller to keep up to date */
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
