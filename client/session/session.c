#include "session/session.h"

#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"

enum { MAX_PACKETS_AT_ONCE = 2048 };

static const Seconds meter_period = 2;
static const Seconds live_silence = 1.5;

Session *session_create(const ConnectionDef *def, Seconds now)
{
    Session *session = NEW(Session, 1);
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

static int seat_id(const Session *session)
{
    return session->connection.welcome.drives ? session->connection.welcome.excavator : -1;
}

int session_own_id(const Session *session)
{
    return session->prediction.has_state ? seat_id(session) : -1;
}

static void forget_world(Session *session)
{
    snapshot_buffer_free(&session->snapshot_buffer);
    session->interp_clock = (InterpClock){0};
    session->prediction.has_state = false;
    session->metered_at = 0;
}

/* A new connection has no baselines. If it is not the same seat, it may not be the same server. */
static void start_afresh(Session *session)
{
    session->welcomes = session->connection.welcomes;
    session->received = 0;
    session->snapshot_buffer.has_ack[0] = session->snapshot_buffer.has_ack[1] = false;
    game_state_restart(&session->game_state);
    if (!session->connection.is_same_slot) {
        forget_world(session);
    }
}

/* The machines near enough to matter are each in one of the last two frames. */
static void note_obstructions(Session *session, Tick newest)
{
    Obstructions *around = &session->around;
    around->other_count = 0;
    for (Tick tick = newest - 1; tick <= newest; tick++) {
        const Snapshot *snapshot = snapshot_buffer_find(&session->snapshot_buffer, tick);
        for (int i = 0;
             snapshot && i < snapshot->excavator_count && around->other_count < EXCAVATOR_MAX;
             i++) {
            if (snapshot->excavators[i].id != seat_id(session)) {
                around->others[around->other_count++] =
                    snapshot_excavator_state(&snapshot->excavators[i]).position;
            }
        }
    }
}

static void take_snapshot(Session *session, const SnapshotMessage *snapshot, Seconds now)
{
    if (session->game_state.serial == 0 || snapshot->level_serial != session->game_state.serial) {
        return;
    }
    Tick tick = 0;
    Decoded decoded =
        snapshot_buffer_add(&session->snapshot_buffer, snapshot,
                            &session->game_state.level_info.map, seat_id(session), &tick);
    session->mismatches += decoded == DECODED_MISMATCH;
    if (decoded == DECODED_NEWEST || decoded == DECODED_LATE) {
        session->snapshots++;
        session->received++;
        interp_clock_observe(&session->interp_clock, tick, now);
    }
    if (decoded == DECODED_NEWEST && snapshot->has_own) {
        note_obstructions(session, tick);
        prediction_correct(&session->prediction, snapshot, &session->around);
    }
}

static void take_unreliable(Session *session, Wire *packet, Seconds now)
{
    for (Message message; message_read(packet, &message);) {
        if (message.kind == MESSAGE_SNAPSHOT) {
            take_snapshot(session, &message.snapshot, now);
        } else if (message.kind == MESSAGE_DENSITY && session->game_state.serial != 0) {
            snapshot_buffer_set_density(&session->snapshot_buffer, &message.density,
                                        &session->game_state.level_info.map);
        }
    }
    session->mismatches += packet->failed;
}

static void take_reliable(Session *session, Wire *packet, Seconds now)
{
    for (Message message; message_read(packet, &message);) {
        packet->failed |= !game_state_apply(&session->game_state, &message, now);
    }
    if (session->level_generation != session->game_state.level_generation) {
        session->level_generation = session->game_state.level_generation;
        session->around.walls = session->game_state.walls;
        forget_world(session);
    }
    if (packet->failed) {
        connection_end(&session->connection, DISCONNECT_MALFORMED);
    }
}

static void read_meter(Session *session, Seconds now)
{
    const Connection *connection = &session->connection;
    const Seconds elapsed = now - session->metered_at;
    if (connection->state != CONNECTION_JOINED || !session->snapshot_buffer.has_snapshots) {
        return;
    }
    session->net_stats.round_trip =
        transport_status(connection->def.transport, connection->peer).round_trip;
    if (elapsed < meter_period && session->metered_at > 0) {
        return;
    }
    if (session->metered_at > 0) {
        double sent = (double)(session->snapshot_buffer.newest - session->metered_tick);
        session->net_stats.loss =
            sent > 0 ? fmax(1 - (double)(session->snapshots - session->metered_snapshots) / sent, 0)
                     : 1;
        session->net_stats.kbit =
            (double)(connection->def.transport->bytes_in - session->metered_bytes) * 8 / 1000 /
            elapsed;
    }
    session->metered_at = now;
    session->metered_tick = session->snapshot_buffer.newest;
    session->metered_snapshots = session->snapshots;
    session->metered_bytes = connection->def.transport->bytes_in;
}

void session_receive(Session *session, Seconds now)
{
    NetEvent event;
    for (int i = 0;
         i < MAX_PACKETS_AT_ONCE && connection_receive(&session->connection, now, &event); i++) {
        if (session->welcomes != session->connection.welcomes) {
            start_afresh(session);
        }
        Wire packet = wire_reader((Bytes){event.bytes, event.size});
        if (event.delivery == DELIVERY_RELIABLE) {
            take_reliable(session, &packet, now);
        } else {
            take_unreliable(session, &packet, now);
        }
    }
    if (session->game_state.has_round) {
        snapshot_buffer_set_round(&session->snapshot_buffer, &session->game_state.round);
    }
    read_meter(session, now);
}

bool session_input_is_due(Session *session, Seconds now)
{
    return session->connection.state == CONNECTION_JOINED &&
           tick_timer_consume(&session->inputs, now);
}

/* The server has let go of the controls of a machine that it cannot hear. */
static Controls in_effect(const Session *session, Controls controls, Seconds now)
{
    return session_is_live(session, now) ? controls : (Controls){0};
}

void session_send_input(Session *session, const PlayerInput *player_input, Seconds now)
{
    Prediction *prediction = &session->prediction;
    prediction_advance(prediction, in_effect(session, player_input->controls, now),
                       &session->around);

    const SnapshotBuffer *snapshot_buffer = &session->snapshot_buffer;
    const Box limits = box_around((Vec2){0, 0}, MAP_MAX_SIZE);
    Message message = {
        MESSAGE_INPUT,
        .input =
            {
                .level_serial = session->game_state.serial,
                .has_ack = {snapshot_buffer->has_ack[0], snapshot_buffer->has_ack[1]},
                .ack = {(uint16_t)snapshot_buffer->acks[0], (uint16_t)snapshot_buffer->acks[1]},
                .received = session->received,
                .sequence = prediction->sequence,
                .control_count = INPUT_MAX_CONTROLS,
                .has_pointer = player_input->has_pointer,
                .has_focus = player_input->has_focus,
                .pointer = box_clamp(limits, player_input->pointer),
                .focus = box_clamp(limits, player_input->focus),
            },
    };
    for (int age = 0; age < INPUT_MAX_CONTROLS; age++) {
        message.input.controls[age] =
            prediction->history[(uint16_t)(prediction->sequence - age) % PREDICTION_HISTORY];
    }
    connection_send(&session->connection, DELIVERY_UNRELIABLE, &message);
    transport_flush(session->connection.def.transport, now);
}

void session_say(Session *session, const char *text)
{
    Message message = {.kind = MESSAGE_SAY};
    utf8_copy_plain(message.chat.text, sizeof message.chat.text, text);
    if (session->connection.state == CONNECTION_JOINED) {
        connection_send(&session->connection, DELIVERY_RELIABLE, &message);
    }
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
    session->net_stats.buffer = ((double)session->snapshot_buffer.newest - *time) / TICK_RATE;
    return true;
}

bool session_view(const Session *session, TickTime time, WorldView *view)
{
    if (!interpolation_sample(view, &session->snapshot_buffer, &session->game_state.level_info.map,
                              time)) {
        return false;
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        view->has_excavator[id] &=
            session->game_state.players[id].driver != DRIVER_ABSENT || id == seat_id(session);
    }
    return true;
}

Excavator session_own(Session *session, Controls controls, Seconds now)
{
    float share = clamp_float(1 - (float)((session->inputs.next - now) * TICK_RATE), 0, 1);
    return prediction_show(&session->prediction, in_effect(session, controls, now), share,
                           &session->around, now);
}

bool session_is_live(const Session *session, Seconds now)
{
    return session->connection.state == CONNECTION_JOINED &&
           session->snapshot_buffer.has_snapshots &&
           now - session->interp_clock.observed_at < live_silence;
}
