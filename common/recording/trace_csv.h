/* The CSV trace: one row for each excavator and each sheep, every tick. */
#pragma once

#include "base/error.h"
#include "base/tick.h"
#include "world/map.h"

typedef struct TraceCsv TraceCsv;

typedef enum TraceKind { TRACE_EXCAVATOR, TRACE_SHEEP } TraceKind;

/* Overwrites the file, unless it is a recording; "-" is standard output. NULL on failure. */
TraceCsv *trace_csv_open(const char *path, Error *error);

/* The same, but no write waits, nor does a pipe with no reader yet. Needs console_start. */
TraceCsv *trace_csv_open_queued(const char *path, Error *error);

/* Whether a queued trace has over 32 MiB waiting, in which case leave the tick out. */
bool trace_csv_is_behind(const TraceCsv *trace);

/* Rows must come in order: by tick, then kind, then id. */
void trace_csv_row(TraceCsv *trace, Tick tick, TraceKind kind, int id, Tribe tribe, Vec2 position,
                   Vec2 velocity);

/* False if any row so far could not be written. */
bool trace_csv_flush(TraceCsv *trace, Error *error);

/* Flushes and frees. NULL is fine. */
bool trace_csv_close(TraceCsv *trace, Error *error);
