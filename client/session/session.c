#include "session/session.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"

enum { MAX_PACKETS_PER_FRAME = 2048 };

static const Seconds stats_period = 2;
static const Seconds live_timeout = 1.5;
static const Seconds speed_smoothing_time = 1.5;

Session *session_create(const ConnectionDef *def, Seconds now)
{
    Session *session = NEW(Session, 1);
    session->net_stats.game_speed = 1;
    connection_start(&session->connection, def, now);
    transport_flush(def->transport, now);
    return session;
}

void session_destroy(Session *session)
{
    if (session) {
        game_state_free(&session->game_state);
        snapshot_buffer_free(&session->snapshot_buffer);
        free(session);
    }
}

static int slot_id(const Session *session)
{
    return session->connection.welcome.drives ? session->connection.welcome.excavator : -1;
}

int session_own_id(const Session *session)
{
    return session->prediction.has_state ? slot_id(session) : -1;
}

static void reset_world(Session *session)
{
    snapshot_buffer_free(&session->snapshot_buffer);
    session->interp_clock = (InterpClock){0};
    session->prediction.has_state = false;
    session->stats_at = 0;
}

/* A new connection has no baselines. With a new player slot, the server may be new too. */
static void handle_welcome(Session *session)
{
    session->welcomes = session->connection.welcomes;
    session->received = 0;
    session->snapshot_buffer.has_ack[0] = session->snapshot_buffer.has_ack[1] = false;
    game_state_restart(&session->game_state);
    if (!session->connection.is_same_slot) {
        reset_world(session);
    }
}

/* Every excavator near enough to hit is in one of the last two snapshots. */
static void gather_colliders(Session *session, Tick newest)
{
    Colliders *colliders = &session->colliders;
    colliders->other_count = 0;
    for (Tick tick = newest - 1; tick <= newest; tick++) {
        const Snapshot *snapshot = snapshot_buffer_find(&session->snapshot_buffer, tick);
        for (int i = 0; snapshot && i < snapshot->excavator_count; i++) {
            const SnapshotExcavator *other = &snapshot->excavators[i];
            if (other->id != slot_id(session) && colliders->other_count < EXCAVATOR_MAX) {
                colliders->others[colliders->other_count++] =
                    snapshot_excavator_state(other).position;
            }
        }
    }
}

/* The two thresholds keep the warning from flickering. */
static void observe_snapshot(Session *session, Tick tick, Seconds now)
{
    InterpClock *clock = &session->interp_clock;
    NetStats *stats = &session->net_stats;
    const double weight = fmin(now - clock->observed_at, 0.25) / speed_smoothing_time;
    interp_clock_observe(clock, tick, now);
    stats->game_speed += (interp_clock_speed(clock) - stats->game_speed) * weight;
    stats->is_game_slow = stats->game_speed < (stats->is_game_slow ? 0.96 : 0.88);
}

static void handle_snapshot(Session *session, const SnapshotMessage *snapshot, Seconds now)
{
    const GameState *state = &session->game_state;
    if (state->serial == 0 || snapshot->level_serial != state->serial) {
        return;
    }
    Tick tick = 0;
    DecodeResult decoded = snapshot_buffer_add(&session->snapshot_buffer, snapshot,
                                               &state->level_info.map, slot_id(session), &tick);
    session->mismatches += decoded == DECODED_MISMATCH;
    if (decoded == DECODED_NEWEST || decoded == DECODED_LATE) {
        session->snapshot_count++;
        session->received++;
        observe_snapshot(session, tick, now);
    }
    if (decoded == DECODED_NEWEST && snapshot->has_own) {
        gather_colliders(session, tick);
        prediction_correct(&session->prediction, snapshot, &session->colliders);
    }
}

static void handle_unreliable(Session *session, Wire *packet, Seconds now)
{
    for (Message message; message_read(packet, &message);) {
        if (message.kind == MESSAGE_SNAPSHOT) {
            handle_snapshot(session, &message.snapshot, now);
        } else if (message.kind == MESSAGE_DENSITY && session->game_state.serial != 0) {
            snapshot_buffer_set_density(&session->snapshot_buffer, &message.density,
                                        &session->game_state.level_info.map);
        }
    }
    session->mismatches += packet->failed;
}

static void note_reply(Session *session, const CommandReply *reply)
{
    if (reply->kind == ROOM_COMMAND_TIMES) {
        error_format(&session->game_state.times.refusal, "%s", reply->is_done ? "" : reply->text);
    } else if (!session->has_reply || session->reply.is_done || !reply->is_done) {
        session->reply = *reply;
        session->has_reply = true;
    }
}

static void handle_reliable(Session *session, Wire *packet, Seconds now)
{
    for (Message message; message_read(packet, &message);) {
        packet->failed |= !game_state_apply(&session->game_state, &message, now);
        if (message.kind == MESSAGE_COMMAND_REPLY) {
            note_reply(session, &message.reply);
        }
    }
    if (session->level_generation != session->game_state.level_generation) {
        session->level_generation = session->game_state.level_generation;
        session->colliders.walls = session->game_state.walls;
        reset_world(session);
    }
    if (packet->failed) {
        connection_end(&session->connection, DISCONNECT_MALFORMED);
    }
}

static void update_net_stats(Session *session, Seconds now)
{
    const Connection *connection = &session->connection;
    Transport *transport = connection->def.transport;
    NetStats *stats = &session->net_stats;
    const Seconds elapsed = now - session->stats_at;
    if (connection->state != CONNECTION_JOINED || !session->snapshot_buffer.has_snapshots) {
        return;
    }
    stats->round_trip = transport_status(transport, connection->peer).round_trip;
    if (elapsed < stats_period && session->stats_at > 0) {
        return;
    }
    if (session->stats_at > 0) {
        double sent = (double)(session->snapshot_buffer.newest - session->stats_tick);
        double decoded = (double)(session->snapshot_count - session->stats_snapshots);
        stats->loss = sent > 0 ? fmax(1 - decoded / sent, 0) : 1;
        stats->kbit = (double)(transport->bytes_in - session->stats_bytes) * 8 / 1000 / elapsed;
    }
    session->stats_at = now;
    session->stats_tick = session->snapshot_buffer.newest;
    session->stats_snapshots = session->snapshot_count;
    session->stats_bytes = transport->bytes_in;
}

static void update_prediction_rules(Session *session)
{
    const GameState *game = &session->game_state;
    const int id = slot_id(session);
    session->prediction.is_frozen = game->round.play_state != PLAY_ON;
    session->prediction.has_bucket = game->rules.has_bucket;
    session->prediction.bucket = id >= 0 ? game->players[id].bucket : BUCKET_EMPTY;
}

void session_receive(Session *session, Seconds now)
{
    NetEvent event;
    for (int i = 0;
         i < MAX_PACKETS_PER_FRAME && connection_receive(&session->connection, now, &event); i++) {
        if (session->welcomes != session->connection.welcomes) {
            handle_welcome(session);
        }
        Wire packet = wire_reader((Bytes){event.bytes, event.size});
        if (event.delivery == DELIVERY_RELIABLE) {
            handle_reliable(session, &packet, now);
        } else {
            handle_unreliable(session, &packet, now);
        }
    }
    if (session->game_state.has_round) {
        update_prediction_rules(session);
        snapshot_buffer_set_round(&session->snapshot_buffer, &session->game_state.round);
    }
    update_net_stats(session, now);
    chat_outbox_update(&session->outbox, &session->connection, &session->game_state, now);
}

bool session_input_is_due(Session *session, Seconds now)
{
    const double speed = interp_clock_speed(&session->interp_clock);
    const bool is_due = session->connection.state == CONNECTION_JOINED &&
                        tick_timer_consume_at(&session->inputs, speed, now);
    session->input_speed = is_due ? speed : session->input_speed;
    return is_due;
}

/* The server releases the controls of a client that sends no input. */
static Controls effective_controls(const Session *session, Controls controls, Seconds now)
{
    return session_is_live(session, now) ? controls : (Controls){0};
}

void session_send_input(Session *session, const PlayerInput *intent, Seconds now)
{
    Prediction *prediction = &session->prediction;
    prediction_advance(prediction, effective_controls(session, intent->controls, now),
                       &session->colliders);

    const SnapshotBuffer *buffer = &session->snapshot_buffer;
    const Box limits = box_around((Vec2){0, 0}, MAP_MAX_SIZE);
    InputMessage input = {
        .level_serial = session->game_state.serial,
        .has_ack = {buffer->has_ack[0], buffer->has_ack[1]},
        .ack = {(uint16_t)buffer->acks[0], (uint16_t)buffer->acks[1]},
        .received = session->received,
        .sequence = prediction->sequence,
        .control_count = INPUT_MAX_CONTROLS,
        .has_pointer = intent->has_pointer,
        .has_focus = intent->has_focus,
        .pointer = box_clamp(limits, intent->pointer),
        .focus = box_clamp(limits, intent->focus),
    };
    for (int age = 0; age < INPUT_MAX_CONTROLS; age++) {
        input.controls[age] = prediction_controls(prediction, age);
    }
    connection_send(&session->connection, DELIVERY_UNRELIABLE,
                    &(Message){MESSAGE_INPUT, .input = input});
    transport_flush(session->connection.def.transport, now);
}

void session_say(Session *session, const char *text)
{
    chat_outbox_add(&session->outbox, text, &session->game_state);
}

void session_command(Session *session, const RoomCommand *command)
{
    if (command->kind == ROOM_COMMAND_TIMES) {
        session->game_state.times = (TimesBoard){.request = command->number};
    }
    if (session->connection.state != CONNECTION_JOINED) {
        note_reply(session, &(CommandReply){command->kind, false, "not connected; try again"});
    } else if (session->connection.welcome.id == 0) {
        note_reply(session,
                   &(CommandReply){command->kind, false, "this server is too old for that"});
    } else {
        Message message = {MESSAGE_COMMAND, .command = *command};
        utf8_copy_plain(message.command.text, sizeof message.command.text, command->text);
        connection_send(&session->connection, DELIVERY_RELIABLE, &message);
    }
}

void session_send_farm(Session *session, const char *link)
{
    const char *fragment = strrchr(link, '#');
    link = fragment ? fragment : link;
    RoomCommand command = {.kind = ROOM_COMMAND_FARM};
    const int length = (int)strlen(link);
    for (; command.number <= length; command.number += ROOM_COMMAND_TEXT_SIZE - 1) {
        snprintf(command.text, sizeof command.text, "%s", link + command.number);
        session_command(session, &command);
    }
}

bool session_take_reply(Session *session, CommandReply *reply)
{
    const bool had_reply = session->has_reply;
    *reply = session->reply;
    session->has_reply = false;
    return had_reply;
}

bool session_is_owner(const Session *session)
{
    const int owner = session->game_state.room.owner;
    return owner != 0 && owner == session->connection.welcome.id;
}

void session_leave(Session *session, Seconds now)
{
    if (session->connection.state != CONNECTION_ENDED) {
        connection_end(&session->connection, DISCONNECT_LEAVING);
    }
    transport_flush(session->connection.def.transport, now);
}

bool session_time(Session *session, Seconds now, TickTime *time)
{
    if (!session->snapshot_buffer.has_snapshots) {
        return false;
    }
    *time = interp_clock_time(&session->interp_clock, now);
    session->net_stats.buffer = ((double)session->snapshot_buffer.newest - *time) / TICK_RATE /
                                interp_clock_speed(&session->interp_clock);
    return true;
}

bool session_view(const Session *session, TickTime time, WorldView *view)
{
    const GameState *state = &session->game_state;
    if (!interpolation_sample(view, &session->snapshot_buffer, &state->level_info.map, time)) {
        return false;
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        view->has_excavator[id] &=
            state->players[id].driver != DRIVER_ABSENT || id == slot_id(session);
    }
    return true;
}

Excavator session_own_excavator(Session *session, Controls controls, Seconds now)
{
    const double ticks_left = (session->inputs.next - now) * TICK_RATE * session->input_speed;
    const float fraction = clamp_float(1 - (float)ticks_left, 0, 1);
    return prediction_sample(&session->prediction, effective_controls(session, controls, now),
                             fraction, &session->colliders, now);
}

bool session_is_live(const Session *session, Seconds now)
{
    return session->connection.state == CONNECTION_JOINED &&
           session->snapshot_buffer.has_snapshots &&
           now - session->interp_clock.observed_at < live_timeout;
}
