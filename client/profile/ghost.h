/* The path of a winning run, and the file that keeps one for each kind of round. docs/playing.md
 * gives its format. */
#pragma once

#include "profile/best_times.h"

enum { GHOST_VERSION = 1, GHOST_MAX_POSES = 8192, GHOST_FILE_BYTES = 512 << 10 };

/* A pose: milliseconds, centimetres, degrees, percent, and the sheep home so far. */
enum { POSE_TIME, POSE_X, POSE_Y, POSE_HEADING, POSE_CAB, POSE_BOOM, POSE_HOME, POSE_VALUES };

typedef struct Ghost {
    int poses[GHOST_MAX_POSES][POSE_VALUES]; /* in order of time; the last has every sheep home */
    int count;                               /* 0 for no ghost */
} Ghost;

UserFile ghost_file(void);

/* The one whose round is comparable with this one, if there is any. False, with no ghost, if it is
 * damaged or unreadable. */
bool ghost_load(Ghost *ghost, const UserFile *file, const BestTime *round, Error *error);

/* Replaces it. False if it was not saved, or if older ghosts were dropped to make room. */
bool ghost_save(const Ghost *ghost, const UserFile *file, const BestTime *round, Error *error);
