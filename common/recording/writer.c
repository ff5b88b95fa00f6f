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
    BLOCKS_BETWEEN_SETTINGS = 60, /* so that one damaged copy loses nothing */
    LONGEST_STALL_MS = 5000,      /* of a pipe's reader */
};

struct Tape {
    char *path;
    int file;
    bool is_new_file, has_ticks, has_failed;
    off_t size; /* of the whole blocks */

    BlockBuffer setting;
    size_t setting_size;
    int blocks_since_setting;

    Block block; /* the one being gathered */
    BlockBuffer body, packed;
    int body_size;
    Still still; /* as a reader will have it */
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

static void append(Tape *tape, Bytes bytes)
{
    if (tape->has_failed) {
        return;
    }
    if (write_all(tape->file, bytes)) {
        tape->size += (off_t)bytes.size;
        return;
    }
    tape->has_failed = true;
    log_error("the recording has stopped, and the game goes on: cannot write %s: %s", tape->path,
              strerror(errno));
    if (tape->is_new_file && ftruncate(tape->file, tape->size) != 0) {
        log_warning("%s ends partway through a block", tape->path);
    }
}

static int open_file(const char *path, bool *is_new)
{
    const int flags = O_WRONLY | O_CLOEXEC | O_NONBLOCK;
    struct stat status;
    *is_new = stat(path, &status) != 0 || !(S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode));
    return open(path, flags | (*is_new ? O_CREAT | O_EXCL : 0), DEFFILEMODE);
}

Tape *tape_create(const char *path, Error *error)
{
    bool is_new = false;
    const int file = open_file(path, &is_new);
    if (file < 0) {
        error_format(error, "cannot record to %s: %s", path,
                     errno == EEXIST ? "it already exists, and is never overwritten"
                                     : strerror(errno));
        return NULL;
    }
    Tape *tape = NEW(Tape, 1);
    *tape = (Tape){.path = memory_copy_text(path), .file = file, .is_new_file = is_new};
    uint8_t bytes[RECORDING_HEAD_SIZE];
    Wire head = wire_writer(bytes, sizeof bytes);
    block_code_head(&head, error);
    append(tape, wire_written(&head));
    return tape;
}

static void append_setting(Tape *tape)
{
    const Block block = {.kind = BLOCK_SETTING, .setting = tape->block.setting};
    append(tape,
           block_pack(&tape->packed, block, (Bytes){tape->setting.bytes, tape->setting_size}));
    tape->blocks_since_setting = 0;
}

void tape_end_block(Tape *tape)
{
    if (tape->block.tick_count == 0) {
        return;
    }
    append(tape, block_pack(&tape->packed, tape->block,
                            (Bytes){tape->body.bytes, (size_t)tape->body_size}));
    tape->block.tick_count = 0;
    tape->body_size = 0;
    if (++tape->blocks_since_setting == BLOCKS_BETWEEN_SETTINGS) {
        append_setting(tape);
    }
}

/* Ends the block, and leaves a second copy of the setting after it. */
static void end_setting(Tape *tape)
{
    tape_end_block(tape);
    if (tape->blocks_since_setting > 0) {
        append_setting(tape);
    }
}

void tape_put_setting(Tape *tape, Bytes setting)
{
    end_setting(tape);
    RESERVE(tape->setting.bytes, tape->setting.capacity, (int)setting.size);
    memcpy(tape->setting.bytes, setting.start, setting.size);
    tape->setting_size = setting.size;
    tape->block = (Block){.kind = BLOCK_TICKS, .setting = block_setting_key(setting)};
    append_setting(tape);
}

void tape_put_tick(Tape *tape, Tick tick, Bytes news, const Still *still)
{
    if (tape->block.tick_count++ == 0) {
        tape->block.first_tick = tick;
        still_clear(&tape->still, still->sheep_count);
    }
    const int room = (int)(sizeof(uint16_t) + news.size) + still_most_bytes(still->sheep_count);
    RESERVE(tape->body.bytes, tape->body.capacity, tape->body_size + room);
    Wire wire = wire_writer(tape->body.bytes + tape->body_size, (size_t)room);
    wire_bytes(&wire, &news);
    still_write(&wire, &tape->still, still);
    tape->body_size += (int)wire.at;
    tape->has_ticks = true;
}

bool tape_has_failed(const Tape *tape)
{
    return tape->has_failed;
}

void tape_close(Tape *tape)
{
    end_setting(tape);
    close(tape->file);
    if (tape->is_new_file && !tape->has_ticks && !tape->has_failed) {
        unlink(tape->path);
    }
    still_free(&tape->still);
    free(tape->setting.bytes);
    free(tape->body.bytes);
    free(tape->packed.bytes);
    free(tape->path);
    free(tape);
}
