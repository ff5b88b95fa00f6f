/* A MusterBatch: each of its worlds is one task of a parallel for. */
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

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

/* Linux grants more memory than it has, and kills the process that then uses it. */
static bool check_fits(const Game *game, int count, MusterError *error)
{
    const int cells = game->routes ? game->routes->terrain.cell_count : 0;
    const double bytes = count * (200e3 + 40.0 * cells + 120.0 * game->flock->def.capacity);
    return count == 1 || bytes < (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) ||
           world_fail(error, MUSTER_OUT_OF_MEMORY,
                      "%d worlds need about %.0f GB, which is more memory than there is", count,
                      bytes / 1e9);
}

static bool fill(MusterBatch *batch, const MusterWorldDef *def, int count, MusterError *error)
{
    CATCH_OUT_OF_MEMORY(error)
    batch->workers = thread_pool_create();
    batch->threads = def->threads > 0
                         ? min_int(def->threads, count)
                         : clamp_int(count / WORLDS_PER_THREAD, 1, batch->workers->cores);
    MusterWorldDef each = *def;
    each.threads = count > 1 ? 1 : def->threads;
    while (batch->count < count) {
        MusterWorld *world = batch->worlds[batch->count++] = muster_world_create(&each, error);
        if (!world || (batch->count == 1 && !check_fits(world->game, count, error))) {
            return false;
        }
        world->warnings_taken = batch->count > 1 ? world->game->scenario.warning_count : 0;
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
    return (MusterTransition){.tick = now.tick,
                              .home = now.home,
                              .arrived = arrived,
                              .progress = progress,
                              .reward = reward,
                              .terminated = outcome == OUTCOME_ALL_HOME,
                              .truncated = outcome == OUTCOME_TIME_UP};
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
        const size_t at = (size_t)(first + i) * MUSTER_OBSERVATION_SIZE;
        const MusterTransition transition =
            observe(world, i, step->observations ? step->observations + at : unwanted);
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
