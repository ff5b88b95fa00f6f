/* Any bytes as a series of snapshot deltas. Whatever decodes must encode and decode to the same,
 * and gets a correct checksum so that it reaches the snapshot buffer and the interpolation. */
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "protocol/snapshot_delta.h"
#include "session/interpolation.h"

static void check_round_trip(Snapshot *snapshot, const Snapshot *baseline)
{
    static uint8_t buffer[1 << 17];
    Bytes coded;
    Snapshot again = {.tick = snapshot->tick};
    fuzz_require(
        snapshot_delta_encode(snapshot, baseline, wire_writer(buffer, sizeof buffer), &coded));
    fuzz_require(snapshot_delta_decode(&again, baseline, coded) &&
                 again.sheep_count == snapshot->sheep_count);
    fuzz_require(!memcmp(again.sheep, snapshot->sheep,
                         (size_t)snapshot->sheep_count * sizeof *snapshot->sheep));
    snapshot_free(&again);
}

static void add_snapshot(SnapshotBuffer *buffer, const Map *map, Tick *tick, Bytes piece)
{
    *tick += (int8_t)piece.start[0] % 8;
    SnapshotMessage header = {
        .tick = (uint32_t)*tick,
        .round = piece.start[1] >> 7,
        .baseline_age = piece.start[1] & 0x0E,
        .delta = {piece.start + 2, piece.size - 2},
    };
    const Snapshot *baseline =
        header.baseline_age ? snapshot_buffer_find(buffer, *tick - header.baseline_age) : NULL;
    Snapshot snapshot = {.tick = *tick};
    if (snapshot_delta_decode(&snapshot, baseline, header.delta)) {
        header.checksum = snapshot_checksum(&snapshot);
        check_round_trip(&snapshot, baseline);
    }
    snapshot_free(&snapshot);
    Tick stored = 0;
    snapshot_buffer_add(buffer, &header, map, -1, &stored);
    snapshot_buffer_set_density(buffer, &(DensityRow){header.round, piece.start[0], header.delta},
                                map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Map map = {.size = {200, 100}};
    map_add_flock(&map, MAP_MAX_SHEEP / 2, TRIBE_RED);
    SnapshotBuffer *buffer = NEW(SnapshotBuffer, 1);
    WorldView *view = NEW(WorldView, 1);
    Tick tick = UINT32_MAX - 4;
    for (Bytes input = {data, size}; input.size > 0;) {
        Bytes piece = fuzz_next_piece(&input);
        if (piece.size < 2) {
            continue;
        }
        add_snapshot(buffer, &map, &tick, piece);
        interpolation_sample(view, buffer, &map, (double)tick - 1.5);
        for (int i = 0; i < view->sheep_count; i++) {
            fuzz_require(isfinite(vec2_length(view->sheep[i].position)));
        }
    }
    world_view_free(view);
    snapshot_buffer_free(buffer);
    free(view);
    free(buffer);
    map_free(&map);
    return 0;
}
