/* What one snapshot says of the world, in whole numbers that both ends hold exactly. */
#pragma once

#include "world/excavator.h"

enum {
    FRAME_MAX_SHEEP = 2048,
    FRAME_HISTORY = 64, /* a baseline is fewer ticks old than this */
    SHEEP_GRID = 32,    /* steps in a metre */
    POSE_GRID = 128,
    POSE_TURN = 1024, /* steps in a whole turn */
    POSE_BOOM = 31,
    MOTION_SCALE = 16, /* motion is in sixteenths of a step a tick */
    MOTION_UNKNOWN = INT16_MIN,
};

typedef struct FrameSheep {
    int32_t id, x, y;
    int16_t motion_x, motion_y; /* worked out by the codec; x is MOTION_UNKNOWN for a newcomer */
} FrameSheep;

typedef struct Pose {
    int32_t id, x, y;
    int32_t heading, cab, boom, honking;
} Pose;

/* A frame holds the tracked sheep whose ids are even or odd as its tick is. Zero it to start. */
typedef struct Frame {
    bool is_valid;
    Tick tick;
    uint16_t round;
    FrameSheep *sheep; /* by id */
    Pose *poses;
    int sheep_count, sheep_capacity;
    int pose_count, pose_capacity;
} Frame;

void frame_free(Frame *frame);

/* Empties it, keeping its memory. */
void frame_start(Frame *frame, Tick tick, uint16_t round);

void frame_reserve_sheep(Frame *frame, int count);
void frame_add_sheep(Frame *frame, int id, Vec2 position);
void frame_add_pose(Frame *frame, int id, const Excavator *excavator);

/* Covers the tick, the round, and every id and position. */
uint16_t frame_checksum(const Frame *frame);

static inline Vec2 frame_sheep_position(const FrameSheep *sheep)
{
    return (Vec2){(float)sheep->x / SHEEP_GRID, (float)sheep->y / SHEEP_GRID};
}

/* Its mean since the baseline; zero for a newcomer. */
Vec2 frame_sheep_velocity(const FrameSheep *sheep);

/* The parts of an excavator that others see. */
Excavator frame_pose_excavator(const Pose *pose);
