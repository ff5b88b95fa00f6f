#include "session/snapshot_buffer.h"

#include <string.h>

#include "protocol/snapshot_delta.h"

void replica_free(Replica *replica)
{
    for (int i = 0; i < FRAME_HISTORY; i++) {
        frame_free(&replica->frames[i]);
    }
    frame_free(&replica->scratch);
    memset(replica, 0, sizeof *replica);
}

const Frame *replica_frame(const Replica *replica, Tick tick)
{
    const Frame *frame = &replica->frames[tick & (FRAME_HISTORY - 1)];
    return frame->is_valid && frame->tick == tick ? frame : NULL;
}

static bool decode(Frame *frame, const Frame *baseline, const Snapshot *snapshot, const Map *map)
{
    return snapshot->baseline_age % 2 == 0 && frame_decode(frame, baseline, snapshot->frame) &&
           frame_checksum(frame) == snapshot->checksum &&
           (frame->sheep_count == 0 ||
            frame->sheep[frame->sheep_count - 1].id < map_sheep_count(map));
}

static void keep(Replica *replica)
{
    Frame *slot = &replica->frames[replica->scratch.tick & (FRAME_HISTORY - 1)];
    Frame old = *slot;
    *slot = replica->scratch;
    slot->is_valid = true;
    replica->scratch = old;

    int parity = (int)(slot->tick & 1);
    if (!replica->has_ack[parity] || slot->tick > replica->acks[parity]) {
        replica->has_ack[parity] = true;
        replica->acks[parity] = slot->tick;
    }
}

Decoded replica_take_snapshot(Replica *replica, const Snapshot *snapshot, const Map *map, int own,
                              Tick *tick)
{
    *tick =
        replica->has_frames ? message_unwrap_tick(snapshot->tick, replica->newest) : snapshot->tick;
    const Frame *baseline =
        snapshot->baseline_age ? replica_frame(replica, *tick - snapshot->baseline_age) : NULL;
    bool too_old = replica->has_frames && *tick <= replica->newest - FRAME_HISTORY;
    if (too_old || replica_frame(replica, *tick) || (snapshot->baseline_age && !baseline)) {
        return DECODED_NOTHING;
    }

    frame_start(&replica->scratch, *tick, snapshot->round);
    if (!decode(&replica->scratch, baseline, snapshot, map)) {
        /* The baseline may be what is wrong, so ask for a frame that needs none. */
        replica->has_ack[*tick & 1] = false;
        return DECODED_MISMATCH;
    }
    if (snapshot->has_own && own >= 0) {
        frame_add_pose(&replica->scratch, own, &snapshot->own);
    }
    keep(replica);
    if (replica->has_frames && *tick < replica->newest) {
        return DECODED_LATE;
    }

    if (snapshot->round != replica->round || (snapshot->is_whole && !replica->is_whole)) {
        memset(replica->density, 0, sizeof replica->density);
    }
    if (!replica->has_frames || snapshot->round != replica->round) {
        replica->round_start = *tick;
    }
    replica->has_frames = true;
    replica->newest = *tick;
    replica->round = snapshot->round;
    replica->is_whole = snapshot->is_whole;
    return DECODED_NEWEST;
}

void replica_take_round(Replica *replica, const RoundNews *news)
{
    if (news->number == replica->round) {
        replica->round_start = message_unwrap_tick(news->start, replica->newest);
    } else if ((uint16_t)(news->number + 1) == replica->round && news->outcome != OUTCOME_RUNNING) {
        replica->round_start = message_unwrap_tick(news->next, replica->newest);
    }
}

void replica_take_density(Replica *replica, const DensityRow *row, const Map *map)
{
    DensityShape shape = density_shape(map->size);
    if (row->round == replica->round && row->row < shape.rows) {
        density_code_row(wire_reader(row->cells), replica->density[row->row], shape.columns);
    }
}
