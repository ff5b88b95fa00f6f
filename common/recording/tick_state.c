#include "recording/tick_state.h"

#include <string.h>

#include "base/memory.h"

/* A sheep's position is extrapolated from its velocity, and corrected in units of CORRECTION_STEP.
 * So most corrections are zero, and a slow sheep moves smoothly. */
enum {
    VELOCITY_GRID = 32,                        /* steps in a metre a second */
    POSITION_GRID = VELOCITY_GRID * TICK_RATE, /* steps in a metre */
    CORRECTION_STEP = 12,
    MAX_VELOCITY = 1000 * VELOCITY_GRID,
    MAX_POSITION = MAP_MAX_SIZE * POSITION_GRID,
    EXCAVATOR_GRID = 512, /* steps in a metre, a radian or a metre a second */
    MAX_CHANGE = 4 * MAX_POSITION,
    MAX_VARINT_SIZE = 4, /* bytes */
};

/* The order of an excavator's numbers in a file. */
enum { X, Y, VX, VY, HEADING, LEFT_TRACK, RIGHT_TRACK, CAB, BOOM, HORN, TRIBE };

typedef struct Range {
    int32_t low, high;
} Range;

/* clang-format off */
#define PLUS_MINUS(max) {-(max) * EXCAVATOR_GRID, (max) * EXCAVATOR_GRID}
/* clang-format on */

static const Range excavator_ranges[RECORDED_EXCAVATOR_FIELDS] = {
    [X] = PLUS_MINUS(MAP_MAX_SIZE),  [Y] = PLUS_MINUS(MAP_MAX_SIZE), [VX] = PLUS_MINUS(1000),
    [VY] = PLUS_MINUS(1000),         [HEADING] = PLUS_MINUS(7),      [LEFT_TRACK] = PLUS_MINUS(100),
    [RIGHT_TRACK] = PLUS_MINUS(100), [CAB] = PLUS_MINUS(7),          [BOOM] = {0, EXCAVATOR_GRID},
    [HORN] = {0, UINT16_MAX},        [TRIBE] = {0, TRIBE_COUNT - 1},
};

void tick_state_free(RecordedTick *state)
{
    free(state->has_sheep);
    free(state->sheep);
}

void tick_state_clear(RecordedTick *state, int sheep_count)
{
    if (!state->sheep || sheep_count > state->sheep_capacity) {
        tick_state_free(state);
        state->sheep_capacity = max_int(sheep_count, 1);
        state->has_sheep = NEW(bool, state->sheep_capacity);
        state->sheep = NEW(RecordedSheep, state->sheep_capacity);
    }
    state->sheep_count = sheep_count;
    memset(state->has_sheep, 0, (size_t)sheep_count * sizeof *state->has_sheep);
    memset(state->has_excavator, 0, sizeof state->has_excavator);
}

static int32_t to_steps(float value, int grid, int max)
{
    return clamp_int((int)lrint((double)value * grid), -max, max);
}

static float from_steps(int32_t steps, int grid)
{
    return (float)((double)steps / grid);
}

void tick_state_put_sheep(RecordedTick *state, int id, Vec2 position, Vec2 velocity)
{
    state->has_sheep[id] = true;
    state->sheep[id] = (RecordedSheep){
        {to_steps(position.x, POSITION_GRID, MAX_POSITION),
         to_steps(position.y, POSITION_GRID, MAX_POSITION)},
        {to_steps(velocity.x, VELOCITY_GRID, MAX_VELOCITY),
         to_steps(velocity.y, VELOCITY_GRID, MAX_VELOCITY)},
    };
}

Vec2 tick_state_sheep_position(const RecordedTick *state, int id)
{
    const int32_t *position = state->sheep[id].position;
    return (Vec2){from_steps(position[0], POSITION_GRID), from_steps(position[1], POSITION_GRID)};
}

Vec2 tick_state_sheep_velocity(const RecordedTick *state, int id)
{
    const int32_t *velocity = state->sheep[id].velocity;
    return (Vec2){from_steps(velocity[0], VELOCITY_GRID), from_steps(velocity[1], VELOCITY_GRID)};
}

void tick_state_put_excavator(RecordedTick *state, int id, const Excavator *excavator, Tribe tribe)
{
    const float values[HORN] = {
        [X] = excavator->position.x,
        [Y] = excavator->position.y,
        [VX] = excavator->velocity.x,
        [VY] = excavator->velocity.y,
        [HEADING] = excavator->heading,
        [LEFT_TRACK] = excavator->left_track,
        [RIGHT_TRACK] = excavator->right_track,
        [CAB] = excavator->cab,
        [BOOM] = excavator->boom,
    };
    int32_t *numbers = state->excavators[id].numbers;
    for (int i = 0; i < COUNT_OF(values); i++) {
        numbers[i] = to_steps(values[i], EXCAVATOR_GRID, excavator_ranges[i].high);
    }
    numbers[HORN] = excavator->horn;
    numbers[TRIBE] = (int32_t)tribe;
    state->has_excavator[id] = true;
}

Excavator tick_state_excavator(const RecordedTick *state, int id)
{
    const int32_t *numbers = state->excavators[id].numbers;
    float values[HORN];
    for (int i = 0; i < COUNT_OF(values); i++) {
        values[i] = from_steps(numbers[i], EXCAVATOR_GRID);
    }
    return (Excavator){
        .position = {values[X], values[Y]},
        .velocity = {values[VX], values[VY]},
        .heading = values[HEADING],
        .left_track = values[LEFT_TRACK],
        .right_track = values[RIGHT_TRACK],
        .cab = values[CAB],
        .boom = values[BOOM],
        .horn = min_int(numbers[HORN], HORN_CYCLE_TICKS),
    };
}

Tribe tick_state_excavator_tribe(const RecordedTick *state, int id)
{
    return (Tribe)state->excavators[id].numbers[TRIBE];
}

/* Moves `*value` by whole steps towards `wanted`, which a reader ignores. */
static void code_delta(Wire *wire, int32_t *value, int32_t wanted, int step, Range range)
{
    const int change = wire_is_reading(wire) ? 0 : (wanted - *value) / step;
    int zigzag = change < 0 ? -2 * change - 1 : 2 * change;
    wire_varint(wire, &zigzag, MAX_CHANGE);
    const int moved = *value + (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2) * step;
    *value = clamp_int(moved, range.low, range.high);
    wire->failed |= *value != moved;
}

/* The ids added or removed, as gaps between them. An added item starts at zero. */
static void code_presence(Wire *wire, bool *has, const bool *will_have, int count, void *items,
                          size_t item_size)
{
    for (int id = 0;; id++) {
        int gap = 0;
        while (!wire_is_reading(wire) && id + gap < count && has[id + gap] == will_have[id + gap]) {
            gap++;
        }
        wire_varint(wire, &gap, count - id);
        id += gap;
        if (id == count || wire->failed) {
            return;
        }
        has[id] = !has[id];
        memset((char *)items + (size_t)id * item_size, 0, item_size);
    }
}

static void code_excavators(Wire *wire, RecordedTick *state, const RecordedTick *next)
{
    code_presence(wire, state->has_excavator, next->has_excavator, EXCAVATOR_MAX, state->excavators,
                  sizeof *state->excavators);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        for (int i = 0; state->has_excavator[id] && i < RECORDED_EXCAVATOR_FIELDS; i++) {
            code_delta(wire, &state->excavators[id].numbers[i], next->excavators[id].numbers[i], 1,
                       excavator_ranges[i]);
        }
    }
}

/* One field at a time, which compresses better. */
static void code_sheep(Wire *wire, RecordedTick *state, const RecordedTick *next)
{
    code_presence(wire, state->has_sheep, next->has_sheep, state->sheep_count, state->sheep,
                  sizeof *state->sheep);
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < state->sheep_count && !wire->failed; id++) {
            if (state->has_sheep[id]) {
                code_delta(wire, &state->sheep[id].velocity[axis], next->sheep[id].velocity[axis],
                           1, (Range){-MAX_VELOCITY, MAX_VELOCITY});
            }
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < state->sheep_count && !wire->failed; id++) {
            RecordedSheep *sheep = &state->sheep[id];
            if (state->has_sheep[id]) {
                sheep->position[axis] += sheep->velocity[axis];
                code_delta(wire, &sheep->position[axis], next->sheep[id].position[axis],
                           CORRECTION_STEP, (Range){-MAX_POSITION, MAX_POSITION});
            }
        }
    }
}

void tick_state_write(Wire *wire, RecordedTick *state, const RecordedTick *next)
{
    code_excavators(wire, state, next);
    code_sheep(wire, state, next);
}

void tick_state_read(Wire *wire, RecordedTick *state)
{
    tick_state_write(wire, state, state);
}

int tick_state_max_bytes(int sheep_count)
{
    return MAX_VARINT_SIZE *
           (2 + EXCAVATOR_MAX * (1 + RECORDED_EXCAVATOR_FIELDS) + sheep_count * 5);
}
