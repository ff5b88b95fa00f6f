#include "soak/ground_truth.h"

#include "base/memory.h"

enum { HISTORY_TICKS = 128, MAX_KEPT_SHEEP = 16384, MAX_COMPARED = 128 };

struct GroundTruth {
    int stride, kept;
    Tick ticks[HISTORY_TICKS];
    Vec2 *positions; /* NAN for a sheep that is home */
};

GroundTruth *ground_truth_create(int sheep_count)
{
    GroundTruth *truth = NEW(GroundTruth, 1);
    truth->stride = sheep_count / MAX_KEPT_SHEEP | 1; /* odd, to cover both halves of the flock */
    truth->kept = (sheep_count + truth->stride - 1) / truth->stride;
    truth->positions = NEW(Vec2, truth->kept * HISTORY_TICKS);
    /* Touch every page now, or the report would count them as memory growth. */
    for (int i = 0; i < truth->kept * HISTORY_TICKS; i++) {
        truth->positions[i].x = NAN;
    }
    return truth;
}

void ground_truth_destroy(GroundTruth *truth)
{
    if (truth) {
        free(truth->positions);
        free(truth);
    }
}

void ground_truth_clear(GroundTruth *truth)
{
    for (int i = 0; i < HISTORY_TICKS; i++) {
        truth->ticks[i] = -1;
    }
}

void ground_truth_record(GroundTruth *truth, const Game *game)
{
    const int32_t *slots = flock_slots(game->flock);
    Vec2 *row = truth->positions + game->tick % HISTORY_TICKS * truth->kept;
    truth->ticks[game->tick % HISTORY_TICKS] = game->tick;
    for (int i = 0, id = 0; i < truth->kept; i++, id += truth->stride) {
        row[i] = slots[id] >= 0 ? sheep_position(&game->flock->sheep, slots[id]) : (Vec2){NAN, NAN};
    }
}

void ground_truth_compare(const GroundTruth *truth, const WorldView *view, const Map *map,
                          Histogram *errors)
{
    const Tick tick = (Tick)view->time;
    if (tick < 0 || truth->ticks[tick % HISTORY_TICKS] != tick) {
        return;
    }
    /* Compare a different sample each tick, to stay cheap with many clients. */
    const Vec2 *row = truth->positions + tick % HISTORY_TICKS * truth->kept;
    const int step = view->sheep_count / truth->stride / MAX_COMPARED | 1;
    for (int i = (int)(tick % step); i < view->sheep_count; i += step) {
        const ViewSheep *sheep = &view->sheep[i];
        if (sheep->id % truth->stride == 0 && !isnan(row[sheep->id / truth->stride].x)) {
            const Vec2 error = vec2_sub(sheep->position, row[sheep->id / truth->stride]);
            histogram_add(errors, 100 * vec2_length(map_wrap(map, error)));
        }
    }
}
