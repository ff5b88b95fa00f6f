/* muster-server export: writes a recording out as a trace. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/progress.h"
#include "os/signals.h"
#include "recording/reader.h"
#include "recording/trace_csv.h"

static void trace_tick(const RecordingReader *reader, TraceCsv *trace)
{
    const RecordedTick *recorded = &reader->recorded;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (recorded->has_excavator[id]) {
            const Excavator excavator = tick_state_excavator(recorded, id);
            trace_csv_row(trace, reader->tick, TRACE_EXCAVATOR, id,
                          tick_state_excavator_tribe(recorded, id), excavator.position,
                          excavator.velocity);
        }
    }
    for (int id = 0; id < recorded->sheep_count; id++) {
        if (recorded->has_sheep[id]) {
            trace_csv_row(
                trace, reader->tick, TRACE_SHEEP, id, map_sheep_tribe(&reader->level_info.map, id),
                tick_state_sheep_position(recorded, id), tick_state_sheep_velocity(recorded, id));
        }
    }
}

static bool trace_all(RecordingReader *reader, TraceCsv *trace, Error *error)
{
    Progress progress = progress_start(clock_now());
    bool ok = trace_csv_flush(trace, error);
    while (ok && recording_reader_next(reader)) {
        trace_tick(reader, trace);
        progress_show(&progress, clock_now(), "tick %" PRId64 " of %" PRId64, reader->tick,
                      reader->last_tick);
        ok = trace_csv_flush(trace, error) &&
             (!signals_stop_requested() ||
              FAIL(error, "stopped by a signal at tick %" PRId64, reader->tick));
    }
    progress_end(&progress);
    return ok;
}

static void report(const RecordingReader *reader, bool as_json, FILE *out)
{
    const double seconds = (double)reader->tick_count / TICK_RATE;
    if (as_json) {
        cJSON *json = cJSON_CreateObject();
        json_add_int(json, "ticks", reader->tick_count);
        json_add_float(json, "seconds", seconds);
        cJSON_AddBoolToObject(json, "damaged", reader->damaged_chunks > 0);
        json_print(json);
    } else if (reader->damaged_chunks == 0) {
        fprintf(out, "exported %" PRId64 " ticks (%.1f s)\n", reader->tick_count, seconds);
    }
    if (reader->is_truncated) {
        log_warning("%s ends partway through a chunk, which was left out", reader->name);
    }
}

static ExitStatus export(const char *path, const char *trace_path, bool as_json, Error *error)
{
    if (file_is_same(path, strcmp(trace_path, "-") != 0 ? trace_path : "/dev/stdout")) {
        error_format(error,
                     "cannot write the trace to %s: it is a recording, and is never overwritten",
                     trace_path);
        return EXIT_USAGE;
    }
    RecordingReader *reader = recording_reader_open(path, error);
    TraceCsv *trace = reader ? trace_csv_open(trace_path, error) : NULL;
    ExitStatus status = trace ? EXIT_FAILED : EXIT_USAGE;
    if (trace && trace_all(reader, trace, error)) {
        report(reader, as_json, !strcmp(trace_path, "-") ? stderr : stdout);
        status = recording_reader_check(reader, error) ? EXIT_DONE : EXIT_USAGE;
    }
    trace_csv_close(trace, &(Error){0});
    recording_reader_close(reader);
    return status;
}

ExitStatus cmd_export(int argc, char **argv)
{
    const char *path = NULL;
    const char *trace_path = NULL;
    bool as_json = false;
    const Option rows[] = {
        {"--trace", "FILE", "the CSV file to write; - is standard output", .text = &trace_path},
        JSON_OPTION(&as_json),
    };
    const Command command = {
        .program = PROGRAM,
        .usage = "Usage: muster-server export RECORDING --trace FILE\n\n"
                 "Writes a recording out as a trace. If it is damaged, writes what can be read,\n"
                 "says how much that was, and exits with status 2.",
        .examples = "  muster-server export match.mrec --trace match.csv",
        .groups = {{"Options", rows, COUNT_OF(rows)}},
        .operand = &path,
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return status;
    }
    Error error;
    error_format(&error, "export needs %s; see --help", path ? "--trace FILE" : "a recording");
    status = path && trace_path ? export(path, trace_path, as_json, &error) : EXIT_USAGE;
    return status == EXIT_DONE ? status : error_report(PROGRAM, &error, status);
}
