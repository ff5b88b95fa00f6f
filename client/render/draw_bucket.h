/* Where the arm and a carried sheep are drawn, and the cues for scooping and tipping. */
#pragma once

#include "render/draw.h"

typedef struct ExcavatorPose {
    mat4s base, cab, boom, stick, bucket;
} ExcavatorPose;

ExcavatorPose draw_bucket_pose(const DrawContext *draw, const ExcavatorVisual *visual);

/* Where a sheep's feet are: on the ground, in a bucket, or hopping between the two. */
vec3s draw_bucket_sheep_feet(const DrawContext *draw, const SheepVisual *sheep);

void draw_bucket_cues(const DrawContext *draw, int excavator_id);
