#include "session/snapshot_buffer.h"

#include <string.h>

#include "protocol/snapshot_delta.h"

void snapshot_buffer_free(SnapshotBuffer *buffer)
{
    for (int i = 0; i < SNAPSHOT_HISTORY; i++) {
        snapshot_free(&buffer->snapshots[i]);
    }
    snapshot_free(&buffer->scratch);
    memset(buffer, 0, sizeof *buffer);
}

const Snapshot *snapshot_buffer_find(const SnapshotBuffer *buffer, Tick tick)
{
    const Snapshot *snapshot = &buffer->snapshots[tick & (SNAPSHOT_HISTORY - 1)];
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

static void store_scratch(SnapshotBuffer *buffer)
{
    Snapshot *slot = &buffer->snapshots[buffer->scratch.tick & (SNAPSHOT_HISTORY - 1)];
    Snapshot old = *slot;
    *slot = buffer->scratch;
    slot->is_valid = true;
    buffer->scratch = old;

    int parity = (int)(slot->tick & 1);
    if (!buffer->has_ack[parity] || slot->tick > buffer->acks[parity]) {
        buffer->has_ack[parity] = true;
        buffer->acks[parity] = slot->tick;
    }
}

DecodeResult snapshot_buffer_add(SnapshotBuffer *buffer, const SnapshotMessage *header,
                                 const Map *map, int own, Tick *tick)
{
    *tick =
        buffer->has_snapshots ? message_unwrap_tick(header->tick, buffer->newest) : header->tick;
    const Snapshot *baseline =
        header->baseline_age ? snapshot_buffer_find(buffer, *tick - header->baseline_age) : NULL;
    bool too_old = buffer->has_snapshots && *tick <= buffer->newest - SNAPSHOT_HISTORY;
    if (too_old || snapshot_buffer_find(buffer, *tick) || (header->baseline_age && !baseline)) {
        return DECODED_NOTHING;
    }

    snapshot_start(&buffer->scratch, *tick, header->round);
    buffer->scratch.baseline_age = header->baseline_age;
    if (!decode(&buffer->scratch, baseline, header, map)) {
        /* The baseline may be corrupt. Withdrawing the ack asks for a full snapshot. */
        buffer->has_ack[*tick & 1] = false;
        return DECODED_MISMATCH;
    }
    if (header->has_own && own >= 0) {
        snapshot_add_excavator(&buffer->scratch, own, &header->own);
    }
    store_scratch(buffer);
    if (buffer->has_snapshots && *tick < buffer->newest) {
        return DECODED_LATE;
    }

    if (header->round != buffer->round || (header->is_complete && !buffer->is_complete)) {
        memset(buffer->density, 0, sizeof buffer->density);
    }
    if (!buffer->has_snapshots || header->round != buffer->round) {
        buffer->round_start = *tick;
    }
    buffer->has_snapshots = true;
    buffer->newest = *tick;
    buffer->round = header->round;
    buffer->is_complete = header->is_complete;
    return DECODED_NEWEST;
}

void snapshot_buffer_set_round(SnapshotBuffer *buffer, const RoundState *round)
{
    if (round->number == buffer->round) {
        buffer->round_start = message_unwrap_tick(round->start, buffer->newest);
    } else if ((uint16_t)(round->number + 1) == buffer->round &&
               round->outcome != OUTCOME_RUNNING) {
        buffer->round_start = message_unwrap_tick(round->next, buffer->newest);
    }
}

void snapshot_buffer_set_density(SnapshotBuffer *buffer, const DensityRow *row, const Map *map)
{
    DensityShape shape = density_shape(map->size);
    if (row->round == buffer->round && row->row < shape.rows) {
        density_code_row(wire_reader(row->cells), buffer->density[row->row], shape.columns);
    }
}
