/* A MusterBatch: each of its worlds is one task of a parallel for. */
#include <stdatomic.h>
#include <stdlib.h>

#include "library/world.h"
#include "os/file.h"
#include "os/thread_pool.h"

/* The reward for a metre of progress, for the whole flock at home, and for a second. */
static const float metre_reward = 0.1F, home_reward = 10, second_reward = -0.01F;

/* With fewer, waking a thread costs more than it saves. */
enum { WORLDS_PER_THREAD = 4 };

struct MusterBatch {
    Workers *workers;
    int threads, count;
    MusterWorld *worlds[];
};

typedef struct BatchStep {
    const MusterBatch *batch;
    const MusterControls *controls;
    int ticks;
    const int64_t *seeds;
    float *observations;
    MusterTransition *transitions;
    MusterError *error; /* written by the first task that fails */
    atomic_bool has_failed;
} BatchStep;

static bool fill(MusterBatch *batch, const MusterWorldDef *def, int count, MusterError *error)
{
    CATCH_OUT_OF_MEMORY(error)
    batch->workers = thread_pool_create();
    batch->threads = def->threads > 0
                         ? min_int(def->threads, count)
                         : clamp_int(count / WORLDS_PER_THREAD, 1, batch->workers->cores);
    MusterWorldDef each = *def;
    each.threads = count > 1 ? 1 : def->threads;
    for (; batch->count < count; batch->count++) {
        if (!(batch->worlds[batch->count] = muster_world_create(&each, error))) {
            return false;
        }
        MusterWorld *world = batch->worlds[batch->count];
        world->warnings_taken = batch->count > 0 ? world->game->scenario.warning_count : 0;
        each.seed = (int64_t)((uint64_t)world->game->scenario.seed + 1) & INT64_MAX;
    }
    return true;
}

MusterBatch *muster_batch_create(const MusterWorldDef *def, int count, MusterError *error)
{
    if (!world_read_def(def, &(WorldOptions){0}, error) ||
        !world_check_range("the count of worlds", count, 1, MUSTER_MAX_WORLDS, error)) {
        return NULL;
    }
    MusterBatch *batch = calloc(1, sizeof *batch + (size_t)count * sizeof(MusterWorld *));
    if (!batch) {
        world_fail(error, MUSTER_OUT_OF_MEMORY, "out of memory");
    } else if (count > 1 && !def->text && file_is_pipe(def->scenario)) {
        world_fail(error, MUSTER_BAD_INPUT, "%s is a pipe, but each world reads the scenario",
                   def->scenario);
    } else if (fill(batch, def, count, error)) {
        return batch;
    }
    muster_batch_destroy(batch);
    return NULL;
}

void muster_batch_destroy(MusterBatch *batch)
{
    if (batch) {
        for (int i = 0; i < batch->count; i++) {
            muster_world_destroy(batch->worlds[i]);
        }
        thread_pool_destroy(batch->workers);
        free(batch);
    }
}

MusterWorld *muster_batch_world(MusterBatch *batch, int index)
{
    return index >= 0 && index < batch->count ? batch->worlds[index] : NULL;
}

static MusterTransition observe(MusterWorld *world, int driver, float *observation)
{
    const Standing now = observation_write(world->game, world->ids[driver], observation);
    const Standing before = world->standings[driver].tick < 0 ? now : world->standings[driver];
    world->standings[driver] = now;
    const int arrived = now.home - before.home;
    const float progress = before.route - now.route;
    const float reward = metre_reward * progress + home_reward * (float)arrived / (float)now.sheep +
                         second_reward * (float)(now.tick - before.tick) * TICK_DT;
    const Outcome outcome = world->game->round.outcome;
    return (MusterTransition){now.tick,
                              now.home,
                              arrived,
                              progress,
                              reward,
                              outcome == OUTCOME_ALL_HOME,
                              outcome == OUTCOME_TIME_UP};
}

static void step_world(void *context, int index)
{
    BatchStep *step = context;
    MusterWorld *world = step->batch->worlds[index];
    const int first = index * world->driver_count;
    float unwanted[MUSTER_OBSERVATION_SIZE];
    for (int i = 0; step->transitions && i < world->driver_count; i++) {
        if (world->standings[i].tick < 0) {
            observe(world, i, unwanted);
        }
    }
    MusterError error;
    const bool ok = step->seeds && step->seeds[index] >= 0
                        ? muster_world_reset(world, step->seeds[index], &error)
                        : muster_world_step(world, step->controls ? step->controls + first : NULL,
                                            step->ticks, &error);
    if (!ok && !atomic_exchange(&step->has_failed, true)) {
        world_fail(step->error, error.code, "%s", error.text);
    }
    for (int i = 0; (step->observations || step->transitions) && i < world->driver_count; i++) {
        const MusterTransition transition = observe(
            world, i,
            step->observations ? step->observations + (size_t)(first + i) * MUSTER_OBSERVATION_SIZE
                               : unwanted);
        if (step->transitions) {
            step->transitions[first + i] = transition;
        }
    }
}

bool muster_batch_step(MusterBatch *batch, const MusterControls *controls, int ticks,
                       const int64_t *seeds, float *observations, MusterTransition *transitions,
                       MusterError *error)
{
    if (!world_check_step(controls, batch->count * batch->worlds[0]->driver_count, ticks, error)) {
        return false;
    }
    BatchStep step = {batch, controls, ticks, seeds, observations, transitions, error, false};
    parallel_for(batch->workers, batch->threads, batch->count, step_world, &step);
    return !step.has_failed;
}
