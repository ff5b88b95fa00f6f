#include "recording/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"

enum {
    CHUNKS_BETWEEN_SETTINGS = 60, /* so that one damaged copy loses nothing */
    LONGEST_STALL_MS = 5000,      /* of a pipe's reader */
};

struct RecordingWriter {
    char *path;
    int file;
    bool is_new_file, has_ticks, has_failed;
    off_t size; /* of the whole blocks */

    ChunkBuffer level_info;
    size_t level_info_size;
    int chunks_since_level_info;

    Chunk chunk; /* the one being gathered */
    ChunkBuffer body, packed;
    int body_size;
    RecordedTick recorded; /* as a reader will have it */
};

static bool write_all(int file, Bytes bytes)
{
    while (bytes.size > 0) {
        const ssize_t written = write(file, bytes.start, bytes.size);
        if (written > 0) {
            bytes = (Bytes){bytes.start + written, bytes.size - (size_t)written};
        } else if (errno != EAGAIN && errno != EINTR) {
            return false;
        } else if (poll(&(struct pollfd){file, POLLOUT, 0}, 1, LONGEST_STALL_MS) == 0) {
            errno = ETIMEDOUT;
            return false;
        }
    }
    return true;
}

static void append(RecordingWriter *writer, Bytes bytes)
{
    if (writer->has_failed) {
        return;
    }
    if (write_all(writer->file, bytes)) {
        writer->size += (off_t)bytes.size;
        return;
    }
    writer->has_failed = true;
    log_error("the recording has stopped, and the game goes on: cannot write %s: %s", writer->path,
              strerror(errno));
    if (writer->is_new_file && ftruncate(writer->file, writer->size) != 0) {
        log_warning("%s ends partway through a block", writer->path);
    }
}

static int open_file(const char *path, bool *is_new)
{
    const int flags = O_WRONLY | O_CLOEXEC | O_NONBLOCK;
    struct stat status;
    *is_new = stat(path, &status) != 0 || !(S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode));
    return open(path, flags | (*is_new ? O_CREAT | O_EXCL : 0), DEFFILEMODE);
}

RecordingWriter *recording_writer_create(const char *path, Error *error)
{
    bool is_new = false;
    const int file = open_file(path, &is_new);
    if (file < 0) {
        error_format(error, "cannot record to %s: %s", path,
                     errno == EEXIST ? "it already exists, and is never overwritten"
                                     : strerror(errno));
        return NULL;
    }
    RecordingWriter *writer = NEW(RecordingWriter, 1);
    *writer =
        (RecordingWriter){.path = memory_copy_text(path), .file = file, .is_new_file = is_new};
    uint8_t bytes[RECORDING_HEAD_SIZE];
    Wire head = wire_writer(bytes, sizeof bytes);
    chunk_code_file_header(&head, error);
    append(writer, wire_written(&head));
    return writer;
}

static void append_level_info(RecordingWriter *writer)
{
    const Chunk chunk = {.kind = CHUNK_LEVEL_INFO, .level_info = writer->chunk.level_info};
    append(writer, chunk_pack(&writer->packed, chunk,
                              (Bytes){writer->level_info.bytes, writer->level_info_size}));
    writer->chunks_since_level_info = 0;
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
    if (++writer->chunks_since_level_info == CHUNKS_BETWEEN_SETTINGS) {
        append_level_info(writer);
    }
}

/* Ends the block, and leaves a second copy of the setting after it. */
static void end_level_info(RecordingWriter *writer)
{
    recording_writer_end_chunk(writer);
    if (writer->chunks_since_level_info > 0) {
        append_level_info(writer);
    }
}

void recording_writer_put_level_info(RecordingWriter *writer, Bytes level_info)
{
    end_level_info(writer);
    RESERVE(writer->level_info.bytes, writer->level_info.capacity, (int)level_info.size);
    memcpy(writer->level_info.bytes, level_info.start, level_info.size);
    writer->level_info_size = level_info.size;
    writer->chunk = (Chunk){.kind = CHUNK_TICKS, .level_info = chunk_level_info_key(level_info)};
    append_level_info(writer);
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

bool recording_writer_has_failed(const RecordingWriter *writer)
{
    return writer->has_failed;
}

void recording_writer_close(RecordingWriter *writer)
{
    end_level_info(writer);
    close(writer->file);
    if (writer->is_new_file && !writer->has_ticks && !writer->has_failed) {
        unlink(writer->path);
    }
    tick_state_free(&writer->recorded);
    free(writer->level_info.bytes);
    free(writer->body.bytes);
    free(writer->packed.bytes);
    free(writer->path);
    free(writer);
}
