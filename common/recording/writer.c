#include "recording/writer.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "os/file.h"

/* In chunks. Level info is repeated so that one damaged copy loses nothing. */
enum { LEVEL_INFO_INTERVAL = 60 };

struct RecordingWriter {
    char *path;
    AppendFile file;
    bool has_ticks, has_failed;
    Error failure;

    ChunkBuffer level_info;
    size_t level_size;
    int chunks_since_level;

    Chunk chunk; /* being filled */
    ChunkBuffer body, packed;
    int body_size;
    RecordedTick recorded; /* as a reader will have it */
};

static void append(RecordingWriter *writer, Bytes bytes)
{
    if (writer->has_failed || file_append(&writer->file, bytes.start, bytes.size)) {
        return;
    }
    const int cause = errno;
    writer->has_failed = true;
    const bool is_whole = file_append_undo(&writer->file);
    file_append_close(&writer->file); /* so that deleting it frees the space */
    error_format(&writer->failure, "cannot write %s: %s; the file is closed%s", writer->path,
                 strerror(cause), is_whole ? "" : " partway through a chunk");
}

RecordingWriter *recording_writer_create(const char *path, Error *error)
{
    AppendFile file;
    if (!file_append_open(&file, path)) {
        error_format(error, "cannot record to %s: %s", path,
                     errno == EEXIST  ? "it already exists, and is never overwritten"
                     : errno == ENXIO ? "nothing is reading it"
                                      : strerror(errno));
        return NULL;
    }
    RecordingWriter *writer = NEW(RecordingWriter, 1);
    *writer = (RecordingWriter){.path = memory_copy_text(path), .file = file};
    uint8_t bytes[RECORDING_HEADER_SIZE];
    Wire header = wire_writer(bytes, sizeof bytes);
    chunk_code_file_header(&header, error);
    append(writer, wire_written(&header));
    return writer;
}

static void append_level(RecordingWriter *writer)
{
    const Chunk chunk = {.kind = CHUNK_LEVEL_INFO, .level_info = writer->chunk.level_info};
    append(writer, chunk_pack(&writer->packed, chunk,
                              (Bytes){writer->level_info.bytes, writer->level_size}));
    writer->chunks_since_level = 0;
}

void recording_writer_end_chunk(RecordingWriter *writer)
{
    if (writer->chunk.tick_count == 0) {
        return;
    }
    append(writer, chunk_pack(&writer->packed, writer->chunk,
                              (Bytes){writer->body.bytes, (size_t)writer->body_size}));
    writer->chunk.tick_count = 0;
    writer->body_size = 0;
    if (++writer->chunks_since_level == LEVEL_INFO_INTERVAL) {
        append_level(writer);
    }
}

/* Ends the chunk, and writes a last copy of the level info. */
static void end_level(RecordingWriter *writer)
{
    recording_writer_end_chunk(writer);
    if (writer->chunks_since_level > 0) {
        append_level(writer);
    }
}

void recording_writer_put_level_info(RecordingWriter *writer, Bytes level_info)
{
    end_level(writer);
    RESERVE(writer->level_info.bytes, writer->level_info.capacity, (int)level_info.size);
    memcpy(writer->level_info.bytes, level_info.start, level_info.size);
    writer->level_size = level_info.size;
    writer->chunk = (Chunk){.kind = CHUNK_TICKS, .level_info = chunk_level_info_key(level_info)};
    append_level(writer);
}

void recording_writer_put_tick(RecordingWriter *writer, Tick tick, Bytes messages,
                               const RecordedTick *recorded)
{
    if (writer->chunk.tick_count++ == 0) {
        writer->chunk.first_tick = tick;
        tick_state_clear(&writer->recorded, recorded->sheep_count);
    }
    const int room =
        (int)(sizeof(uint16_t) + messages.size) + tick_state_max_bytes(recorded->sheep_count);
    RESERVE(writer->body.bytes, writer->body.capacity, writer->body_size + room);
    Wire wire = wire_writer(writer->body.bytes + writer->body_size, (size_t)room);
    wire_bytes(&wire, &messages);
    tick_state_write(&wire, &writer->recorded, recorded);
    writer->body_size += (int)wire.at;
    writer->has_ticks = true;
}

const Error *recording_writer_failure(const RecordingWriter *writer)
{
    return writer->has_failed ? &writer->failure : NULL;
}

bool recording_writer_close(RecordingWriter *writer, Error *error)
{
    end_level(writer);
    const bool ok = !writer->has_failed || FAIL(error, "%s", writer->failure.text);
    if (ok) {
        file_append_close(&writer->file);
        if (writer->file.is_new && !writer->has_ticks) {
            remove(writer->path);
        }
    }
    tick_state_free(&writer->recorded);
    free(writer->level_info.bytes);
    free(writer->body.bytes);
    free(writer->packed.bytes);
    free(writer->path);
    free(writer);
    return ok;
}
