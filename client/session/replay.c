#include "session/replay.h"

#include <string.h>

#include "base/memory.h"

static void apply_messages(Replay *replay)
{
    const RecordingReader *reader = replay->recording;
    const Seconds now = (double)reader->position / TICK_RATE;
    if (reader->is_keyframe) {
        game_state_restart(&replay->game_state);
    }
    Message message;
    if (replay->level_generation != reader->level_generation) {
        replay->level_generation = reader->level_generation;
        const Bytes level_info = reader->coded_level_info;
        message = (Message){MESSAGE_LEVEL_INFO_CHUNK,
                            .level_chunk = {1, (int)level_info.size, 0, level_info}};
        game_state_apply(&replay->game_state, &message, now);
    }
    for (Wire messages = wire_reader(reader->messages); message_read(&messages, &message);) {
        if (message.kind != MESSAGE_LEVEL_INFO_CHUNK) {
            game_state_apply(&replay->game_state, &message, now);
        }
    }
}

static bool advance(Replay *replay)
{
    RecordingReader *reader = replay->recording;
    const Tick before = reader->tick;
    const uint16_t round = replay->game_state.round.number;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        replay->has_previous[id] = before >= 0 && reader->recorded.has_excavator[id];
        if (replay->has_previous[id]) {
            replay->previous[id] = tick_state_excavator(&reader->recorded, id);
        }
    }
    if (!recording_reader_next(reader)) {
        return false;
    }
    apply_messages(replay);
    if (reader->tick != before + 1 || replay->game_state.round.number != round) {
        memset(replay->has_previous, 0, sizeof replay->has_previous);
    }
    return true;
}

/* Goes to the first tick at or after this position. */
static bool seek(Replay *replay, int64_t position)
{
    RecordingReader *reader = replay->recording;
    if (reader->tick < 0 || position < replay->target || position > reader->position + TICK_RATE) {
        recording_reader_seek(reader, position);
        replay->game_state.chat_count = 0;
    }
    replay->target = position;
    while (reader->tick < 0 || reader->position < position) {
        if (!advance(replay)) {
            return false;
        }
    }
    return true;
}

/* `back` is the fraction of a tick by which the view precedes the recorded tick. */
static void sample_sheep(WorldView *view, const RecordedTick *recorded, const Map *map, float back)
{
    RESERVE(view->sheep, view->sheep_capacity, recorded->sheep_count + 1);
    view->sheep_count = 0;
    for (int id = 0; id < recorded->sheep_count; id++) {
        if (recorded->has_sheep[id]) {
            const Vec2 velocity = tick_state_sheep_velocity(recorded, id);
            view->sheep[view->sheep_count++] = (ViewSheep){
                id, map_sheep_tribe(map, id),
                vec2_mul_add(tick_state_sheep_position(recorded, id), -back * TICK_DT, velocity),
                velocity};
        }
    }
}

static void sample_excavators(Replay *replay, const RecordedTick *recorded, float back)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        replay->view.has_excavator[id] = recorded->has_excavator[id];
        if (!recorded->has_excavator[id]) {
            continue;
        }
        Excavator shown = tick_state_excavator(recorded, id);
        const Excavator previous = replay->has_previous[id] ? replay->previous[id] : shown;
        shown.position = vec2_mul_add(shown.position, -back * TICK_DT, shown.velocity);
        shown.heading += back * wrap_angle(previous.heading - shown.heading);
        shown.cab += back * wrap_angle(previous.cab - shown.cab);
        shown.boom += back * (previous.boom - shown.boom);
        replay->view.excavators[id] = shown;
    }
}

bool replay_show(Replay *replay, Seconds at)
{
    const RecordingReader *reader = replay->recording;
    const double position = fmin(fmax(at, 0) * TICK_RATE, (double)reader->end_position - 1);
    if (!seek(replay, (int64_t)ceil(position))) {
        return false;
    }
    const double ahead = fmin((double)reader->position - position, 1);
    const float back = (float)ahead;
    replay->view.time = (double)reader->tick - ahead;
    replay->view.round = replay->game_state.round.number;
    sample_sheep(&replay->view, &reader->recorded, &reader->level_info.map, back);
    sample_excavators(replay, &reader->recorded, back);
    return true;
}

/* A round never comes back, so two moments with the same one have no other between them. */
static uint32_t round_at(Replay *replay, Seconds at)
{
    replay_show(replay, at);
    return chunk_level_info_key(replay->recording->coded_level_info) + replay->view.round;
}

int replay_find_rounds(Replay *replay, Seconds *starts, int capacity)
{
    const uint32_t last = round_at(replay, replay->length);
    int count = 0;
    for (uint32_t round = round_at(replay, 0); round != last && count < capacity; count++) {
        Seconds low = count > 0 ? starts[count - 1] : 0;
        starts[count] = replay->length;
        while (starts[count] - low > 1) {
            const Seconds middle = (low + starts[count]) / 2;
            *(round_at(replay, middle) == round ? &low : &starts[count]) = middle;
        }
        round = round_at(replay, starts[count]);
    }
    replay_show(replay, 0);
    return count;
}

Replay *replay_create(RecordingReader *reader, Error *error)
{
    Replay *replay = NEW(Replay, 1);
    replay->recording = reader;
    replay->length = (double)(reader->end_position - 1) / TICK_RATE;
    if (!replay_show(replay, 0)) {
        if (recording_reader_check(reader, error)) {
            error_format(error, "%s holds no ticks to show", reader->name);
        }
        replay_close(replay);
        return NULL;
    }
    return replay;
}

Replay *replay_open(const char *path, Error *error)
{
    RecordingReader *reader = recording_reader_open(path, error);
    return reader ? replay_create(reader, error) : NULL;
}

void replay_close(Replay *replay)
{
    if (replay) {
        recording_reader_close(replay->recording);
        world_view_free(&replay->view);
        game_state_free(&replay->game_state);
        free(replay);
    }
}
