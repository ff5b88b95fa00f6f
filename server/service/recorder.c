#include "service/recorder.h"

#include <pthread.h>

#include "base/log.h"
#include "base/memory.h"
#include "recording/writer.h"

enum {
    MOST_NEWS = 40 << 10,         /* holds every player, score and kept line of chat */
    MOST_QUEUED_SHEEP = 12 << 20, /* at 20 bytes each */
    MOST_QUEUED_TICKS = 10 * TICK_RATE,
    MOST_SHEEP_A_BLOCK = MAP_MAX_SHEEP, /* added up over its ticks */
};

static const Seconds longest_block = 1; /* all that a crash can lose */

/* One tick, copied out for the thread. */
typedef struct Take {
    struct Take *next;
    Tick tick;
    bool starts_block;
    Bytes setting; /* a copy, when it has changed */
    Wire news;
    uint8_t news_bytes[MOST_NEWS];
    Machine machines[EXCAVATOR_MAX];
    int flock_size, count, capacity;
    float *numbers; /* x, y, vx and vy, each `count` long */
    int32_t *ids;
} Take;

struct Recorder {
    /* The game's side. */
    int block_ticks; /* 0 if the next tick starts a block */
    Seconds block_started_at;
    Bookmark bookmark;
    bool has_warned;

    /* The thread's side. */
    Tape *tape;
    Still still;

    pthread_t thread;
    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t has_work;
    Take *first, *last, *spares;
    int queued;
    bool ends_block; /* after the last take */
    bool is_closing, has_failed;
};

static void write_take(Recorder *recorder, Take *take)
{
    if (take->setting.start) {
        tape_put_setting(recorder->tape, take->setting);
        free((void *)take->setting.start);
    }
    if (take->starts_block) {
        tape_end_block(recorder->tape);
    }
    Still *still = &recorder->still;
    still_clear(still, take->flock_size);
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const Machine *machine = &take->machines[id];
        if (machine->driver != DRIVER_ABSENT) {
            still_put_machine(still, id, &machine->excavator, machine->tribe);
        }
    }
    const int count = take->count;
    for (int slot = 0; slot < count; slot++) {
        const float *x = take->numbers + slot;
        still_put_sheep(still, take->ids[slot], (Vec2){x[0], x[count]},
                        (Vec2){x[2 * count], x[3 * count]});
    }
    tape_put_tick(recorder->tape, take->tick, wire_written(&take->news), still);
}

static void *write_takes(void *context)
{
    Recorder *recorder = context;
    pthread_mutex_lock(&recorder->mutex);
    while (recorder->first || !recorder->is_closing) {
        Take *take = recorder->first;
        if (!take && !recorder->ends_block) {
            pthread_cond_wait(&recorder->has_work, &recorder->mutex);
            continue;
        }
        recorder->first = take ? take->next : NULL;
        recorder->ends_block &= take != NULL;
        pthread_mutex_unlock(&recorder->mutex);
        if (take) {
            write_take(recorder, take);
        } else {
            tape_end_block(recorder->tape);
        }
        pthread_mutex_lock(&recorder->mutex);
        recorder->has_failed = tape_has_failed(recorder->tape);
        if (take) {
            take->next = recorder->spares;
            recorder->spares = take;
            recorder->queued--;
        }
    }
    pthread_mutex_unlock(&recorder->mutex);
    return NULL;
}

Recorder *recorder_create(const char *path, Error *error)
{
    Tape *tape = tape_create(path, error);
    if (!tape) {
        return NULL;
    }
    Recorder *recorder = NEW(Recorder, 1);
    recorder->tape = tape;
    pthread_mutex_init(&recorder->mutex, NULL);
    pthread_cond_init(&recorder->has_work, NULL);
    const int failure = pthread_create(&recorder->thread, NULL, write_takes, recorder);
    if (failure != 0) {
        error_format(error, "cannot start a thread to record with: %s", strerror(failure));
        tape_close(tape);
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
    tape_close(recorder->tape);
    for (Take *take; (take = recorder->spares);) {
        recorder->spares = take->next;
        free(take->numbers);
        free(take->ids);
        free(take);
    }
    still_free(&recorder->still);
    pthread_cond_destroy(&recorder->has_work);
    pthread_mutex_destroy(&recorder->mutex);
    free(recorder);
}

void recorder_rest(Recorder *recorder)
{
    if (recorder->block_ticks > 0) {
        recorder->block_ticks = 0;
        raise_flag(recorder, &recorder->ends_block);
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
static Take *find_spare(Recorder *recorder, int flock_size)
{
    Take *take = NULL;
    pthread_mutex_lock(&recorder->mutex);
    if (recorder->queued < min_int(MOST_QUEUED_TICKS, MOST_QUEUED_SHEEP / max_int(flock_size, 1))) {
        take = recorder->spares ? recorder->spares : NEW(Take, 1);
        recorder->spares = take->next;
    }
    pthread_mutex_unlock(&recorder->mutex);
    return take;
}

static void copy_game(Take *take, const Game *game)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const float *const arrays[] = {sheep->x, sheep->y, sheep->vx, sheep->vy};
    take->tick = game->tick;
    take->flock_size = game->flock_def.capacity;
    take->count = game->flock->count;
    if (take->count >= take->capacity) {
        take->capacity = take->count + 1;
        free(take->numbers);
        free(take->ids);
        take->numbers = NEW(float, COUNT_OF(arrays) * take->capacity);
        take->ids = NEW(int32_t, take->capacity);
    }
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        memcpy(take->numbers + i * take->count, arrays[i], (size_t)take->count * sizeof(float));
    }
    memcpy(take->ids, sheep->id, (size_t)take->count * sizeof *take->ids);
    memcpy(take->machines, game->fleet.machines, sizeof take->machines);
}

static void copy_news(Recorder *recorder, Take *take, const Bulletin *bulletin)
{
    Bookmark *bookmark = &recorder->bookmark;
    take->setting = (Bytes){0};
    if (bookmark->setting_serial != bulletin->setting_serial) {
        const Bytes setting = bulletin->setting;
        take->setting.start = memcpy(NEW(uint8_t, setting.size), setting.start, setting.size);
        take->setting.size = setting.size;
        recorder->block_ticks = 0;
    }
    take->starts_block = recorder->block_ticks == 0;
    if (take->starts_block) {
        *bookmark = (Bookmark){.setting_serial = bulletin->setting_serial,
                               .setting_sent = bulletin->setting.size,
                               .chat_count = bookmark->chat_count};
    }
    take->news = wire_writer(take->news_bytes, sizeof take->news_bytes);
    bulletin_write(bulletin, bookmark, &take->news);
}

static void enqueue(Recorder *recorder, Take *take)
{
    take->next = NULL;
    pthread_mutex_lock(&recorder->mutex);
    *(recorder->first ? &recorder->last->next : &recorder->first) = take;
    recorder->last = take;
    recorder->queued++;
    recorder->ends_block = false; /* any block that was to end does so before this take */
    pthread_cond_signal(&recorder->has_work);
    pthread_mutex_unlock(&recorder->mutex);
}

void recorder_take(Recorder *recorder, const Game *game, const Bulletin *bulletin, Seconds now)
{
    if (!recorder_is_running(recorder)) {
        return;
    }
    const int flock_size = game->flock_def.capacity;
    Take *take = find_spare(recorder, flock_size);
    if (!take) {
        if (!recorder->has_warned) {
            recorder->has_warned = true;
            log_warning("the recording cannot keep up with the game, and will have gaps");
        }
        recorder_rest(recorder);
        return;
    }
    copy_news(recorder, take, bulletin);
    copy_game(take, game);
    enqueue(recorder, take);

    if (recorder->block_ticks++ == 0) {
        recorder->block_started_at = now;
    }
    if (recorder->block_ticks == TICK_RATE || now - recorder->block_started_at >= longest_block ||
        (recorder->block_ticks + 1) * flock_size > MOST_SHEEP_A_BLOCK) {
        recorder_rest(recorder);
    }
}
