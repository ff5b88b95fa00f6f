#include "recorder/sync_recorder.h"

#include "base/memory.h"
#include "recorder/recorder.h"
#include "recording/writer.h"

struct SyncRecorder {
    RecordingWriter *writer;
    int chunk_ticks;
    ReliableState reliable;
    ReliableCursor cursor;
    RosterEntry roster[ROSTER_MAX]; /* gives the players their names */
    int roster_count;
    RecordedTick recorded;
    uint8_t messages[RECORDER_MAX_RELIABLE];
};

SyncRecorder *sync_recorder_create(const char *path, const Game *game, Error *error)
{
    RecordingWriter *writer = recording_writer_create(path, error);
    if (!writer) {
        return NULL;
    }
    SyncRecorder *recorder = NEW(SyncRecorder, 1);
    recorder->writer = writer;
    for (int id = 0; id < game->entities.end; id++) {
        if (game->entities.excavators[id].driver == DRIVER_PLAYER) {
            RosterEntry *entry = &recorder->roster[recorder->roster_count++];
            *entry = (RosterEntry){.excavator = id, .is_present = true};
            snprintf(entry->name, sizeof entry->name, "Driver %d", recorder->roster_count);
        }
    }
    reliable_state_set_level(&recorder->reliable, game);
    recording_writer_put_level_info(writer, recorder->reliable.level_info);
    sync_recorder_add_tick(recorder, game);
    return recorder;
}

static void put_sheep(void *recorded, const Body *body)
{
    if (body->is_sheep) {
        tick_state_put_sheep(recorded, body->id, body->position, body->velocity);
    }
}

bool sync_recorder_add_tick(SyncRecorder *recorder, const Game *game)
{
    ReliableState *reliable = &recorder->reliable;
    const int flock_size = game->flock->def.capacity;
    if (recorder->chunk_ticks == 0 || recorder_is_chunk_full(recorder->chunk_ticks, flock_size)) {
        recording_writer_end_chunk(recorder->writer);
        recorder->chunk_ticks = 0;
        recorder->cursor = (ReliableCursor){.level_serial = reliable->level_serial,
                                            .level_info_sent = reliable->level_info.size};
    }
    recorder->chunk_ticks++;
    reliable_state_update(reliable, game, recorder->roster, recorder->roster_count, (RoomState){0});
    Wire messages = wire_writer(recorder->messages, sizeof recorder->messages);
    reliable_state_write(reliable, &recorder->cursor, &messages);

    tick_state_clear(&recorder->recorded, flock_size);
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            tick_state_put_excavator(&recorder->recorded, id, &entity->excavator, entity->tribe);
        }
    }
    game_visit_bodies(game, put_sheep, &recorder->recorded);
    recording_writer_put_tick(recorder->writer, game->tick, wire_written(&messages),
                              &recorder->recorded);
    return !recording_writer_failure(recorder->writer);
}

bool sync_recorder_close(SyncRecorder *recorder, Error *error)
{
    const bool ok = recording_writer_close(recorder->writer, error);
    reliable_state_free(&recorder->reliable);
    tick_state_free(&recorder->recorded);
    free(recorder);
    return ok;
}
