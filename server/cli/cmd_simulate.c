/* muster-server simulate: one round with no network, as fast as it will go. */
#include <inttypes.h>

#include "base/json.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "game/state_hash.h"
#include "os/clock.h"
#include "os/progress.h"
#include "os/signals.h"
#include "service/game_trace.h"

typedef struct Simulation {
    Game *game;
    TraceCsv *trace;
    int64_t ticks; /* negative for the whole round */
    Seconds step_time;
    double sheep_steps;
} Simulation;

static bool simulate(Simulation *run, Error *error)
{
    Game *game = run->game;
    Progress progress = progress_start(clock_now());
    bool ok = true;
    for (;;) {
        if (run->trace) {
            game_trace(game, run->trace);
            ok = trace_csv_flush(run->trace, error);
        }
        if (!ok || game->tick == run->ticks || game->round.outcome != OUTCOME_RUNNING) {
            break;
        }
        if (signals_stop_requested()) {
            ok = FAIL(error, "stopped by a signal at tick %" PRId64, game->tick);
            break;
        }
        run->sheep_steps += game->flock->count;
        Seconds start = clock_now();
        game_step(game);
        Seconds now = clock_now();
        run->step_time += now - start;
        progress_show(&progress, now, "tick %" PRId64 ", %d of %d sheep home", game->tick,
                      game_sheep_home(game), game->flock->def.capacity);
    }
    progress_end(&progress);
    return ok;
}

static void report(const Simulation *run, bool as_json, FILE *out)
{
    static const char *const outcome_names[] = {"running", "all_home", "time_up"};
    static const char *const outcome_texts[] = {"stopped", "finished", "time ran out"};
    const Game *game = run->game;
    const char *simd = simd_names[game->flock->def.kernel->simd];
    const double nanoseconds = run->sheep_steps > 0 ? run->step_time * 1e9 / run->sheep_steps : 0;
    char hash[17];
    snprintf(hash, sizeof hash, "%016" PRIx64, state_hash(game));
    if (!as_json) {
        fprintf(out,
                "%s (%s model, seed %" PRId64 "): %s after %" PRId64
                " ticks (%.1f s), with %d of %d sheep home\n",
                game->scenario.name, model_names[game->scenario.model], game->scenario.seed,
                outcome_texts[game->round.outcome], game->tick, (double)game->tick / TICK_RATE,
                game_sheep_home(game), game->flock->def.capacity);
        fprintf(out, "hash %s; %.1f ns a sheep-step (%s, threads: %d)\n", hash, nanoseconds, simd,
                game->flock->def.threads);
        return;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "scenario", game->scenario.name);
    cJSON_AddStringToObject(json, "model", model_names[game->scenario.model]);
    json_add_int(json, "seed", game->scenario.seed);
    json_add_int(json, "ticks", game->tick);
    json_add_int(json, "sheep", game->flock->def.capacity);
    json_add_int(json, "home", game_sheep_home(game));
    cJSON_AddBoolToObject(json, "finished", game->round.outcome != OUTCOME_RUNNING);
    cJSON_AddStringToObject(json, "outcome", outcome_names[game->round.outcome]);
    cJSON_AddStringToObject(json, "hash", hash);
    json_add_float(json, "ns_per_sheep_step", nanoseconds);
    json_add_int(json, "threads", game->flock->def.threads);
    cJSON_AddStringToObject(json, "simd", simd);
    cJSON_AddBoolToObject(json, "sampled", game->has_warned_of_thinning);
    json_print(json);
}

static bool check_it_ends(const Simulation *run, Error *error)
{
    const Scenario *scenario = &run->game->scenario;
    bool endless = scenario->mode == MODE_FREE ||
                   (scenario->time_limit == 0 && run->game->map.house_count == 0);
    return run->ticks >= 0 || !endless ||
           FAIL(error, "a round of %s never ends; say how long with --ticks N", scenario->name);
}

ExitStatus cmd_simulate(int argc, char **argv)
{
    WorldOptions world = world_options_default();
    Simulation run = {.ticks = -1};
    const char *trace_path = NULL;
    bool as_json = false;
    Option world_rows[WORLD_OPTION_COUNT];
    const Option rows[] = {
        {"--ticks", "N", "stop after N ticks of 1/30 s, if the round lasts",
         .int64_value = &run.ticks},
        {"--trace", "FILE", "write every tick as CSV; - is standard output", .text = &trace_path},
        JSON_OPTION(&as_json),
    };
    const Command command = {
        .program = PROGRAM,
        .usage = "Usage: muster-server simulate [OPTIONS]\n\n"
                 "Runs one round with no network, as fast as it can.",
        .examples = "  muster-server simulate --bots 2\n"
                    "  muster-server simulate --scenario crowd --sheep 100000 --ticks 300 --json\n"
                    "  muster-server simulate --scenario arc --ticks 600 --trace arc.csv",
        .groups = {{"Simulation", rows, COUNT_OF(rows)}, world_options_group(&world, world_rows)},
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return status;
    }

    Error error;
    run.game = game_create(&world, &error);
    if (!run.game || !check_it_ends(&run, &error) ||
        (trace_path && !(run.trace = trace_csv_open(trace_path, &error)))) {
        status = error_report(PROGRAM, &error, EXIT_USAGE);
    } else if (!simulate(&run, &error)) {
        status = error_report(PROGRAM, &error, EXIT_FAILED);
    } else {
        /* A trace on standard output stays a CSV file, unless JSON was asked for. */
        report(&run, as_json, trace_path && !strcmp(trace_path, "-") ? stderr : stdout);
    }
    trace_csv_close(run.trace, &error);
    game_destroy(run.game);
    return status;
}
