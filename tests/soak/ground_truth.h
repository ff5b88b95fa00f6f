/* Where the sheep really were in the last few seconds, to measure what clients show against. */
#pragma once

#include "base/histogram.h"
#include "game/game.h"
#include "session/interpolation.h"

typedef struct Truth Truth;

/* Of a very large flock it keeps an even sample of the ids. */
Truth *truth_create(int sheep_count);
void truth_destroy(Truth *truth);

/* After every tick. */
void truth_record(Truth *truth, const Game *game);

/* Adds each sheep's error, in centimetres, for a view taken at a whole tick. */
void truth_compare(const Truth *truth, const View *view, Histogram *errors);
