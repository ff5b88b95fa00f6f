#include "session/snapshot_buffer.h"

#include <string.h>

#include "protocol/snapshot_delta.h"

void snapshot_buffer_free(SnapshotBuffer *snapshot_buffer)
{
    for (int i = 0; i < SNAPSHOT_HISTORY; i++) {
        snapshot_free(&snapshot_buffer->snapshots[i]);
    }
    snapshot_free(&snapshot_buffer->scratch);
    memset(snapshot_buffer, 0, sizeof *snapshot_buffer);
}

const Snapshot *snapshot_buffer_find(const SnapshotBuffer *snapshot_buffer, Tick tick)
{
    const Snapshot *snapshot = &snapshot_buffer->snapshots[tick & (SNAPSHOT_HISTORY - 1)];
    return snapshot->is_valid && snapshot->tick == tick ? snapshot : NULL;
}

static bool decode(Snapshot *snapshot, const Snapshot *baseline, const SnapshotMessage *header,
                   const Map *map)
{
    return header->baseline_age % 2 == 0 &&
           snapshot_delta_decode(snapshot, baseline, header->delta) &&
           snapshot_checksum(snapshot) == header->checksum &&
           (snapshot->sheep_count == 0 ||
            snapshot->sheep[snapshot->sheep_count - 1].id < map_sheep_count(map));
}

static void keep(SnapshotBuffer *snapshot_buffer)
{
    Snapshot *slot =
        &snapshot_buffer->snapshots[snapshot_buffer->scratch.tick & (SNAPSHOT_HISTORY - 1)];
    Snapshot old = *slot;
    *slot = snapshot_buffer->scratch;
    slot->is_valid = true;
    snapshot_buffer->scratch = old;

    int parity = (int)(slot->tick & 1);
    if (!snapshot_buffer->has_ack[parity] || slot->tick > snapshot_buffer->acks[parity]) {
        snapshot_buffer->has_ack[parity] = true;
        snapshot_buffer->acks[parity] = slot->tick;
    }
}

Decoded snapshot_buffer_add(SnapshotBuffer *snapshot_buffer, const SnapshotMessage *header,
                            const Map *map, int own, Tick *tick)
{
    *tick = snapshot_buffer->has_snapshots
                ? message_unwrap_tick(header->tick, snapshot_buffer->newest)
                : header->tick;
    const Snapshot *baseline =
        header->baseline_age ? snapshot_buffer_find(snapshot_buffer, *tick - header->baseline_age)
                             : NULL;
    bool too_old =
        snapshot_buffer->has_snapshots && *tick <= snapshot_buffer->newest - SNAPSHOT_HISTORY;
    if (too_old || snapshot_buffer_find(snapshot_buffer, *tick) ||
        (header->baseline_age && !baseline)) {
        return DECODED_NOTHING;
    }

    snapshot_start(&snapshot_buffer->scratch, *tick, header->round);
    if (!decode(&snapshot_buffer->scratch, baseline, header, map)) {
        /* The baseline may be what is wrong, so ask for a frame that needs none. */
        snapshot_buffer->has_ack[*tick & 1] = false;
        return DECODED_MISMATCH;
    }
    if (header->has_own && own >= 0) {
        snapshot_add_excavator(&snapshot_buffer->scratch, own, &header->own);
    }
    keep(snapshot_buffer);
    if (snapshot_buffer->has_snapshots && *tick < snapshot_buffer->newest) {
        return DECODED_LATE;
    }

    if (header->round != snapshot_buffer->round ||
        (header->is_complete && !snapshot_buffer->is_complete)) {
        memset(snapshot_buffer->density, 0, sizeof snapshot_buffer->density);
    }
    if (!snapshot_buffer->has_snapshots || header->round != snapshot_buffer->round) {
        snapshot_buffer->round_start = *tick;
    }
    snapshot_buffer->has_snapshots = true;
    snapshot_buffer->newest = *tick;
    snapshot_buffer->round = header->round;
    snapshot_buffer->is_complete = header->is_complete;
    return DECODED_NEWEST;
}

void snapshot_buffer_set_round(SnapshotBuffer *snapshot_buffer, const RoundState *game_state)
{
    if (game_state->number == snapshot_buffer->round) {
        snapshot_buffer->round_start =
            message_unwrap_tick(game_state->start, snapshot_buffer->newest);
    } else if ((uint16_t)(game_state->number + 1) == snapshot_buffer->round &&
               game_state->outcome != OUTCOME_RUNNING) {
        snapshot_buffer->round_start =
            message_unwrap_tick(game_state->next, snapshot_buffer->newest);
    }
}

void snapshot_buffer_set_density(SnapshotBuffer *snapshot_buffer, const DensityRow *row,
                                 const Map *map)
{
    DensityShape shape = density_shape(map->size);
    if (row->round == snapshot_buffer->round && row->row < shape.rows) {
        density_code_row(wire_reader(row->cells), snapshot_buffer->density[row->row],
                         shape.columns);
    }
}
