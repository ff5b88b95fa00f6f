#include "recording/trace_csv.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "recording/chunk.h"

struct TraceCsv {
    FILE *file;
    char *path;
    bool has_header;
    int first_errno;
};

TraceCsv *trace_csv_open(const char *path, Error *error)
{
    bool to_stdout = !strcmp(path, "-");
    if (!to_stdout && chunk_is_recording_file(path)) {
        error_format(error,
                     "cannot write the trace to %s: it is a recording, and is never overwritten",
                     path);
        return NULL;
    }
    FILE *file = to_stdout ? stdout : fopen(path, "we");
    if (!file) {
        error_format(error, "cannot write the trace to %s: %s", path, strerror(errno));
        return NULL;
    }
    TraceCsv *trace = NEW(TraceCsv, 1);
    trace->file = file;
    trace->path = memory_copy_text(to_stdout ? "standard output" : path);
    return trace;
}

/* Written with the first row, so that no other output comes between them. */
static void write_header(TraceCsv *trace)
{
    if (!trace->has_header) {
        trace->has_header = true;
        fputs("tick,kind,id,tribe,x,y,vx,vy\n", trace->file);
    }
}

/* Adding 0.0 turns -0 into 0. */
void trace_csv_row(TraceCsv *trace, Tick tick, TraceKind kind, int id, Tribe tribe, Vec2 position,
                   Vec2 velocity)
{
    write_header(trace);
    if (trace->first_errno == 0 &&
        fprintf(trace->file, "%" PRId64 ",%s,%d,%s,%.9g,%.9g,%.9g,%.9g\n", tick,
                kind == TRACE_SHEEP ? "sheep" : "excavator", id, tribe_names[tribe],
                position.x + 0.0, position.y + 0.0, velocity.x + 0.0, velocity.y + 0.0) < 0) {
        trace->first_errno = errno;
    }
}

bool trace_csv_flush(TraceCsv *trace, Error *error)
{
    write_header(trace);
    if (trace->first_errno == 0 && fflush(trace->file) != 0) {
        trace->first_errno = errno;
    }
    return trace->first_errno == 0 || FAIL(error, "cannot write the trace to %s: %s", trace->path,
                                           strerror(trace->first_errno));
}

bool trace_csv_close(TraceCsv *trace, Error *error)
{
    if (!trace) {
        return true;
    }
    bool ok = trace_csv_flush(trace, error);
    if (trace->file != stdout) {
        fclose(trace->file);
    }
    free(trace->path);
    free(trace);
    return ok;
}
