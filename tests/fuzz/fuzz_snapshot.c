/* Any bytes as a run of coded frames, each against an earlier one. Whatever decodes is given its
 * right checksum, so that it goes on into the replica and the view; it must also code back. */
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "protocol/snapshot_delta.h"
#include "session/interpolation.h"

static void check_codes_back(Frame *frame, const Frame *baseline)
{
    static uint8_t buffer[1 << 17];
    Bytes coded;
    Frame again = {.tick = frame->tick};
    fuzz_require(frame_encode(frame, baseline, wire_writer(buffer, sizeof buffer), &coded));
    fuzz_require(frame_decode(&again, baseline, coded) && again.sheep_count == frame->sheep_count);
    fuzz_require(
        !memcmp(again.sheep, frame->sheep, (size_t)frame->sheep_count * sizeof *frame->sheep));
    frame_free(&again);
}

static void take(Replica *replica, const Map *map, Tick *tick, Bytes piece)
{
    *tick += (int8_t)piece.start[0] % 8;
    Snapshot snapshot = {
        .tick = (uint32_t)*tick,
        .round = piece.start[1] >> 7,
        .baseline_age = piece.start[1] & 0x0E,
        .frame = {piece.start + 2, piece.size - 2},
    };
    const Frame *baseline =
        snapshot.baseline_age ? replica_frame(replica, *tick - snapshot.baseline_age) : NULL;
    Frame frame = {.tick = *tick};
    if (frame_decode(&frame, baseline, snapshot.frame)) {
        snapshot.checksum = frame_checksum(&frame);
        check_codes_back(&frame, baseline);
    }
    frame_free(&frame);
    Tick stored = 0;
    replica_take_snapshot(replica, &snapshot, map, -1, &stored);
    replica_take_density(replica, &(DensityRow){snapshot.round, piece.start[0], snapshot.frame},
                         map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Map map = {.size = {200, 100}};
    map_add_flock(&map, MAP_MAX_SHEEP / 2, TRIBE_RED);
    Replica *replica = NEW(Replica, 1);
    View *view = NEW(View, 1);
    Tick tick = UINT32_MAX - 4;
    for (Bytes input = {data, size}; input.size > 0;) {
        Bytes piece = fuzz_next_piece(&input);
        if (piece.size < 2) {
            continue;
        }
        take(replica, &map, &tick, piece);
        view_sample(view, replica, &map, (double)tick - 1.5);
        for (int i = 0; i < view->sheep_count; i++) {
            fuzz_require(isfinite(vec2_length(view->sheep[i].position)));
        }
    }
    view_free(view);
    replica_free(replica);
    free(view);
    free(replica);
    map_free(&map);
    return 0;
}
