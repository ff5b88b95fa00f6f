/* Finds what the markers point at: the nearest group of sheep, and the last strays. */
#pragma once

#include "hud/hud_context.h"

enum { MAX_MARKED_STRAYS = 5 };

typedef struct SheepGroup {
    Vec2 centre, velocity;
    int count;
} SheepGroup;

typedef struct MarkerTargets {
    SheepGroup group; /* round the nearest sheep; smoothed */
    SheepGroup strays[MAX_MARKED_STRAYS];
    int stray_count; /* 0 until most of the flock is home */
} MarkerTargets;

void marker_targets_update(MarkerTargets *targets, const HudContext *ctx, float dt);
