#include "recording/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum { MOST_SETTINGS = 1024 };

static Tick end_of(const Reel *reel)
{
    return reel->block.first_tick + reel->block.tick_count;
}

static void note_damage(Recording *recording, size_t offset)
{
    if (recording->damaged_blocks++ == 0 || offset < recording->first_damage) {
        recording->first_damage = offset;
    }
}

static void give_up_on(Recording *recording, Reel *reel, int ticks_lost)
{
    if (!reel->is_bad) {
        reel->is_bad = true;
        recording->tick_count -= ticks_lost;
        note_damage(recording, reel->offset);
    }
}

static int find_setting(const Recording *recording, uint32_t key)
{
    for (int i = 0; i < recording->setting_count; i++) {
        if (recording->setting_blocks[i].setting == key) {
            return i;
        }
    }
    return -1;
}

/* False if the block cannot belong in this file. */
static bool index_block(Recording *recording, const Block *block, size_t offset)
{
    if (block->kind == BLOCK_SETTING && find_setting(recording, block->setting) < 0) {
        if (block->body_size > SETTING_MAX_BYTES || recording->setting_count == MOST_SETTINGS) {
            return false;
        }
        RESERVE(recording->setting_blocks, recording->setting_capacity,
                recording->setting_count + 1);
        recording->setting_blocks[recording->setting_count++] = *block;
    } else if (block->kind == BLOCK_TICKS) {
        const int count = recording->reel_count;
        if (block->tick_count == 0 ||
            (count > 0 && block->first_tick < end_of(&recording->reels[count - 1]))) {
            return false;
        }
        RESERVE(recording->reels, recording->reel_capacity, count + 1);
        recording->reels[recording->reel_count++] = (Reel){.block = *block, .offset = offset};
        recording->first_tick = recording->reels[0].block.first_tick;
        recording->last_tick = end_of(&recording->reels[count]) - 1;
        recording->tick_count += block->tick_count;
    }
    return true;
}

static void index_file(Recording *recording)
{
    const Bytes file = recording->file;
    for (Bytes rest = {file.start + RECORDING_HEAD_SIZE, file.size - RECORDING_HEAD_SIZE};
         rest.size > 0;) {
        const size_t offset = file.size - rest.size;
        Block block;
        BlockFind found = block_find(&rest, &block);
        recording->is_cut = found == BLOCK_CUT;
        if (found == BLOCK_DAMAGED ||
            (found == BLOCK_WHOLE && !index_block(recording, &block, offset))) {
            note_damage(recording, offset);
        }
    }
    /* A setting is written again now and then, so a later copy serves for a damaged one. */
    for (int i = 0; i < recording->reel_count; i++) {
        Reel *reel = &recording->reels[i];
        if ((reel->setting = find_setting(recording, reel->block.setting)) < 0) {
            give_up_on(recording, reel, reel->block.tick_count);
        }
    }
}

Recording *recording_parse(const char *name, Bytes bytes, Error *error)
{
    Wire head = wire_reader(bytes);
    if (!block_code_head(&head, error)) {
        error_prepend(error, "%s", name);
        return NULL;
    }
    Recording *recording = NEW(Recording, 1);
    recording->name = memory_copy_text(name);
    recording->file = bytes;
    recording->loaded_setting = -1;
    recording->tick = -1;
    index_file(recording);
    return recording;
}

static bool map_file(const char *path, Bytes *bytes, Error *error)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    bool ok = (file >= 0 && fstat(file, &status) == 0) || FAIL(error, "%s", strerror(errno));
    ok = ok && (S_ISREG(status.st_mode) || FAIL(error, "it is not an ordinary file"));
    ok = ok && (status.st_size > 0 || FAIL(error, "it is empty, and not a Muster recording"));
    if (ok) {
        bytes->size = (size_t)status.st_size;
        bytes->start = mmap(NULL, bytes->size, PROT_READ, MAP_PRIVATE, file, 0);
        ok = bytes->start != MAP_FAILED || FAIL(error, "%s", strerror(errno));
    }
    if (file >= 0) {
        close(file);
    }
    return ok || FAIL_AT(error, "cannot read %s", path);
}

Recording *recording_open(const char *path, Error *error)
{
    Bytes bytes = {0};
    if (!map_file(path, &bytes, error)) {
        return NULL;
    }
    Recording *recording = recording_parse(path, bytes, error);
    if (!recording) {
        munmap((void *)bytes.start, bytes.size);
        return NULL;
    }
    recording->is_mapped = true;
    return recording;
}

void recording_close(Recording *recording)
{
    if (!recording) {
        return;
    }
    if (recording->is_mapped) {
        munmap((void *)recording->file.start, recording->file.size);
    }
    still_free(&recording->still);
    map_free(&recording->setting.map);
    free(recording->ticks_buffer.bytes);
    free(recording->setting_buffer.bytes);
    free(recording->setting_blocks);
    free(recording->reels);
    free(recording->name);
    free(recording);
}

static bool load_setting(Recording *recording, int index)
{
    if (index == recording->loaded_setting) {
        return true;
    }
    recording->loaded_setting = -1;
    Setting setting;
    if (!block_unpack(&recording->setting_buffer, &recording->setting_blocks[index],
                      &recording->coded_setting) ||
        !setting_decode(&setting, recording->coded_setting)) {
        return false;
    }
    map_free(&recording->setting.map);
    recording->setting = setting;
    recording->loaded_setting = index;
    recording->settings++;
    return true;
}

static bool start_next_reel(Recording *recording)
{
    while (recording->next_reel < recording->reel_count) {
        Reel *reel = &recording->reels[recording->next_reel++];
        Bytes body;
        if (!reel->is_bad && load_setting(recording, reel->setting) &&
            block_unpack(&recording->ticks_buffer, &reel->block, &body)) {
            recording->ticks = wire_reader(body);
            recording->ticks_left = reel->block.tick_count;
            still_clear(&recording->still, map_sheep_count(&recording->setting.map));
            return true;
        }
        give_up_on(recording, reel, reel->block.tick_count);
    }
    return false;
}

bool recording_next(Recording *recording)
{
    while (recording->ticks_left > 0 || start_next_reel(recording)) {
        Reel *reel = &recording->reels[recording->next_reel - 1];
        wire_bytes(&recording->ticks, &recording->news);
        still_read(&recording->ticks, &recording->still);
        if (!recording->ticks.failed) {
            recording->tick = end_of(reel) - recording->ticks_left--;
            recording->is_keyframe = recording->tick == reel->block.first_tick;
            return true;
        }
        give_up_on(recording, reel, recording->ticks_left);
        recording->ticks_left = 0;
    }
    recording->tick = -1;
    return false;
}

void recording_rewind(Recording *recording, Tick tick)
{
    int low = 0;
    for (int high = recording->reel_count; low < high;) {
        const int middle = (low + high) / 2;
        if (end_of(&recording->reels[middle]) <= tick) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    recording->next_reel = low;
    recording->ticks_left = 0;
    recording->tick = -1;
}

bool recording_check(const Recording *recording, Error *error)
{
    const int64_t saved = recording->tick_count;
    return recording->damaged_blocks == 0 ||
           FAIL(error, "%s is damaged at byte %zu%s; %" PRId64 " ticks (%.1f s) were saved",
                recording->name, recording->first_damage,
                recording->damaged_blocks > 1 ? " and after" : "", saved,
                (double)saved / TICK_RATE);
}
