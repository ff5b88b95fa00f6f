#include "recording/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum { MAX_SETTINGS = 1024 };

static Tick end_of(const ChunkIndex *index_entry)
{
    return index_entry->chunk.first_tick + index_entry->chunk.tick_count;
}

static void note_damage(RecordingReader *recording, size_t offset)
{
    if (recording->damaged_chunks++ == 0 || offset < recording->first_damage) {
        recording->first_damage = offset;
    }
}

static void give_up_on(RecordingReader *recording, ChunkIndex *index_entry, int ticks_lost)
{
    if (!index_entry->is_bad) {
        index_entry->is_bad = true;
        recording->tick_count -= ticks_lost;
        note_damage(recording, index_entry->offset);
    }
}

static int find_level_info(const RecordingReader *recording, uint32_t key)
{
    for (int i = 0; i < recording->level_info_count; i++) {
        if (recording->level_info_chunks[i].level_info == key) {
            return i;
        }
    }
    return -1;
}

/* False if the block cannot belong in this file. */
static bool index_chunk(RecordingReader *recording, const Chunk *chunk, size_t offset)
{
    if (chunk->kind == CHUNK_LEVEL_INFO && find_level_info(recording, chunk->level_info) < 0) {
        if (chunk->body_size > LEVEL_INFO_MAX_BYTES ||
            recording->level_info_count == MAX_SETTINGS) {
            return false;
        }
        RESERVE(recording->level_info_chunks, recording->level_info_capacity,
                recording->level_info_count + 1);
        recording->level_info_chunks[recording->level_info_count++] = *chunk;
    } else if (chunk->kind == CHUNK_TICKS) {
        const int count = recording->index_entry_count;
        if (chunk->tick_count == 0 ||
            (count > 0 && chunk->first_tick < end_of(&recording->index[count - 1]))) {
            return false;
        }
        RESERVE(recording->index, recording->index_entry_capacity, count + 1);
        recording->index[recording->index_entry_count++] =
            (ChunkIndex){.chunk = *chunk, .offset = offset};
        recording->first_tick = recording->index[0].chunk.first_tick;
        recording->last_tick = end_of(&recording->index[count]) - 1;
        recording->tick_count += chunk->tick_count;
    }
    return true;
}

static void index_file(RecordingReader *recording)
{
    const Bytes file = recording->file;
    for (Bytes rest = {file.start + RECORDING_HEAD_SIZE, file.size - RECORDING_HEAD_SIZE};
         rest.size > 0;) {
        const size_t offset = file.size - rest.size;
        Chunk chunk;
        ChunkStatus found = chunk_find(&rest, &chunk);
        recording->is_cut = found == CHUNK_CUT;
        if (found == CHUNK_DAMAGED ||
            (found == CHUNK_WHOLE && !index_chunk(recording, &chunk, offset))) {
            note_damage(recording, offset);
        }
    }
    /* A setting is written again now and then, so a later copy serves for a damaged one. */
    for (int i = 0; i < recording->index_entry_count; i++) {
        ChunkIndex *index_entry = &recording->index[i];
        if ((index_entry->level_info = find_level_info(recording, index_entry->chunk.level_info)) <
            0) {
            give_up_on(recording, index_entry, index_entry->chunk.tick_count);
        }
    }
}

RecordingReader *recording_reader_parse(const char *name, Bytes bytes, Error *error)
{
    Wire head = wire_reader(bytes);
    if (!chunk_code_file_header(&head, error)) {
        error_prepend(error, "%s", name);
        return NULL;
    }
    RecordingReader *recording = NEW(RecordingReader, 1);
    recording->name = memory_copy_text(name);
    recording->file = bytes;
    recording->loaded_level_info = -1;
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

RecordingReader *recording_reader_open(const char *path, Error *error)
{
    Bytes bytes = {0};
    if (!map_file(path, &bytes, error)) {
        return NULL;
    }
    RecordingReader *recording = recording_reader_parse(path, bytes, error);
    if (!recording) {
        munmap((void *)bytes.start, bytes.size);
        return NULL;
    }
    recording->is_mapped = true;
    return recording;
}

void recording_reader_close(RecordingReader *recording)
{
    if (!recording) {
        return;
    }
    if (recording->is_mapped) {
        munmap((void *)recording->file.start, recording->file.size);
    }
    tick_state_free(&recording->recorded);
    map_free(&recording->level_info.map);
    free(recording->ticks_buffer.bytes);
    free(recording->level_info_buffer.bytes);
    free(recording->level_info_chunks);
    free(recording->index);
    free(recording->name);
    free(recording);
}

static bool load_level_info(RecordingReader *recording, int index)
{
    if (index == recording->loaded_level_info) {
        return true;
    }
    recording->loaded_level_info = -1;
    LevelInfo level_info;
    if (!chunk_unpack(&recording->level_info_buffer, &recording->level_info_chunks[index],
                      &recording->coded_level_info) ||
        !level_info_decode(&level_info, recording->coded_level_info)) {
        return false;
    }
    map_free(&recording->level_info.map);
    recording->level_info = level_info;
    recording->loaded_level_info = index;
    recording->level_generation++;
    return true;
}

static bool start_next_index_entry(RecordingReader *recording)
{
    while (recording->next_index_entry < recording->index_entry_count) {
        ChunkIndex *index_entry = &recording->index[recording->next_index_entry++];
        Bytes body;
        if (!index_entry->is_bad && load_level_info(recording, index_entry->level_info) &&
            chunk_unpack(&recording->ticks_buffer, &index_entry->chunk, &body)) {
            recording->ticks = wire_reader(body);
            recording->ticks_left = index_entry->chunk.tick_count;
            tick_state_clear(&recording->recorded, map_sheep_count(&recording->level_info.map));
            return true;
        }
        give_up_on(recording, index_entry, index_entry->chunk.tick_count);
    }
    return false;
}

bool recording_reader_next(RecordingReader *recording)
{
    while (recording->ticks_left > 0 || start_next_index_entry(recording)) {
        ChunkIndex *index_entry = &recording->index[recording->next_index_entry - 1];
        wire_bytes(&recording->ticks, &recording->messages);
        tick_state_read(&recording->ticks, &recording->recorded);
        if (!recording->ticks.failed) {
            recording->tick = end_of(index_entry) - recording->ticks_left--;
            recording->is_keyframe = recording->tick == index_entry->chunk.first_tick;
            return true;
        }
        give_up_on(recording, index_entry, recording->ticks_left);
        recording->ticks_left = 0;
    }
    recording->tick = -1;
    return false;
}

void recording_reader_seek(RecordingReader *recording, Tick tick)
{
    int low = 0;
    for (int high = recording->index_entry_count; low < high;) {
        const int middle = (low + high) / 2;
        if (end_of(&recording->index[middle]) <= tick) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    recording->next_index_entry = low;
    recording->ticks_left = 0;
    recording->tick = -1;
}

bool recording_reader_check(const RecordingReader *recording, Error *error)
{
    const int64_t saved = recording->tick_count;
    return recording->damaged_chunks == 0 ||
           FAIL(error, "%s is damaged at byte %zu%s; %" PRId64 " ticks (%.1f s) were saved",
                recording->name, recording->first_damage,
                recording->damaged_chunks > 1 ? " and after" : "", saved,
                (double)saved / TICK_RATE);
}
