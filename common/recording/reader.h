/* Reads a recording, a tick at a time, from any keyframe. It steps over damage, and a file that
 * was cut off simply ends early. */
#pragma once

#include "protocol/level_info.h"
#include "recording/chunk.h"
#include "recording/tick_state.h"

/* A run of ticks that starts with a keyframe. */
typedef struct Reel {
    Block block;
    size_t offset; /* in the file */
    int setting;   /* its place among the recording's setting blocks */
    bool is_bad;
} Reel;

/* Read the first two groups freely. */
typedef struct Recording {
    Tick first_tick, last_tick;
    int64_t tick_count; /* that can be read */
    bool is_cut;        /* it ends partway through a block */

    /* The present tick, once recording_next has given one. Bytes last until the next call. */
    Tick tick; /* -1 while there is none */
    bool is_keyframe;
    Bytes news; /* protocol messages; a keyframe's tell everything afresh */
    Still still;
    Setting setting;
    Bytes coded_setting;
    int settings; /* rises whenever the setting changes */

    char *name;
    Bytes file;
    bool is_mapped;
    int damaged_blocks;
    size_t first_damage;
    Reel *reels;
    int reel_count, reel_capacity, next_reel;
    Block *setting_blocks;
    int setting_count, setting_capacity, loaded_setting;
    BlockBuffer ticks_buffer, setting_buffer;
    Wire ticks;
    int ticks_left;
} Recording;

/* NULL if the file is missing, is no recording, or is from a newer release. */
Recording *recording_open(const char *path, Error *error);

/* As recording_open. The bytes must outlive it. */
Recording *recording_parse(const char *name, Bytes bytes, Error *error);

void recording_close(Recording *recording);

/* Moves to the next tick that can be read. False at the end. */
bool recording_next(Recording *recording);

/* The next tick read is the keyframe that leads to this one; or, in a gap, the one after it. */
void recording_rewind(Recording *recording, Tick tick);

/* False if damage has been found, with where it is and how much was saved. */
bool recording_check(const Recording *recording, Error *error);
