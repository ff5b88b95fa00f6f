#include "protocol/snapshot.h"

#include "base/memory.h"

enum { FEW_SHEEP = 64, SHEEP_STEP = 256 };

void frame_free(Frame *frame)
{
    free(frame->sheep);
    free(frame->poses);
    *frame = (Frame){0};
}

void frame_start(Frame *frame, Tick tick, uint16_t round)
{
    frame->is_valid = false;
    frame->tick = tick;
    frame->round = round;
    frame->sheep_count = 0;
    frame->pose_count = 0;
}

static int32_t steps(float value, float per_unit)
{
    return (int32_t)lrintf(value * per_unit);
}

/* In a few sizes only: thousands of frames that each crept up would leave the heap full of holes.
 */
void frame_reserve_sheep(Frame *frame, int count)
{
    if (frame->sheep && count <= frame->sheep_capacity) {
        return;
    }
    frame->sheep_capacity =
        count <= FEW_SHEEP ? FEW_SHEEP : max_int((count - 1) / SHEEP_STEP + 1, 2) * SHEEP_STEP;
    FrameSheep *sheep = NEW(FrameSheep, frame->sheep_capacity);
    for (int i = 0; frame->sheep && i < frame->sheep_count; i++) {
        sheep[i] = frame->sheep[i];
    }
    free(frame->sheep);
    frame->sheep = sheep;
}

void frame_add_sheep(Frame *frame, int id, Vec2 position)
{
    if (frame->sheep_count == frame->sheep_capacity) {
        frame_reserve_sheep(frame, frame->sheep_count + 1);
    }
    frame->sheep[frame->sheep_count++] = (FrameSheep){
        .id = id, .x = steps(position.x, SHEEP_GRID), .y = steps(position.y, SHEEP_GRID)};
}

void frame_add_pose(Frame *frame, int id, const Excavator *excavator)
{
    RESERVE(frame->poses, frame->pose_capacity, frame->pose_count + 1);
    frame->poses[frame->pose_count++] = (Pose){
        .id = id,
        .x = steps(excavator->position.x, POSE_GRID),
        .y = steps(excavator->position.y, POSE_GRID),
        .heading = steps(excavator->heading, POSE_TURN / (2 * PI)) & (POSE_TURN - 1),
        .cab = steps(excavator->cab, POSE_TURN / (2 * PI)) & (POSE_TURN - 1),
        .boom = steps(excavator->boom, POSE_BOOM),
        .honking = excavator_is_honking(excavator),
    };
}

/* FNV-1a, a 32-bit word at a time. */
static uint32_t mix(uint32_t hash, int32_t id, int32_t x, int32_t y)
{
    const uint32_t prime = 16777619;
    return (((hash ^ (uint32_t)id) * prime ^ (uint32_t)x) * prime ^ (uint32_t)y) * prime;
}

uint16_t frame_checksum(const Frame *frame)
{
    uint32_t hash = mix(2166136261U, (int32_t)(uint32_t)frame->tick, frame->round, 0);
    for (int i = 0; i < frame->pose_count; i++) {
        const Pose *pose = &frame->poses[i];
        hash = mix(hash, pose->id, pose->x, pose->y);
        hash = mix(hash, pose->heading, pose->cab, pose->boom * 2 + pose->honking);
    }
    for (int i = 0; i < frame->sheep_count; i++) {
        hash = mix(hash, frame->sheep[i].id, frame->sheep[i].x, frame->sheep[i].y);
    }
    return (uint16_t)(hash ^ hash >> 16);
}

Vec2 frame_sheep_velocity(const FrameSheep *sheep)
{
    if (sheep->motion_x == MOTION_UNKNOWN) {
        return (Vec2){0, 0};
    }
    return vec2_scale((Vec2){sheep->motion_x, sheep->motion_y},
                      (float)TICK_RATE / (MOTION_SCALE * SHEEP_GRID));
}

Excavator frame_pose_excavator(const Pose *pose)
{
    return (Excavator){
        .position = {(float)pose->x / POSE_GRID, (float)pose->y / POSE_GRID},
        .heading = wrap_angle((float)pose->heading * (2 * PI / POSE_TURN)),
        .cab = wrap_angle((float)pose->cab * (2 * PI / POSE_TURN)),
        .boom = (float)pose->boom / POSE_BOOM,
        .horn = pose->honking ? HORN_CYCLE_TICKS : 0,
    };
}
