/* A ring of the last two seconds of decoded snapshots, with their acks, and the density map. */
#pragma once

#include "protocol/density.h"
#include "protocol/message.h"
#include "protocol/snapshot.h"

typedef struct SnapshotBuffer {
    Snapshot snapshots[SNAPSHOT_HISTORY]; /* by tick */
    Snapshot scratch;
    bool has_snapshots;
    Tick newest;
    uint16_t round;   /* of the newest snapshot */
    Tick round_start; /* as far as is known */
    bool has_ack[2];
    Tick acks[2]; /* the newest even and odd snapshots, which the server uses as baselines */

    bool is_complete; /* every sheep is tracked, so `density` is not updated */
    DensityCell density[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
} SnapshotBuffer;

typedef enum DecodeResult {
    DECODED_NEWEST,
    DECODED_LATE,     /* stored, but a newer one came first */
    DECODED_NOTHING,  /* a duplicate, too old, or its baseline is missing */
    DECODED_MISMATCH, /* malformed, or the checksum differs */
} DecodeResult;

/* Leaves it zeroed. */
void snapshot_buffer_free(SnapshotBuffer *buffer);

/* `own` is the id of the client's excavator, which is sent outside the delta. */
DecodeResult snapshot_buffer_add(SnapshotBuffer *buffer, const SnapshotMessage *header,
                                 const Map *map, int own, Tick *tick);

/* Corrects `round_start`, in case the round's first snapshots were lost. */
void snapshot_buffer_set_round(SnapshotBuffer *buffer, const RoundState *round);

void snapshot_buffer_set_density(SnapshotBuffer *buffer, const DensityRow *row, const Map *map);

/* NULL if that tick was lost, or is too old. */
const Snapshot *snapshot_buffer_find(const SnapshotBuffer *buffer, Tick tick);
