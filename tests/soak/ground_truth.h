/* The server's sheep positions for the last 128 ticks, to measure the clients' error against. */
#pragma once

#include "base/histogram.h"
#include "game/game.h"
#include "session/interpolation.h"

typedef struct GroundTruth GroundTruth;

/* Of a very large flock, only an even sample of the ids is kept. */
GroundTruth *ground_truth_create(int sheep_count);
void ground_truth_destroy(GroundTruth *truth);

/* For another game with as many sheep. */
void ground_truth_clear(GroundTruth *truth);

/* Call it after every tick. */
void ground_truth_record(GroundTruth *truth, const Game *game);

/* Adds each sheep's error, in centimetres, for a view taken at a whole tick. */
void ground_truth_compare(const GroundTruth *truth, const WorldView *view, const Map *map,
                          Histogram *errors);
