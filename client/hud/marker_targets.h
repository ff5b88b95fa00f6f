/* Finds what the markers point at: the nearest group, the sheep out of sight, and strays. */
#pragma once

#include "hud/hud_context.h"

enum { MAX_MARKED_STRAYS = 5 };

typedef struct SheepGroup {
    Vec2 centre, velocity;
    int count;
    float radius;
    Tribe tribe; /* of its nearest sheep */
} SheepGroup;

typedef struct MarkerTargets {
    SheepGroup group;  /* round the nearest sheep; smoothed */
    SheepGroup unseen; /* amid the sheep off the screen; empty unless that is most of them */
    Vec2 unseen_mean;
    SheepGroup strays[MAX_MARKED_STRAYS];
    int stray_count; /* 0 until most of the flock is home */
} MarkerTargets;

void marker_targets_update(MarkerTargets *targets, const HudContext *ctx, float dt);
