#include "service/recorder.h"

#include <pthread.h>

#include "base/log.h"
#include "base/memory.h"
#include "recording/writer.h"

enum {
    MAX_RELIABLE = 40 << 10,     /* holds every player, score and kept line of chat */
    MAX_QUEUED_SHEEP = 12 << 20, /* at 20 bytes each */
    MAX_QUEUED_TICKS = 10 * TICK_RATE,
    MAX_SHEEP_A_CHUNK = MAP_MAX_SHEEP, /* added up over its ticks */
};

static const Seconds longest_chunk = 1; /* all that a crash can lose */

/* One tick, copied out for the thread. */
typedef struct QueuedTick {
    struct QueuedTick *next;
    Tick tick;
    bool starts_chunk;
    Bytes level_info; /* a copy, when it has changed */
    Wire messages;
    uint8_t reliable_bytes[MAX_RELIABLE];
    ExcavatorEntity excavators[EXCAVATOR_MAX];
    int flock_size, count, capacity;
    float *numbers; /* x, y, vx and vy, each `count` long */
    int32_t *ids;
} QueuedTick;

struct Recorder {
    /* The game's side. */
    int chunk_ticks; /* 0 if the next tick starts a block */
    Seconds chunk_started_at;
    ReliableCursor cursor;
    bool has_warned;

    /* The thread's side. */
    RecordingWriter *writer;
    RecordedTick recorded;

    pthread_t thread;
    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t has_work;
    QueuedTick *first, *last, *spares;
    int queued;
    bool ends_chunk; /* after the last take */
    bool is_closing, has_failed;
};

static void write_queued_tick(Recorder *recorder, QueuedTick *queued_tick)
{
    if (queued_tick->level_info.start) {
        recording_writer_put_level_info(recorder->writer, queued_tick->level_info);
        free((void *)queued_tick->level_info.start);
    }
    if (queued_tick->starts_chunk) {
        recording_writer_end_chunk(recorder->writer);
    }
    RecordedTick *recorded = &recorder->recorded;
    tick_state_clear(recorded, queued_tick->flock_size);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorEntity *entity = &queued_tick->excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            tick_state_put_excavator(recorded, id, &entity->excavator, entity->tribe);
        }
    }
    const int count = queued_tick->count;
    for (int slot = 0; slot < count; slot++) {
        const float *x = queued_tick->numbers + slot;
        tick_state_put_sheep(recorded, queued_tick->ids[slot], (Vec2){x[0], x[count]},
                             (Vec2){x[2 * count], x[3 * count]});
    }
    recording_writer_put_tick(recorder->writer, queued_tick->tick,
                              wire_written(&queued_tick->messages), recorded);
}

static void *write_queue(void *context)
{
    Recorder *recorder = context;
    pthread_mutex_lock(&recorder->mutex);
    while (recorder->first || !recorder->is_closing) {
        QueuedTick *queued_tick = recorder->first;
        if (!queued_tick && !recorder->ends_chunk) {
            pthread_cond_wait(&recorder->has_work, &recorder->mutex);
            continue;
        }
        recorder->first = queued_tick ? queued_tick->next : NULL;
        recorder->ends_chunk &= queued_tick != NULL;
        pthread_mutex_unlock(&recorder->mutex);
        if (queued_tick) {
            write_queued_tick(recorder, queued_tick);
        } else {
            recording_writer_end_chunk(recorder->writer);
        }
        pthread_mutex_lock(&recorder->mutex);
        recorder->has_failed = recording_writer_has_failed(recorder->writer);
        if (queued_tick) {
            queued_tick->next = recorder->spares;
            recorder->spares = queued_tick;
            recorder->queued--;
        }
    }
    pthread_mutex_unlock(&recorder->mutex);
    return NULL;
}

Recorder *recorder_create(const char *path, Error *error)
{
    RecordingWriter *writer = recording_writer_create(path, error);
    if (!writer) {
        return NULL;
    }
    Recorder *recorder = NEW(Recorder, 1);
    recorder->writer = writer;
    pthread_mutex_init(&recorder->mutex, NULL);
    pthread_cond_init(&recorder->has_work, NULL);
    const int failure = pthread_create(&recorder->thread, NULL, write_queue, recorder);
    if (failure != 0) {
        error_format(error, "cannot start a thread to record with: %s", strerror(failure));
        recording_writer_close(writer);
        free(recorder);
        return NULL;
    }
    return recorder;
}

static void raise_flag(Recorder *recorder, bool *flag)
{
    pthread_mutex_lock(&recorder->mutex);
    *flag = true;
    pthread_cond_signal(&recorder->has_work);
    pthread_mutex_unlock(&recorder->mutex);
}

void recorder_destroy(Recorder *recorder)
{
    if (!recorder) {
        return;
    }
    raise_flag(recorder, &recorder->is_closing);
    pthread_join(recorder->thread, NULL);
    recording_writer_close(recorder->writer);
    for (QueuedTick *queued_tick; (queued_tick = recorder->spares);) {
        recorder->spares = queued_tick->next;
        free(queued_tick->numbers);
        free(queued_tick->ids);
        free(queued_tick);
    }
    tick_state_free(&recorder->recorded);
    pthread_cond_destroy(&recorder->has_work);
    pthread_mutex_destroy(&recorder->mutex);
    free(recorder);
}

void recorder_flush(Recorder *recorder)
{
    if (recorder->chunk_ticks > 0) {
        recorder->chunk_ticks = 0;
        raise_flag(recorder, &recorder->ends_chunk);
    }
}

bool recorder_is_running(Recorder *recorder)
{
    pthread_mutex_lock(&recorder->mutex);
    const bool has_failed = recorder->has_failed;
    pthread_mutex_unlock(&recorder->mutex);
    return !has_failed;
}

/* NULL if the queue is full. */
static QueuedTick *find_spare(Recorder *recorder, int flock_size)
{
    QueuedTick *queued_tick = NULL;
    pthread_mutex_lock(&recorder->mutex);
    if (recorder->queued < min_int(MAX_QUEUED_TICKS, MAX_QUEUED_SHEEP / max_int(flock_size, 1))) {
        queued_tick = recorder->spares ? recorder->spares : NEW(QueuedTick, 1);
        recorder->spares = queued_tick->next;
    }
    pthread_mutex_unlock(&recorder->mutex);
    return queued_tick;
}

static void copy_game(QueuedTick *queued_tick, const Game *game)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const float *const arrays[] = {sheep->x, sheep->y, sheep->vx, sheep->vy};
    queued_tick->tick = game->tick;
    queued_tick->flock_size = game->flock->def.capacity;
    queued_tick->count = game->flock->count;
    if (queued_tick->count >= queued_tick->capacity) {
        queued_tick->capacity = queued_tick->count + 1;
        free(queued_tick->numbers);
        free(queued_tick->ids);
        queued_tick->numbers = NEW(float, COUNT_OF(arrays) * queued_tick->capacity);
        queued_tick->ids = NEW(int32_t, queued_tick->capacity);
    }
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        memcpy(queued_tick->numbers + i * queued_tick->count, arrays[i],
               (size_t)queued_tick->count * sizeof(float));
    }
    memcpy(queued_tick->ids, sheep->id, (size_t)queued_tick->count * sizeof *queued_tick->ids);
    memcpy(queued_tick->excavators, game->entities.excavators, sizeof queued_tick->excavators);
}

static void copy_reliable(Recorder *recorder, QueuedTick *queued_tick,
                          const ReliableState *reliable)
{
    ReliableCursor *cursor = &recorder->cursor;
    queued_tick->level_info = (Bytes){0};
    if (cursor->level_serial != reliable->level_serial) {
        const Bytes level_info = reliable->level_info;
        queued_tick->level_info.start =
            memcpy(NEW(uint8_t, level_info.size), level_info.start, level_info.size);
        queued_tick->level_info.size = level_info.size;
        recorder->chunk_ticks = 0;
    }
    queued_tick->starts_chunk = recorder->chunk_ticks == 0;
    if (queued_tick->starts_chunk) {
        *cursor = (ReliableCursor){.level_serial = reliable->level_serial,
                                   .level_info_sent = reliable->level_info.size,
                                   .chat_count = cursor->chat_count};
    }
    queued_tick->messages =
        wire_writer(queued_tick->reliable_bytes, sizeof queued_tick->reliable_bytes);
    reliable_state_write(reliable, cursor, &queued_tick->messages);
}

static void enqueue(Recorder *recorder, QueuedTick *queued_tick)
{
    queued_tick->next = NULL;
    pthread_mutex_lock(&recorder->mutex);
    *(recorder->first ? &recorder->last->next : &recorder->first) = queued_tick;
    recorder->last = queued_tick;
    recorder->queued++;
    recorder->ends_chunk = false; /* any block that was to end does so before this take */
    pthread_cond_signal(&recorder->has_work);
    pthread_mutex_unlock(&recorder->mutex);
}

void recorder_add_tick(Recorder *recorder, const Game *game, const ReliableState *reliable,
                       Seconds now)
{
    if (!recorder_is_running(recorder)) {
        return;
    }
    const int flock_size = game->flock->def.capacity;
    QueuedTick *queued_tick = find_spare(recorder, flock_size);
    if (!queued_tick) {
        if (!recorder->has_warned) {
            recorder->has_warned = true;
            log_warning("the recording cannot keep up with the game, and will have gaps");
        }
        recorder_flush(recorder);
        return;
    }
    copy_reliable(recorder, queued_tick, reliable);
    copy_game(queued_tick, game);
    enqueue(recorder, queued_tick);

    if (recorder->chunk_ticks++ == 0) {
        recorder->chunk_started_at = now;
    }
    if (recorder->chunk_ticks == TICK_RATE || now - recorder->chunk_started_at >= longest_chunk ||
        (recorder->chunk_ticks + 1) * flock_size > MAX_SHEEP_A_CHUNK) {
        recorder_flush(recorder);
    }
}
