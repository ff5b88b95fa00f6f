/* The client's copy of the world: the last two seconds of decoded frames, and the density map. */
#pragma once

#include "protocol/density.h"
#include "protocol/message.h"
#include "protocol/snapshot.h"

/* Zero it to start. */
typedef struct SnapshotBuffer {
    Snapshot snapshots[SNAPSHOT_HISTORY]; /* by tick */
    Snapshot scratch;
    bool has_snapshots;
    Tick newest;
    uint16_t round;   /* of the newest frame */
    Tick round_start; /* as far as is known */
    bool has_ack[2];
    Tick acks[2]; /* the newest even and odd frames, for the server to use as baselines */

    bool is_complete; /* every sheep is tracked, and the density is not kept up */
    DensityCell density[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
} SnapshotBuffer;

typedef enum Decoded {
    DECODED_NEWEST,
    DECODED_LATE,     /* stored, but a newer one came first */
    DECODED_NOTHING,  /* a repeat, or too old to use */
    DECODED_MISMATCH, /* not what the server meant */
} Decoded;

/* Also leaves it as new. */
void snapshot_buffer_free(SnapshotBuffer *snapshot_buffer);

/* `own` is the client's excavator, which a snapshot carries apart from the frame. */
Decoded snapshot_buffer_add(SnapshotBuffer *snapshot_buffer, const SnapshotMessage *header,
                            const Map *map, int own, Tick *tick);

/* Dates the newest round by the news, in case its first frames were lost. */
void snapshot_buffer_set_round(SnapshotBuffer *snapshot_buffer, const RoundState *game_state);

void snapshot_buffer_set_density(SnapshotBuffer *snapshot_buffer, const DensityRow *row,
                                 const Map *map);

/* NULL if that tick was lost, or is too old. */
const Snapshot *snapshot_buffer_find(const SnapshotBuffer *snapshot_buffer, Tick tick);
