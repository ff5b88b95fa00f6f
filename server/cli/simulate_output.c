#include "cli/simulate_output.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "game/flock_stats.h"
#include "os/file.h"
#include "recorder/tracer.h"
#include "recording/chunk.h"

/* A file that standard output is redirected to counts, or the report would overwrite its start. */
static bool is_stdout(const char *path)
{
    return path && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout") ||
                    file_is_same(path, "/dev/stdout"));
}

static bool check_spares_inputs(const char *option, const char *path, const char *source,
                                const Scenario *scenario, Error *error)
{
    const char *output = is_stdout(path) ? "/dev/stdout" : path;
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *flock = &scenario->objects[i];
        if (*flock->file && file_is_same(output, flock->file)) {
            return FAIL(error, "%s %s would overwrite the file that [flock %s] starts from", option,
                        path, flock->name);
        }
    }
    return !source || scenario_is_built_in(source) || !file_is_same(output, source) ||
           FAIL(error, "%s %s would overwrite the scenario, %s", option, path, source);
}

static bool check_distinct(const SimulateOutput *output, Error *error)
{
    const char *trace = output->trace_path;
    const char *stats = output->stats_path;
    const bool are_same = is_stdout(trace) || is_stdout(stats)
                              ? is_stdout(trace) && is_stdout(stats)
                              : file_is_same(trace, stats);
    return !are_same ||
           FAIL(error, "--trace %s and --stats %s are the same file; give each its own", trace,
                stats);
}

static bool fail_stats(const SimulateOutput *output, const char *cause, Error *error)
{
    return FAIL(error, "cannot write the statistics to %s: %s", output->stats_path, cause);
}

/* Leaves the file's contents as they are. */
static bool open_stats(SimulateOutput *output, Error *error)
{
    if (is_stdout(output->stats_path)) {
        output->stats = stdout;
        return true;
    }
    if (chunk_is_recording_file(output->stats_path)) {
        return fail_stats(output, "it is a recording, and is never overwritten", error);
    }
    output->stats = fopen(output->stats_path, "ae");
    return output->stats || fail_stats(output, strerror(errno), error);
}

static bool open_trace(SimulateOutput *output, Error *error)
{
    output->trace = trace_csv_open(is_stdout(output->trace_path) ? "-" : output->trace_path, error);
    return output->trace != NULL;
}

bool simulate_output_open(SimulateOutput *output, const char *source, const Scenario *scenario,
                          Error *error)
{
    const char *stats = output->stats_path;
    const bool is_stats_new = stats && !is_stdout(stats) && !file_exists(stats);
    /* Two names can be compared only once the file exists, so the statistics are opened first. */
    if (!check_spares_inputs("--trace", output->trace_path, source, scenario, error) ||
        !check_spares_inputs("--stats", stats, source, scenario, error) ||
        (stats && !open_stats(output, error))) {
        return false;
    }
    if (!check_distinct(output, error) || (output->trace_path && !open_trace(output, error))) {
        char *made = is_stats_new ? realpath(stats, NULL) : NULL;
        if (made) {
            unlink(made);
        }
        free(made);
        return false;
    }
    if (!stats) {
        return true;
    }
    if (output->stats != stdout && file_is_regular(stats) &&
        ftruncate(fileno(output->stats), 0) != 0) {
        return fail_stats(output, strerror(errno), error);
    }
    fputs("tick,out,home,speed,polarisation,spread,nearest,hull_area,running\n", output->stats);
    return true;
}

static bool write_stats(const SimulateOutput *output, const Game *game, Error *error)
{
    const FlockStats stats = flock_stats_measure(game->flock);
    const double means[] = {stats.speed,   stats.polarisation, stats.spread,
                            stats.nearest, stats.hull_area,    stats.running};
    fprintf(output->stats, "%" PRId64 ",%d,%d", game->tick, game->flock->count,
            game_sheep_home(game));
    for (int i = 0; i < COUNT_OF(means); i++) {
        fputc(',', output->stats);
        if (!isnan(means[i])) {
            fprintf(output->stats, "%.9g", means[i]);
        }
    }
    fputc('\n', output->stats);
    return (fflush(output->stats) == 0 && !ferror(output->stats)) ||
           fail_stats(output, strerror(errno), error);
}

bool simulate_output_write(SimulateOutput *output, const Game *game, Error *error)
{
    if (game->tick % output->every != 0) {
        return true;
    }
    return (!output->trace || tracer_write(output->trace, game, error)) &&
           (!output->stats || write_stats(output, game, error));
}

bool simulate_output_uses_stdout(const SimulateOutput *output)
{
    return is_stdout(output->trace_path) || is_stdout(output->stats_path);
}

void simulate_output_close(SimulateOutput *output)
{
    trace_csv_close(output->trace, &(Error){0});
    if (output->stats && output->stats != stdout) {
        fclose(output->stats);
    }
}
