#include "recorder/recorder.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "base/log.h"
#include "base/memory.h"
#include "os/file.h"
#include "recording/writer.h"

enum {
    MAX_QUEUED_BYTES = 240 << 20,      /* of a queue */
    MAX_QUEUED_TICKS = 10 * TICK_RATE, /* of a recorder, as is the next */
    MAX_SPARES = 4,
};

static const Seconds chunk_timeout = 1; /* the most that a crash can lose */

typedef struct QueuedExcavator {
    int id;
    Tribe tribe;
    Excavator excavator;
} QueuedExcavator;

typedef enum JobKind { JOB_TICK, JOB_END_CHUNK, JOB_CLOSE } JobKind;

/* Work for the thread. All from `tick` on is a copy of one tick, for JOB_TICK. */
typedef struct Job {
    struct Job *next;
    Recorder *recorder;
    JobKind kind;
    int bytes; /* as counted in the queue */

    Tick tick;
    bool starts_chunk;
    Bytes level_info; /* a copy, when it has changed */
    uint8_t *messages;
    int messages_size, messages_capacity;
    QueuedExcavator *excavators;
    int excavator_count, excavator_capacity;
    int flock_size, count, capacity;
    float *floats; /* x, y, vx and vy, each `count` long */
    int32_t *ids;
} Job;

struct RecorderQueue {
    char *pattern;
    pthread_t thread;
    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t has_work;
    Job *first, *last;
    int64_t bytes;
    bool is_closing;
};

struct Recorder {
    RecorderQueue *queue;
    RoomCode room; /* empty if the queue is its own */

    /* The game thread's. */
    int chunk_ticks; /* 0 if the next tick starts a chunk */
    Seconds chunk_started_at;
    ReliableCursor cursor;
    bool has_warned;
    uint8_t reliable_bytes[RECORDER_MAX_RELIABLE];

    /* The writer thread's. */
    RecordingWriter *writer; /* a room has none until its first tick */
    RecordedTick recorded;

    /* Guarded by the queue's mutex. */
    Job *spares;
    int spare_count, queued_ticks;

    atomic_bool has_failed;
};

/* "match.mrec" becomes "match-2.mrec", or the first such name that is free. */
static void find_free_name(char name[PATH_MAX], const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base + 1, '.');
    const char *ending = dot ? dot : base + strlen(base);
    int number = 2;
    while (snprintf(name, PATH_MAX, "%.*s-%d%s", (int)(ending - path), path, number++, ending) <
               PATH_MAX &&
           file_exists(name)) {
    }
}

static void fill_in(char path[PATH_MAX], const char *field, const char *value)
{
    for (char *mark; (mark = strstr(path, field));) {
        char rest[PATH_MAX];
        snprintf(rest, sizeof rest, "%s%s", value, mark + strlen(field));
        snprintf(mark, (size_t)(path + PATH_MAX - mark), "%s", rest);
    }
}

static bool open_file(Recorder *recorder, const char *pattern, Error *error)
{
    const time_t now = time(NULL);
    char stamp[32];
    strftime(stamp, sizeof stamp, "%Y%m%dT%H%M%SZ", gmtime_r(&now, &(struct tm){0}));
    char wanted[PATH_MAX];
    snprintf(wanted, sizeof wanted, "%s", pattern);
    fill_in(wanted, "{time}", stamp);
    fill_in(wanted, RECORDER_ROOM_FIELD, *recorder->room.text ? recorder->room.text : "server");
    char path[PATH_MAX];
    memcpy(path, wanted, sizeof wanted);
    if (file_is_regular(wanted)) {
        log_warning("%s already exists, and is never overwritten", wanted);
        find_free_name(path, wanted);
    }
    if ((recorder->writer = recording_writer_create(path, error))) {
        log_info("recording to %s", path);
    }
    return recorder->writer != NULL;
}

static void write_tick(Recorder *recorder, const Job *job)
{
    if (job->level_info.start) {
        recording_writer_put_level_info(recorder->writer, job->level_info);
    }
    if (job->starts_chunk) {
        recording_writer_end_chunk(recorder->writer);
    }
    RecordedTick *recorded = &recorder->recorded;
    tick_state_clear(recorded, job->flock_size);
    for (int i = 0; i < job->excavator_count; i++) {
        const QueuedExcavator *it = &job->excavators[i];
        tick_state_put_excavator(recorded, it->id, &it->excavator, it->tribe);
    }
    const int count = job->count;
    for (int slot = 0; slot < count; slot++) {
        const float *x = job->floats + slot;
        tick_state_put_sheep(recorded, job->ids[slot], (Vec2){x[0], x[count]},
                             (Vec2){x[2 * count], x[3 * count]});
    }
    recording_writer_put_tick(recorder->writer, job->tick,
                              (Bytes){job->messages, (size_t)job->messages_size}, recorded);
}

static void do_job(Recorder *recorder, Job *job)
{
    Error error;
    log_set_room(*recorder->room.text ? recorder->room.text : NULL);
    if (job->kind == JOB_TICK && !recorder->writer && !recorder->has_failed &&
        !open_file(recorder, recorder->queue->pattern, &error)) {
        log_error("%s; the game goes on", error.text);
        recorder->has_failed = true;
    }
    const Error *failure = NULL;
    if (recorder->writer && job->kind == JOB_CLOSE) {
        failure = recording_writer_close(recorder->writer, &error) ? NULL : &error;
    } else if (recorder->writer) {
        if (job->kind == JOB_TICK) {
            write_tick(recorder, job);
        } else {
            recording_writer_end_chunk(recorder->writer);
        }
        failure = recording_writer_failure(recorder->writer);
    }
    if (failure && !recorder->has_failed) {
        log_error("the recording has stopped, and the game goes on: %s", failure->text);
        recorder->has_failed = true;
    }
    log_set_room(NULL);
    free((void *)job->level_info.start);
    job->level_info = (Bytes){0};
}

/* Keeps a finished job as a spare. After JOB_CLOSE it frees them all, and the recorder. */
static void retire_job(Recorder *recorder, Job *job)
{
    const bool is_last = job->kind == JOB_CLOSE;
    recorder->queue->bytes -= job->bytes;
    recorder->queued_ticks -= job->kind == JOB_TICK;
    job->next = recorder->spares;
    recorder->spares = job;
    for (recorder->spare_count++; recorder->spare_count > (is_last ? 0 : MAX_SPARES);
         recorder->spare_count--) {
        job = recorder->spares;
        recorder->spares = job->next;
        free(job->messages);
        free(job->excavators);
        free(job->floats);
        free(job->ids);
        free(job);
    }
    if (is_last) {
        tick_state_free(&recorder->recorded);
        free(recorder);
    }
}

static void *work_through(void *context)
{
    RecorderQueue *queue = context;
    pthread_mutex_lock(&queue->mutex);
    while (queue->first || !queue->is_closing) {
        Job *job = queue->first;
        if (!job) {
            pthread_cond_wait(&queue->has_work, &queue->mutex);
            continue;
        }
        queue->first = job->next;
        pthread_mutex_unlock(&queue->mutex);
        do_job(job->recorder, job);
        pthread_mutex_lock(&queue->mutex);
        retire_job(job->recorder, job);
    }
    pthread_mutex_unlock(&queue->mutex);
    return NULL;
}

RecorderQueue *recorder_queue_create(const char *pattern, Error *error)
{
    RecorderQueue *queue = NEW(RecorderQueue, 1);
    pthread_mutex_init(&queue->mutex, NULL);
    pthread_cond_init(&queue->has_work, NULL);
    const int failure = pthread_create(&queue->thread, NULL, work_through, queue);
    if (failure != 0) {
        error_format(error, "cannot start the recording thread: %s", strerror(failure));
        free(queue);
        return NULL;
    }
    queue->pattern = memory_copy_text(pattern);
    return queue;
}

void recorder_queue_destroy(RecorderQueue *queue)
{
    if (!queue) {
        return;
    }
    pthread_mutex_lock(&queue->mutex);
    queue->is_closing = true;
    pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->mutex);
    pthread_join(queue->thread, NULL);
    pthread_cond_destroy(&queue->has_work);
    pthread_mutex_destroy(&queue->mutex);
    free(queue->pattern);
    free(queue);
}

/* NULL for a tick, if the queue is full. */
static Job *take_job(Recorder *recorder, JobKind kind)
{
    RecorderQueue *queue = recorder->queue;
    Job *job = NULL;
    pthread_mutex_lock(&queue->mutex);
    if (kind != JOB_TICK ||
        (recorder->queued_ticks < MAX_QUEUED_TICKS && queue->bytes < MAX_QUEUED_BYTES)) {
        recorder->spare_count -= recorder->spares != NULL;
        job = recorder->spares ? recorder->spares : NEW(Job, 1);
        recorder->spares = job->next;
        job->next = NULL;
        job->recorder = recorder;
        job->kind = kind;
    }
    pthread_mutex_unlock(&queue->mutex);
    return job;
}

static void enqueue(Job *job)
{
    RecorderQueue *queue = job->recorder->queue;
    job->bytes = (int)sizeof *job + job->messages_capacity +
                 job->excavator_capacity * (int)sizeof *job->excavators +
                 job->capacity * (int)(4 * sizeof *job->floats + sizeof *job->ids);
    pthread_mutex_lock(&queue->mutex);
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
    queue->bytes += job->bytes;
    job->recorder->queued_ticks += job->kind == JOB_TICK;
    pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->mutex);
}

Recorder *recorder_create_for_room(RecorderQueue *queue, RoomCode room)
{
    Recorder *recorder = NEW(Recorder, 1);
    recorder->queue = queue;
    recorder->room = room;
    return recorder;
}

Recorder *recorder_create(const char *pattern, Error *error)
{
    RecorderQueue *queue = recorder_queue_create(pattern, error);
    Recorder *recorder = queue ? recorder_create_for_room(queue, (RoomCode){""}) : NULL;
    if (recorder && !open_file(recorder, pattern, error)) {
        recorder_destroy(recorder);
        return NULL;
    }
    return recorder;
}

void recorder_destroy(Recorder *recorder)
{
    if (recorder) {
        RecorderQueue *own_queue = *recorder->room.text ? NULL : recorder->queue;
        enqueue(take_job(recorder, JOB_CLOSE));
        recorder_queue_destroy(own_queue);
    }
}

void recorder_flush(Recorder *recorder)
{
    if (recorder->chunk_ticks > 0) {
        recorder->chunk_ticks = 0;
        enqueue(take_job(recorder, JOB_END_CHUNK));
    }
}

bool recorder_is_running(Recorder *recorder)
{
    return !recorder->has_failed;
}

static void copy_game(Job *job, const Game *game)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const float *const arrays[] = {sheep->x, sheep->y, sheep->vx, sheep->vy};
    job->tick = game->tick;
    job->flock_size = game->flock->def.capacity;
    job->count = game->flock->count;
    if (job->count >= job->capacity) {
        job->capacity = job->count + 1;
        free(job->floats);
        free(job->ids);
        job->floats = NEW(float, COUNT_OF(arrays) * job->capacity);
        job->ids = NEW(int32_t, job->capacity);
    }
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        memcpy(job->floats + i * job->count, arrays[i], (size_t)job->count * sizeof(float));
    }
    memcpy(job->ids, sheep->id, (size_t)job->count * sizeof *job->ids);
    job->excavator_count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            RESERVE(job->excavators, job->excavator_capacity, job->excavator_count + 1);
            job->excavators[job->excavator_count++] =
                (QueuedExcavator){id, entity->tribe, entity->excavator};
        }
    }
}

static void copy_reliable(Recorder *recorder, Job *job, const ReliableState *reliable)
{
    ReliableCursor *cursor = &recorder->cursor;
    if (cursor->level_serial != reliable->level_serial) {
        const Bytes level_info = reliable->level_info;
        job->level_info.start =
            memcpy(NEW(uint8_t, level_info.size), level_info.start, level_info.size);
        job->level_info.size = level_info.size;
        recorder->chunk_ticks = 0;
    }
    job->starts_chunk = recorder->chunk_ticks == 0;
    if (job->starts_chunk) {
        *cursor = (ReliableCursor){.level_serial = reliable->level_serial,
                                   .level_info_sent = reliable->level_info.size,
                                   .chat_count = cursor->chat_count};
    }
    Wire messages = wire_writer(recorder->reliable_bytes, sizeof recorder->reliable_bytes);
    reliable_state_write(reliable, cursor, &messages);
    job->messages_size = (int)messages.at;
    RESERVE(job->messages, job->messages_capacity, job->messages_size);
    memcpy(job->messages, recorder->reliable_bytes, messages.at);
}

void recorder_add_tick(Recorder *recorder, const Game *game, const ReliableState *reliable,
                       Seconds now)
{
    if (game->round.play_state != PLAY_ON || !recorder_is_running(recorder)) {
        recorder_flush(recorder);
        return;
    }
    const int flock_size = game->flock->def.capacity;
    Job *job = take_job(recorder, JOB_TICK);
    if (!job) {
        if (!recorder->has_warned) {
            recorder->has_warned = true;
            log_warning("the recording cannot keep up with the game, and will have gaps");
        }
        recorder_flush(recorder);
        return;
    }
    copy_reliable(recorder, job, reliable);
    copy_game(job, game);
    enqueue(job);

    if (recorder->chunk_ticks++ == 0) {
        recorder->chunk_started_at = now;
    }
    if (recorder_is_chunk_full(recorder->chunk_ticks, flock_size) ||
        now - recorder->chunk_started_at >= chunk_timeout) {
        recorder_flush(recorder);
    }
}
