#include "recording/tick_state.h"

#include <string.h>

#include "base/memory.h"

/* A sheep moves on by its pace each tick, and its place is corrected only once it is a whole
 * nudge out. So most corrections are zero, and a slow sheep glides instead of hopping. */
enum {
    PACE_GRID = 32,                     /* steps in a metre a second */
    PLACE_GRID = PACE_GRID * TICK_RATE, /* steps in a metre */
    NUDGE = 12,
    MOST_PACE = 1000 * PACE_GRID,
    MOST_PLACE = MAP_MAX_SIZE * PLACE_GRID,
    MACHINE_GRID = 512, /* steps in a metre, a radian or a metre a second */
    MOST_CHANGE = 4 * MOST_PLACE,
    LONGEST_NUMBER = 4, /* bytes */
};

/* The order of an excavator's numbers in a file. */
enum { X, Y, VX, VY, HEADING, LEFT_TRACK, RIGHT_TRACK, CAB, BOOM, HORN, TRIBE };

typedef struct Range {
    int32_t low, high;
} Range;

#define EITHER_WAY(most)                          \
    {                                             \
        -(most)*MACHINE_GRID, (most)*MACHINE_GRID \
    }

static const Range machine_ranges[STILL_MACHINE_NUMBERS] = {
    [X] = EITHER_WAY(MAP_MAX_SIZE),  [Y] = EITHER_WAY(MAP_MAX_SIZE), [VX] = EITHER_WAY(1000),
    [VY] = EITHER_WAY(1000),         [HEADING] = EITHER_WAY(7),      [LEFT_TRACK] = EITHER_WAY(100),
    [RIGHT_TRACK] = EITHER_WAY(100), [CAB] = EITHER_WAY(7),          [BOOM] = {0, MACHINE_GRID},
    [HORN] = {0, UINT16_MAX},        [TRIBE] = {0, TRIBE_COUNT - 1},
};

void still_free(Still *still)
{
    free(still->has_sheep);
    free(still->sheep);
}

void still_clear(Still *still, int sheep_count)
{
    if (!still->sheep || sheep_count > still->sheep_capacity) {
        still_free(still);
        still->sheep_capacity = max_int(sheep_count, 1);
        still->has_sheep = NEW(bool, still->sheep_capacity);
        still->sheep = NEW(StillSheep, still->sheep_capacity);
    }
    still->sheep_count = sheep_count;
    memset(still->has_sheep, 0, (size_t)sheep_count * sizeof *still->has_sheep);
    memset(still->has_machine, 0, sizeof still->has_machine);
}

static int32_t to_steps(float value, int grid, int most)
{
    return clamp_int((int)lrint((double)value * grid), -most, most);
}

static float from_steps(int32_t steps, int grid)
{
    return (float)((double)steps / grid);
}

void still_put_sheep(Still *still, int id, Vec2 position, Vec2 velocity)
{
    still->has_sheep[id] = true;
    still->sheep[id] = (StillSheep){
        {to_steps(position.x, PLACE_GRID, MOST_PLACE),
         to_steps(position.y, PLACE_GRID, MOST_PLACE)},
        {to_steps(velocity.x, PACE_GRID, MOST_PACE), to_steps(velocity.y, PACE_GRID, MOST_PACE)},
    };
}

Vec2 still_sheep_position(const Still *still, int id)
{
    const int32_t *place = still->sheep[id].place;
    return (Vec2){from_steps(place[0], PLACE_GRID), from_steps(place[1], PLACE_GRID)};
}

Vec2 still_sheep_velocity(const Still *still, int id)
{
    const int32_t *pace = still->sheep[id].pace;
    return (Vec2){from_steps(pace[0], PACE_GRID), from_steps(pace[1], PACE_GRID)};
}

void still_put_machine(Still *still, int id, const Excavator *excavator, Tribe tribe)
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
    int32_t *numbers = still->machines[id].numbers;
    for (int i = 0; i < COUNT_OF(measures); i++) {
        numbers[i] = to_steps(measures[i], MACHINE_GRID, machine_ranges[i].high);
    }
    numbers[HORN] = excavator->horn;
    numbers[TRIBE] = (int32_t)tribe;
    still->has_machine[id] = true;
}

Excavator still_excavator(const Still *still, int id)
{
    const int32_t *numbers = still->machines[id].numbers;
    float measures[HORN];
    for (int i = 0; i < COUNT_OF(measures); i++) {
        measures[i] = from_steps(numbers[i], MACHINE_GRID);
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

Tribe still_machine_tribe(const Still *still, int id)
{
    return (Tribe)still->machines[id].numbers[TRIBE];
}

/* Moves `*value` by whole steps towards `wanted`, which a reader ignores. */
static void code_change(Wire *wire, int32_t *value, int32_t wanted, int step, Range range)
{
    const int change = wire_is_reading(wire) ? 0 : (wanted - *value) / step;
    int zigzag = change < 0 ? -2 * change - 1 : 2 * change;
    wire_count(wire, &zigzag, MOST_CHANGE);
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
        wire_count(wire, &gap, count - id);
        id += gap;
        if (id == count || wire->failed) {
            return;
        }
        has[id] = !has[id];
        memset((char *)items + (size_t)id * item_size, 0, item_size);
    }
}

static void code_machines(Wire *wire, Still *still, const Still *next)
{
    code_comings(wire, still->has_machine, next->has_machine, EXCAVATOR_MAX, still->machines,
                 sizeof *still->machines);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        for (int i = 0; still->has_machine[id] && i < STILL_MACHINE_NUMBERS; i++) {
            code_change(wire, &still->machines[id].numbers[i], next->machines[id].numbers[i], 1,
                        machine_ranges[i]);
        }
    }
}

/* One quantity at a time, as like beside like compresses better. */
static void code_sheep(Wire *wire, Still *still, const Still *next)
{
    code_comings(wire, still->has_sheep, next->has_sheep, still->sheep_count, still->sheep,
                 sizeof *still->sheep);
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < still->sheep_count && !wire->failed; id++) {
            if (still->has_sheep[id]) {
                code_change(wire, &still->sheep[id].pace[axis], next->sheep[id].pace[axis], 1,
                            (Range){-MOST_PACE, MOST_PACE});
            }
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        for (int id = 0; id < still->sheep_count && !wire->failed; id++) {
            StillSheep *sheep = &still->sheep[id];
            if (still->has_sheep[id]) {
                sheep->place[axis] += sheep->pace[axis];
                code_change(wire, &sheep->place[axis], next->sheep[id].place[axis], NUDGE,
                            (Range){-MOST_PLACE, MOST_PLACE});
            }
        }
    }
}

void still_write(Wire *wire, Still *still, const Still *next)
{
    code_machines(wire, still, next);
    code_sheep(wire, still, next);
}

void still_read(Wire *wire, Still *still)
{
    still_write(wire, still, still);
}

int still_most_bytes(int sheep_count)
{
    return LONGEST_NUMBER * (2 + EXCAVATOR_MAX * (1 + STILL_MACHINE_NUMBERS) + sheep_count * 5);
}
