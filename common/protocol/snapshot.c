#include "protocol/snapshot.h"

#include "base/memory.h"

enum { MIN_CAPACITY = 64, CAPACITY_STEP = 256 };

void snapshot_free(Snapshot *snapshot)
{
    free(snapshot->sheep);
    free(snapshot->excavators);
    *snapshot = (Snapshot){0};
}

void snapshot_start(Snapshot *snapshot, Tick tick, uint16_t round)
{
    snapshot->is_valid = false;
    snapshot->tick = tick;
    snapshot->round = round;
    snapshot->sheep_count = 0;
    snapshot->excavator_count = 0;
}

static int32_t quantise(float value, float per_unit)
{
    return (int32_t)lrintf(value * per_unit);
}

/* Only a few capacities: thousands of slowly growing arrays would fragment the heap. */
void snapshot_reserve_sheep(Snapshot *snapshot, int count)
{
    if (snapshot->sheep && count <= snapshot->sheep_capacity) {
        return;
    }
    snapshot->sheep_capacity = count <= MIN_CAPACITY
                                   ? MIN_CAPACITY
                                   : max_int((count - 1) / CAPACITY_STEP + 1, 2) * CAPACITY_STEP;
    SnapshotSheep *sheep = NEW(SnapshotSheep, snapshot->sheep_capacity);
    for (int i = 0; snapshot->sheep && i < snapshot->sheep_count; i++) {
        sheep[i] = snapshot->sheep[i];
    }
    free(snapshot->sheep);
    snapshot->sheep = sheep;
}

void snapshot_add_sheep(Snapshot *snapshot, int id, Vec2 position)
{
    if (snapshot->sheep_count == snapshot->sheep_capacity) {
        snapshot_reserve_sheep(snapshot, snapshot->sheep_count + 1);
    }
    snapshot->sheep[snapshot->sheep_count++] = (SnapshotSheep){
        .id = id, .x = quantise(position.x, SHEEP_GRID), .y = quantise(position.y, SHEEP_GRID)};
}

void snapshot_add_excavator(Snapshot *snapshot, int id, const Excavator *excavator)
{
    RESERVE(snapshot->excavators, snapshot->excavator_capacity, snapshot->excavator_count + 1);
    snapshot->excavators[snapshot->excavator_count++] = (SnapshotExcavator){
        .id = id,
        .x = quantise(excavator->position.x, EXCAVATOR_GRID),
        .y = quantise(excavator->position.y, EXCAVATOR_GRID),
        .heading = quantise(excavator->heading, SNAPSHOT_TURN_STEPS / (2 * PI)) &
                   (SNAPSHOT_TURN_STEPS - 1),
        .cab = quantise(excavator->cab, SNAPSHOT_TURN_STEPS / (2 * PI)) & (SNAPSHOT_TURN_STEPS - 1),
        .boom = quantise(excavator->boom, SNAPSHOT_BOOM_STEPS),
        .honking = excavator_is_honking(excavator),
    };
}

/* FNV-1a, a 32-bit word at a time. */
static uint32_t mix(uint32_t hash, int32_t id, int32_t x, int32_t y)
{
    const uint32_t prime = 16777619;
    return (((hash ^ (uint32_t)id) * prime ^ (uint32_t)x) * prime ^ (uint32_t)y) * prime;
}

uint16_t snapshot_checksum(const Snapshot *snapshot)
{
    uint32_t hash = mix(2166136261U, (int32_t)(uint32_t)snapshot->tick, snapshot->round, 0);
    for (int i = 0; i < snapshot->excavator_count; i++) {
        const SnapshotExcavator *pose = &snapshot->excavators[i];
        hash = mix(hash, pose->id, pose->x, pose->y);
        hash = mix(hash, pose->heading, pose->cab, pose->boom * 2 + pose->honking);
    }
    for (int i = 0; i < snapshot->sheep_count; i++) {
        hash = mix(hash, snapshot->sheep[i].id, snapshot->sheep[i].x, snapshot->sheep[i].y);
    }
    return (uint16_t)(hash ^ hash >> 16);
}

Vec2 snapshot_sheep_velocity(const SnapshotSheep *sheep)
{
    if (sheep->motion_x == MOTION_UNKNOWN) {
        return (Vec2){0, 0};
    }
    return vec2_scale((Vec2){sheep->motion_x, sheep->motion_y},
                      (float)TICK_RATE / (MOTION_SCALE * SHEEP_GRID));
}

Excavator snapshot_excavator_state(const SnapshotExcavator *pose)
{
    return (Excavator){
        .position = {(float)pose->x / EXCAVATOR_GRID, (float)pose->y / EXCAVATOR_GRID},
        .heading = wrap_angle((float)pose->heading * (2 * PI / SNAPSHOT_TURN_STEPS)),
        .cab = wrap_angle((float)pose->cab * (2 * PI / SNAPSHOT_TURN_STEPS)),
        .boom = (float)pose->boom / SNAPSHOT_BOOM_STEPS,
        .horn = pose->honking ? HORN_CYCLE_TICKS : 0,
    };
}
