#include "session/replay.h"

#include <string.h>

#include "base/memory.h"

static void take_game_state(Replay *replay)
{
    const RecordingReader *recording = replay->recording;
    const Seconds now = (double)(recording->tick - recording->first_tick) / TICK_RATE;
    if (recording->is_keyframe) {
        game_state_restart(&replay->game_state);
    }
    Message message;
    if (replay->level_generation != recording->level_generation) {
        replay->level_generation = recording->level_generation;
        const Bytes level_info = recording->coded_level_info;
        message =
            (Message){MESSAGE_LEVEL_INFO_CHUNK, .part = {1, (int)level_info.size, 0, level_info}};
        game_state_apply(&replay->game_state, &message, now);
    }
    for (Wire messages = wire_reader(recording->messages); message_read(&messages, &message);) {
        if (message.kind != MESSAGE_LEVEL_INFO_CHUNK) {
            game_state_apply(&replay->game_state, &message, now);
        }
    }
}

static bool advance(Replay *replay)
{
    RecordingReader *recording = replay->recording;
    const Tick before = recording->tick;
    const uint16_t round = replay->game_state.round.number;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        replay->has_earlier[id] = before >= 0 && recording->recorded.has_excavator[id];
        if (replay->has_earlier[id]) {
            replay->earlier[id] = tick_state_excavator(&recording->recorded, id);
        }
    }
    if (!recording_reader_next(recording)) {
        return false;
    }
    take_game_state(replay);
    if (recording->tick != before + 1 || replay->game_state.round.number != round) {
        memset(replay->has_earlier, 0, sizeof replay->has_earlier);
    }
    return true;
}

/* Goes to the first tick at or after this one. */
static bool reach(Replay *replay, Tick tick)
{
    RecordingReader *recording = replay->recording;
    if (recording->tick < 0 || tick < replay->reached_for || tick > recording->tick + TICK_RATE) {
        recording_reader_seek(recording, tick);
        replay->game_state.chat_count = 0;
    }
    replay->reached_for = tick;
    while (recording->tick < tick) {
        if (!advance(replay)) {
            return false;
        }
    }
    return true;
}

/* `back` is the share of a tick by which the moment comes before the still. */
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
        const Excavator earlier = replay->has_earlier[id] ? replay->earlier[id] : shown;
        shown.position = vec2_mul_add(shown.position, -back * TICK_DT, shown.velocity);
        shown.heading += back * wrap_angle(earlier.heading - shown.heading);
        shown.cab += back * wrap_angle(earlier.cab - shown.cab);
        shown.boom += back * (earlier.boom - shown.boom);
        replay->view.excavators[id] = shown;
    }
}

bool replay_show(Replay *replay, Seconds at)
{
    const RecordingReader *recording = replay->recording;
    const TickTime time =
        fmin((double)recording->first_tick + fmax(at, 0) * TICK_RATE, (double)recording->last_tick);
    if (!reach(replay, (Tick)ceil(time))) {
        return false;
    }
    const float back = (float)fmin((double)recording->tick - time, 1);
    replay->view.time = time;
    replay->view.round = replay->game_state.round.number;
    sample_sheep(&replay->view, &recording->recorded, &recording->level_info.map, back);
    sample_excavators(replay, &recording->recorded, back);
    return true;
}

Replay *replay_create(RecordingReader *recording, Error *error)
{
    Replay *replay = NEW(Replay, 1);
    replay->recording = recording;
    replay->length = (double)(recording->last_tick - recording->first_tick) / TICK_RATE;
    if (!replay_show(replay, 0)) {
        if (recording_reader_check(recording, error)) {
            error_format(error, "%s holds no ticks to show", recording->name);
        }
        replay_close(replay);
        return NULL;
    }
    return replay;
}

Replay *replay_open(const char *path, Error *error)
{
    RecordingReader *recording = recording_reader_open(path, error);
    return recording ? replay_create(recording, error) : NULL;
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
