#include "input/gamepads.h"

static const float stick_dead_zone = 0.24F;
static const float trigger_dead_zone = 0.12F;
static const Seconds repeat_delay = 0.4;
static const Seconds repeat_period = 0.11;

/* Rises from zero at the edge of the dead zone, so that fine control is not lost. */
static float apply_dead_zone(float amount, float dead_zone, bool *was_at_rest)
{
    *was_at_rest |= amount <= dead_zone;
    return *was_at_rest ? clamp_float((amount - dead_zone) / (1 - dead_zone), 0, 1) : 0;
}

static Vec2 read_stick(const float axes[2], bool *was_at_rest)
{
    const Vec2 tilt = {axes[0], -axes[1]};
    return vec2_scale(vec2_unit(tilt),
                      apply_dead_zone(vec2_length(tilt), stick_dead_zone, was_at_rest));
}

static float read_trigger(float axis, bool *was_at_rest)
{
    return apply_dead_zone((axis + 1) / 2, trigger_dead_zone, was_at_rest);
}

static void read_pad(const PadReading *state, PadSeenAtRest *rested, Sticks *sticks, bool *down)
{
    const float *axes = state->axes;
    sticks->left = vec2_add(sticks->left, read_stick(axes + AXIS_LEFT_X, &rested->sticks[0]));
    sticks->right = vec2_add(sticks->right, read_stick(axes + AXIS_RIGHT_X, &rested->sticks[1]));
    sticks->triggers += read_trigger(axes[AXIS_RIGHT_TRIGGER], &rested->triggers[1]) -
                        read_trigger(axes[AXIS_LEFT_TRIGGER], &rested->triggers[0]);
    for (int i = 0; i < PAD_BUTTONS; i++) {
        rested->buttons[i] |= !state->buttons[i];
        down[PAD_A + i] |= rested->buttons[i] && state->buttons[i];
    }
}

/* Presses at a tilt of 0.72 and releases at 0.4, so a trembling thumb is one press. */
static void read_stick_as_buttons(const Gamepads *gamepads, Vec2 stick, bool *down)
{
    const float tilts[] = {stick.y, stick.x, -stick.y, -stick.x};
    for (int i = 0; i < 4; i++) {
        down[PAD_STICK_UP + i] = tilts[i] > (gamepads->down[PAD_STICK_UP + i] ? 0.4F : 0.72F);
    }
}

void gamepads_update(Gamepads *gamepads, const PadReading readings[PAD_SLOTS], InputState *input,
                     Seconds now)
{
    bool down[BUTTON_COUNT] = {0};
    input->sticks = (Sticks){0};
    for (int slot = 0; slot < PAD_SLOTS; slot++) {
        if (readings[slot].is_present) {
            read_pad(&readings[slot], &gamepads->seen_at_rest[slot], &input->sticks, down);
        } else {
            gamepads->seen_at_rest[slot] = (PadSeenAtRest){0};
        }
    }
    read_stick_as_buttons(gamepads, input->sticks.left, down);

    for (Button button = PAD_A; button < BUTTON_COUNT; button++) {
        if (down[button] != gamepads->down[button]) {
            input_state_push(
                input, (InputEvent){down[button] ? INPUT_PRESS : INPUT_RELEASE, .button = button});
            gamepads->repeats_at = now + repeat_delay;
        } else if (down[button] && button >= PAD_DPAD_UP && now >= gamepads->repeats_at) {
            input_state_push(input, (InputEvent){INPUT_REPEAT, .button = button});
            gamepads->repeats_at = now + repeat_period;
        }
        gamepads->down[button] = down[button];
    }
}
