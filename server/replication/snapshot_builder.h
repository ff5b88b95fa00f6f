/* The snapshots of one client: what it has acknowledged, and how many sheep its budget carries. */
#pragma once

#include "game/game.h"
#include "protocol/message.h"
#include "protocol/snapshot.h"
#include "replication/density_builder.h"
#include "replication/interest.h"

/* Zero it to start. */
typedef struct SnapshotBuilder {
    Snapshot snapshots[SNAPSHOT_HISTORY + 1]; /* those that may yet be a baseline, in no order */
    bool has_ack[2];
    Tick acks[2]; /* of even and odd ticks */

    Interest interest;
    bool has_started;
    int round;
    int tracked;  /* how far down the ranking it is sent */
    Tick grow_at; /* after a cut, it waits before trying more */
    Tick filled_at;
    float mean_size; /* of its recent packets */
} SnapshotBuilder;

typedef struct SnapshotParams {
    const Game *game;
    DensityBuilder *density_builder;
    int excavator_id; /* the client's own, or -1 */
    Vec2 focus;
    int phase; /* differs between clients, to spread their work over the ticks */
    int max_tracked;
    size_t steady_size; /* what a packet may take tick after tick; this one's limit is its buffer */
    SnapshotMessage header; /* with the fields about the connection filled in */
} SnapshotParams;

void snapshot_builder_free(SnapshotBuilder *builder);

void snapshot_builder_acknowledge(SnapshotBuilder *builder, const InputMessage *input, Tick now);

/* Writes this tick's snapshot, and density if some sheep are left out. False if nothing fits. */
bool snapshot_builder_write(SnapshotBuilder *builder, const SnapshotParams *params, Wire *packet);
