/* muster-server simulate: rounds with no network, as fast as they will go, by libmuster. */
#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/simulate_output.h"
#include "library/world.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/progress.h"
#include "os/signals.h"
#include "os/thread_pool.h"

/* With no time limit and no --ticks, a round in which no sheep comes home for this long, in game
 * time, is given up: its sheep may be fenced in, or have nothing to drive them. */
enum { STALL_HOURS = 4 };

enum { MAX_SEEDS = 10000000 };

/* Each world of the batch has a thread, and takes the next seed when it is free. */
typedef struct Simulation {
    WorldOptions options;
    SimulateOutput output;
    int64_t ticks;     /* negative for the whole round */
    const char *seeds; /* NULL for one round */
    bool as_json;
    MusterBatch *batch;
    int round_count;
    atomic_int next_round;
    atomic_bool has_failed;
    Error failure; /* the first */

    pthread_mutex_t mutex; /* guards the rest */
    char **results;        /* by round; each waits for those before it */
    int printed;
    Progress progress;
} Simulation;

static void log_new_warnings(MusterWorld *world)
{
    for (MusterError warning; muster_world_take_warning(world, &warning);) {
        log_warning("%s", warning.text);
    }
}

static bool play(Simulation *run, MusterWorld *world, double *nanoseconds, Error *error)
{
    const Game *game = world->game;
    Seconds step_time = 0;
    double sheep_steps = 0;
    for (Tick last_arrival = 0; simulate_output_write(&run->output, game, error);) {
        if (game->tick == run->ticks || game->round.outcome != OUTCOME_RUNNING) {
            *nanoseconds = sheep_steps > 0 ? step_time * 1e9 / sheep_steps : 0;
            return true;
        }
        last_arrival = game->flock->arrivals > 0 ? game->tick : last_arrival;
        if (run->ticks < 0 && game->scenario.time_limit == 0 &&
            game->tick - last_arrival >= (Tick)STALL_HOURS * 3600 * TICK_RATE) {
            return FAIL(error,
                        "a round of %s probably never ends: with %d still out, no sheep has come "
                        "home for %d hours of game time; say how long with --ticks N",
                        game->scenario.name, game->flock->count, STALL_HOURS);
        }
        if (signals_stop_requested()) {
            return FAIL(error, "stopped by a signal at tick %" PRId64, game->tick);
        }
        sheep_steps += game->flock->count;
        const Seconds start = clock_now();
        muster_world_step(world, NULL, 1, NULL); /* with no controls or recording, it cannot fail */
        const Seconds now = clock_now();
        step_time += now - start;
        log_new_warnings(world);
        if (!run->seeds) {
            progress_show(&run->progress, now, "tick %" PRId64 ", %d of %d sheep home", game->tick,
                          game_sheep_home(game), game->flock->def.capacity);
        }
    }
    return false;
}

/* The caller frees it. */
static char *describe(const Simulation *run, MusterWorld *world, double nanoseconds)
{
    static const char *const outcome_names[] = {"running", "all_home", "time_up"};
    static const char *const outcome_texts[] = {"stopped", "finished", "time ran out"};
    static const char *const winner_texts[] = {"", "; winner: red", "; winner: blue", "; a draw"};
    const Game *game = world->game;
    const MusterState state = muster_world_state(world);
    const char *winner = winner_names[game->round.winner];
    const char *simd = simd_names[game->flock->def.kernel->simd];
    char hash[17];
    snprintf(hash, sizeof hash, "%016" PRIx64, muster_world_hash(world));
    if (!run->as_json) {
        char text[512];
        snprintf(text, sizeof text,
                 "%s (%s model, seed %" PRId64 "): %s after %" PRId64 " ticks (%.1f s), with %d of "
                 "%d sheep home%s%shash %s; %.1f ns a sheep-step (%s, threads: %d)",
                 game->scenario.name, model_names[game->scenario.model], state.seed,
                 outcome_texts[state.outcome], state.tick, (double)state.tick / TICK_RATE,
                 state.home, state.sheep, winner_texts[game->round.winner],
                 run->seeds ? "; " : "\n", hash, nanoseconds, simd, game->flock->def.threads);
        return memory_copy_text(text);
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "scenario", game->scenario.name);
    cJSON_AddStringToObject(json, "model", model_names[game->scenario.model]);
    json_add_int(json, "seed", state.seed);
    json_add_int(json, "ticks", state.tick);
    json_add_int(json, "sheep", state.sheep);
    json_add_int(json, "home", state.home);
    cJSON_AddBoolToObject(json, "finished", state.outcome != MUSTER_RUNNING);
    cJSON_AddStringToObject(json, "outcome", outcome_names[state.outcome]);
    cJSON_AddItemToObject(json, "winner", winner ? cJSON_CreateString(winner) : cJSON_CreateNull());
    cJSON_AddStringToObject(json, "hash", hash);
    json_add_float(json, "ns_per_sheep_step", nanoseconds);
    json_add_int(json, "threads", game->flock->def.threads);
    cJSON_AddStringToObject(json, "simd", simd);
    cJSON_AddBoolToObject(json, "sampled", game->has_sampled);
    cJSON_AddStringToObject(json, "version", muster_version());
    cJSON *sets = cJSON_AddArrayToObject(json, "set");
    for (int i = 0; i < run->options.sets.count; i++) {
        char *set = memory_copy_text(run->options.sets.items[i]);
        utf8_copy_plain(set, strlen(set) + 1, run->options.sets.items[i]);
        cJSON_AddItemToArray(sets, cJSON_CreateString(set));
        free(set);
    }
    char *text = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    return text;
}

static bool print_in_order(Simulation *run, int round, char *result, Error *error)
{
    /* A trace on standard output stays a CSV file, unless JSON was asked for. */
    FILE *out = !run->as_json && simulate_output_uses_stdout(&run->output) ? stderr : stdout;
    pthread_mutex_lock(&run->mutex);
    for (run->results[round] = result; run->results[run->printed]; run->printed++) {
        progress_end(&run->progress);
        fprintf(out, "%s\n", run->results[run->printed]);
        free(run->results[run->printed]);
    }
    const bool ok = !run->seeds || (fflush(out) == 0 && !ferror(out)) ||
                    FAIL(error, "cannot write the result: %s", strerror(errno));
    if (run->printed < run->round_count) {
        progress_show(&run->progress, clock_now(), "%d of %d seeds", run->printed,
                      run->round_count);
    }
    pthread_mutex_unlock(&run->mutex);
    return ok;
}

static void play_rounds(void *context, int index)
{
    Simulation *run = context;
    MusterWorld *world = muster_batch_world(run->batch, index);
    for (int round; !run->has_failed && (round = run->next_round++) < run->round_count;) {
        const int64_t seed = run->options.seed + round;
        double nanoseconds = 0;
        MusterError cause;
        Error error;
        const bool ok = (!run->seeds || muster_world_reset(world, seed, &cause) ||
                         FAIL(&error, "%s", cause.text)) &&
                        (play(run, world, &nanoseconds, &error) ||
                         (run->seeds && FAIL_AT(&error, "seed %" PRId64, seed))) &&
                        print_in_order(run, round, describe(run, world, nanoseconds), &error);
        if (!ok && !atomic_exchange(&run->has_failed, true)) {
            run->failure = error;
        }
    }
}

/* Sets the first seed, and the count of rounds. */
static bool read_seeds(Simulation *run, Error *error)
{
    if (run->options.seed >= 0 || run->output.trace_path || run->output.stats_path) {
        return FAIL(error, "--seed, --trace and --stats are for one round, and not for --seeds");
    }
    const char *dash = strchr(run->seeds, '-');
    char first[32];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(run->seeds, "-"), run->seeds);
    int64_t last = 0;
    if (!number_parse_int(first, 0, INT64_MAX, &run->options.seed, error) ||
        !number_parse_int(dash ? dash + 1 : "", run->options.seed, INT64_MAX, &last, error) ||
        last - run->options.seed >= MAX_SEEDS) {
        return FAIL(error, "--seeds: '%.40s' is not a rising range of up to %d seeds, such as 1-20",
                    run->seeds, MAX_SEEDS);
    }
    run->round_count = (int)(last - run->options.seed) + 1;
    return true;
}

static bool create_worlds(Simulation *run, int count, Error *error)
{
    const WorldOptions *options = &run->options;
    const char *sets[OPTION_LIST_MAX + 1] = {0};
    memcpy(sets, options->sets.items, sizeof options->sets.items);
    const MusterWorldDef def = {sizeof def,
                                .scenario = options->scenario,
                                .set = sets,
                                .skill = skill_names[options->skill],
                                .simd = simd_names[options->simd],
                                .seed = options->seed,
                                .sheep = options->sheep,
                                .bots = options->bots,
                                .threads = options->threads};
    MusterError failure;
    if (!(run->batch = muster_batch_create(&def, count, &failure))) {
        /* The library's error is one line. Loading the file again gives each mistake its own. */
        Scenario scenario = {0};
        run->options.report_mistake = report_mistake;
        if (file_is_pipe(options->scenario) ||
            scenario_load(&scenario, options, clock_today(), error)) {
            error_format(error, "%s", failure.text);
        }
        scenario_free(&scenario);
        return false;
    }
    log_new_warnings(muster_batch_world(run->batch, 0));
    const Game *game = muster_batch_world(run->batch, 0)->game;
    const char *cause = game_why_endless(game);
    return run->ticks >= 0 || !cause ||
           FAIL(error, "%s: %s, so a round never ends; say how long with --ticks N",
                game->scenario.name, cause);
}

static ExitStatus simulate(Simulation *run, Workers *workers)
{
    Error error;
    if (run->seeds && !read_seeds(run, &error)) {
        return error_report(PROGRAM, &error, EXIT_USAGE);
    }
    const int threads =
        min_int(run->round_count, run->options.threads > 0 ? run->options.threads : workers->cores);
    if (!create_worlds(run, threads, &error) ||
        !simulate_output_open(&run->output, run->options.scenario,
                              &muster_batch_world(run->batch, 0)->game->scenario, &error)) {
        return error_report(PROGRAM, &error, EXIT_USAGE);
    }
    run->results = NEW(char *, run->round_count + 1);
    run->progress = progress_start(clock_now());
    parallel_for(workers, threads, threads, play_rounds, run);
    progress_end(&run->progress);
    for (int i = run->printed; i < run->round_count; i++) {
        free(run->results[i]);
    }
    free(run->results);
    return run->has_failed ? error_report(PROGRAM, &run->failure, EXIT_FAILED) : EXIT_DONE;
}

ExitStatus cmd_simulate(int argc, char **argv)
{
    Simulation run = {world_options_default(), .output.every = 1, .ticks = -1, .round_count = 1,
                      .mutex = PTHREAD_MUTEX_INITIALIZER};
    Option world_rows[WORLD_OPTION_COUNT];
    const Option rows[] = {
        {"--ticks", "N", "stop after N ticks of 1/30 s, if the round lasts",
         .int64_value = &run.ticks},
        {"--seeds", "A-B", "a round and a line for each seed, on every core or --threads",
         .text = &run.seeds},
        {"--trace", "FILE", "write every tick as CSV; - is standard output",
         .text = &run.output.trace_path},
        {"--trace-every", "N", "trace only the ticks that N divides",
         .int64_value = &run.output.every, .low = 1},
        {"--stats", "FILE", "write the flock's statistics as CSV, a row a traced tick",
         .text = &run.output.stats_path},
        JSON_OPTION(&run.as_json),
    };
    const Command command = {
        .program = PROGRAM,
        .usage = "Usage: muster-server simulate [OPTIONS]\n\n"
                 "Runs one round with no network, as fast as it can.",
        .examples =
            "  muster-server simulate --bots 2\n"
            "  muster-server simulate --bots 1 --seeds 1-100 --json\n"
            "  muster-server simulate --scenario crowd --sheep 100000 --ticks 300 --json\n"
            "  muster-server simulate --scenario arc --ticks 600 --trace arc.csv\n"
            "  muster-server simulate --scenario arc --ticks 900 --trace-every 30 --stats -",
        .groups = {{"Simulation", rows, COUNT_OF(rows)},
                   world_options_group(&run.options, world_rows)},
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return status;
    }
    Workers *workers = thread_pool_create();
    status = simulate(&run, workers);
    simulate_output_close(&run.output);
    muster_batch_destroy(run.batch);
    thread_pool_destroy(workers);
    return status;
}
