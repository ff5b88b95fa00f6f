#include "recording/tick_state.h"

#include <string.h>

#include "base/memory.h"

/* A sheep moves on by its pace each tick, and its place is corrected only once it is a whole
 * nudge out. So most corrections are zero, and a slow sheep glides instead of hopping. */
enum {
    VELOCITY_GRID = 32,                        /* steps in a metre a second */
    POSITION_GRID = VELOCITY_GRID * TICK_RATE, /* steps in a metre */
    NUDGE = 12,
    MAX_VELOCITY = 1000 * VELOCITY_GRID,
    MAX_POSITION = MAP_MAX_SIZE * POSITION_GRID,
    EXCAVATOR_GRID = 512, /* steps in a metre, a radian or a metre a second */
    MAX_CHANGE = 4 * MAX_POSITION,
    LONGEST_NUMBER = 4, /* bytes */
};

/* The order of an excavator's numbers in a file. */
enum { X, Y, VX, VY, HEADING, LEFT_TRACK, RIGHT_TRACK, CAB, BOOM, HORN, TRIBE };

typedef struct Range {
    int32_t low, high;
} Range;

#define EITHER_WAY(max)                             \
    {                                               \
        -(max)*EXCAVATOR_GRID, (max)*EXCAVATOR_GRID \
    }

static const Range excavator_ranges[RECORDED_EXCAVATOR_FIELDS] = {
    [X] = EITHER_WAY(MAP_MAX_SIZE),  [Y] = EITHER_WAY(MAP_MAX_SIZE), [VX] = EITHER_WAY(1000),
    [VY] = EITHER_WAY(1000),         [HEADING] = EITHER_WAY(7),      [LEFT_TRACK] = EITHER_WAY(100),
    [RIGHT_TRACK] = EITHER_WAY(100), [CAB] = EITHER_WAY(7),          [BOOM] = {0, EXCAVATOR_GRID},
    [HORN] = {0, UINT16_MAX},        [TRIBE] = {0, TRIBE_COUNT - 1},
};

void tick_state_free(RecordedTick *recorded)
{
    free(recorded->has_sheep);
    free(recorded->sheep);
}

void tick_state_clear(RecordedTick *recorded, int sheep_count)
{
    if (!recorded->sheep || sheep_count > recorded->sheep_capacity) {
        tick_state_free(recorded);
        recorded->sheep_capacity = max_int(sheep_count, 1);
        recorded->has_sheep = NEW(bool, recorded->sheep_capacity);
        recorded->sheep = NEW(RecordedSheep, recorded->sheep_capacity);
    }
    recorded->sheep_count = sheep_count;
    memset(recorded->has_sheep, 0, (size_t)sheep_count * sizeof *recorded->has_sheep);
    memset(recorded->has_excavator, 0, sizeof recorded->has_excavator);
}

static int32_t to_steps(float value, int grid, int max)
{
    return clamp_int((int)lrint((double)value * grid), -max, max);
}

static float from_steps(int32_t steps, int grid)
{
    return (float)((double)steps / grid);
}

void tick_state_put_sheep(RecordedTick *recorded, int id, Vec2 position, Vec2 velocity)
{
    recorded->has_sheep[id] = true;
    recorded->sheep[id] = (RecordedSheep){
        {to_steps(position.x, POSITION_GRID, MAX_POSITION),
         to_steps(position.y, POSITION_GRID, MAX_POSITION)},
        {to_steps(velocity.x, VELOCITY_GRID, MAX_VELOCITY),
         to_steps(velocity.y, VELOCITY_GRID, MAX_VELOCITY)},
    };
}

Vec2 tick_state_sheep_position(const RecordedTick *recorded, int id)
{
    const int32_t *position = recorded->sheep[id].position;
    return (Vec2){from_steps(position[0], POSITION_GRID), from_steps(position[1], POSITION_GRID)};
}

Vec2 tick_state_sheep_velocity(const RecordedTick *recorded, int id)
{
    const int32_t *velocity = recorded->sheep[id].velocity;
    return (Vec2){from_steps(velocity[0], VELOCITY_GRID), from_steps(velocity[1], VELOCITY_GRID)};
}

void tick_state_put_excavator(RecordedTick *recorded, int id, const Excavator *excavator,
                              Tribe tribe)
{
    const float measures[HORN] = {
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
    int32_t *numbers = recorded->excavators[id].numbers;
    for (int i = 0; i < COUNT_OF(measures); i++) {
        numbers[i] = to_steps(measures[i], EXCAVATOR_GRID, excavator_ranges[i].high);
    }
    numbers[HORN] = excavator->horn;
    numbers[TRIBE] = (int32_t)tribe;
    recorded->has_excavator[id] = true;
}

Excavator tick_state_excavator(const RecordedTick *recorded, int id)
{
    const int32_t *numbers = recorded->excavators[id].numbers;
    float measures[HORN];
    for (int i = 0; i < COUNT_OF(measures); i++) {
        measures[i] = from_steps(numbers[i], EXCAVATOR_GRID);
    }
    return (Excavator){
        .position = {measures[X], measures[Y]},
        .velocity = {measures[VX], measures[VY]},
        .heading = measures[HEADING],
        .left_track = measures[LEFT_TRACK],
        .right_track = measures[RIGHT_TRACK],
        .cab = measures[CAB],
        .boom = measures[BOOM],
        .horn = min_int(numbers[HORN], HORN_CYCLE_TICKS),
    };
}

Tribe tick_state_excavator_tribe(const RecordedTick *recorded, int id)
{
    return (Tribe)recorded->excavators[id].numbers[TRIBE];
}

/* Moves `*value` by whole steps towards `wanted`, which a reader ignores. */
static void code_change(Wire *wire, int32_t *value, int32_t wanted, int step, Range range)
{
    const int change = wire_is_reading(wire) ? 0 : (wanted - *value) / step;
    int zigzag = change < 0 ? -2 * change - 1 : 2 * change;
    wire_varint(wire, &zigzag, MAX_CHANGE);
    const int moved = *value + (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2) * step;
    *value = clamp_int(moved, range.low, range.high);
    wire->failed |= *value != moved;
}

/* The ids that have come or gone, as gaps between them. A newcomer's item starts at zero. */
static void code_comings(Wire *wire, bool *has, const bool *will_have, int count, void *items,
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

static void code_excavators(Wire *wire, RecordedTick *recorded, const RecordedTick *next)
{
    code_comings(wire, recorded->has_excavator, next->has_excavator, EXCAVATOR_MAX,
                 recorded->excavators, sizeof *recorded->excavators);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        for (int i = 0; recorded->has_excavator[id] && i < RECORDED_EXCAVATOR_FIELDS; i++) {
            code_change(wire, &recorded->excavators[id].numbers[i], next->excavators[id].numbers[i],
                        1, excavator_ranges[i]);
        }
    }
}

/* One quantity at a time, as like beside like compresses better. */
static void code_sheep(Wire *wire, RecordedTick *recorded, const RecordedTick *next)
{
    code_comings(wire, recorded->has_sheep, next->has_sheep, recorded->sheep_count, recorded->sheep,
                 sizeof *recorded->sheep);
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < recorded->sheep_count && !wire->failed; id++) {
            if (recorded->has_sheep[id]) {
                code_change(wire, &recorded->sheep[id].velocity[axis],
                            next->sheep[id].velocity[axis], 1,
                            (Range){-MAX_VELOCITY, MAX_VELOCITY});
            }
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < recorded->sheep_count && !wire->failed; id++) {
            RecordedSheep *sheep = &recorded->sheep[id];
            if (recorded->has_sheep[id]) {
                sheep->position[axis] += sheep->velocity[axis];
                code_change(wire, &sheep->position[axis], next->sheep[id].position[axis], NUDGE,
                            (Range){-MAX_POSITION, MAX_POSITION});
            }
        }
    }
}

void tick_state_write(Wire *wire, RecordedTick *recorded, const RecordedTick *next)
{
    code_excavators(wire, recorded, next);
    code_sheep(wire, recorded, next);
}

void tick_state_read(Wire *wire, RecordedTick *recorded)
{
    tick_state_write(wire, recorded, recorded);
}

int tick_state_max_bytes(int sheep_count)
{
    return LONGEST_NUMBER * (2 + EXCAVATOR_MAX * (1 + RECORDED_EXCAVATOR_FIELDS) + sheep_count * 5);
}
