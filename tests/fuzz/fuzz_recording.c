/* Any bytes as a recording. A fuzzer cannot forge checksums, so unless the input is a whole file
 * its pieces are made into valid chunks, whose bodies are then the arbitrary part. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "session/replay.h"

enum { MAX_TICKS = 200, MAX_SHEEP = 10000 };

static void put_chunk(FILE *file, Chunk chunk, Bytes body)
{
    ChunkBuffer buffer = {0};
    const Bytes packed = chunk_pack(&buffer, chunk, body);
    fwrite(packed.start, 1, packed.size, file);
    free(buffer.bytes);
}

static void put_pieces(FILE *file, Bytes input)
{
    uint8_t head[RECORDING_HEADER_SIZE];
    Wire wire = wire_writer(head, sizeof head);
    chunk_code_file_header(&wire, &(Error){0});
    fwrite(head, 1, sizeof head, file);

    LevelInfo level_info = {
        .map = {.size = {100, 100}, .excavator_speed = EXCAVATOR_SLOWEST_TOP_SPEED}};
    map_add_flock(&level_info.map, 3, TRIBE_RED);
    const Bytes coded = level_info_encode(&level_info);
    put_chunk(file, (Chunk){.kind = CHUNK_LEVEL_INFO}, coded);
    free((void *)coded.start);
    map_free(&level_info.map);

    while (input.size > 0) {
        const Bytes piece = fuzz_next_piece(&input);
        if (piece.size >= 2) {
            const Chunk chunk = {.kind = piece.start[0] % 4,
                                 .level_info = piece.start[0] / 4 % 2,
                                 .tick_count = piece.start[0] / 8,
                                 .first_tick = piece.start[1]};
            put_chunk(file, chunk, (Bytes){piece.start + 2, piece.size - 2});
        }
    }
}

static void play(Bytes file)
{
    Error error;
    RecordingReader *recording = recording_reader_parse("fuzz", file, &error);
    Tick last = -1;
    for (int i = 0; recording && i < MAX_TICKS && recording_reader_next(recording); i++) {
        fuzz_require(recording->tick > last && recording->tick <= recording->last_tick);
        last = recording->tick;
        if (recording->recorded.sheep_count > MAX_SHEEP) {
            break; /* allowed, but slow */
        }
    }
    if (recording) {
        recording_reader_seek(recording, 0);
    }
    Replay *replay = recording ? replay_create(recording, &error) : NULL;
    const double fractions[] = {0.5, 0.51, 1, 0.1};
    for (int i = 0; replay && i < COUNT_OF(fractions); i++) {
        replay_show(replay, replay->length * fractions[i]);
        fuzz_require(replay->game_state.walls && recording->tick_count >= 0);
        for (int j = 0; j < replay->view.sheep_count; j++) {
            fuzz_require(isfinite(vec2_length(replay->view.sheep[j].position)));
        }
    }
    replay_close(replay);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Wire head = wire_reader((Bytes){data, size});
    if (chunk_code_file_header(&head, &(Error){0})) {
        play((Bytes){data, size});
        return 0;
    }
    char *bytes = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&bytes, &length);
    put_pieces(file, (Bytes){data, size});
    fclose(file);
    play((Bytes){(const uint8_t *)bytes, length});
    free(bytes);
    return 0;
}
