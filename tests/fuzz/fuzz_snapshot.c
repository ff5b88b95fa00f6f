/* Any bytes as a run of coded frames, each against an earlier one. Whatever decodes is given its
 * right checksum, so that it goes on into the replica and the view; it must also code back. */
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "protocol/snapshot_delta.h"
#include "session/interpolation.h"

static void check_codes_back(Snapshot *snapshot, const Snapshot *baseline)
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

static void take(SnapshotBuffer *snapshot_buffer, const Map *map, Tick *tick, Bytes piece)
{
    *tick += (int8_t)piece.start[0] % 8;
    SnapshotMessage header = {
        .tick = (uint32_t)*tick,
        .round = piece.start[1] >> 7,
        .baseline_age = piece.start[1] & 0x0E,
        .delta = {piece.start + 2, piece.size - 2},
    };
    const Snapshot *baseline =
        header.baseline_age ? snapshot_buffer_find(snapshot_buffer, *tick - header.baseline_age)
                            : NULL;
    Snapshot snapshot = {.tick = *tick};
    if (snapshot_delta_decode(&snapshot, baseline, header.delta)) {
        header.checksum = snapshot_checksum(&snapshot);
        check_codes_back(&snapshot, baseline);
    }
    snapshot_free(&snapshot);
    Tick stored = 0;
    snapshot_buffer_add(snapshot_buffer, &header, map, -1, &stored);
    snapshot_buffer_set_density(snapshot_buffer,
                                &(DensityRow){header.round, piece.start[0], header.delta}, map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Map map = {.size = {200, 100}};
    map_add_flock(&map, MAP_MAX_SHEEP / 2, TRIBE_RED);
    SnapshotBuffer *snapshot_buffer = NEW(SnapshotBuffer, 1);
    WorldView *view = NEW(WorldView, 1);
    Tick tick = UINT32_MAX - 4;
    for (Bytes input = {data, size}; input.size > 0;) {
        Bytes piece = fuzz_next_piece(&input);
        if (piece.size < 2) {
            continue;
        }
        take(snapshot_buffer, &map, &tick, piece);
        interpolation_sample(view, snapshot_buffer, &map, (double)tick - 1.5);
        for (int i = 0; i < view->sheep_count; i++) {
            fuzz_require(isfinite(vec2_length(view->sheep[i].position)));
        }
    }
    world_view_free(view);
    snapshot_buffer_free(snapshot_buffer);
    free(view);
    free(snapshot_buffer);
    map_free(&map);
    return 0;
}
