/* One player's side of a game, with no window: it joins, buffers and interpolates snapshots,
 * predicts the player's own excavator, and sends the controls. It reads no clock and never blocks.
 *
 *     session_receive(session, now);
 *     while (session_input_is_due(session, now)) session_send_input(session, &input, now);
 *     if (session_time(session, now, &time) && session_view(session, time, &view)) draw(&view);
 */
#pragma once

#include "base/tick_timer.h"
#include "session/chat_outbox.h"
#include "session/interp_clock.h"
#include "session/interpolation.h"
#include "session/prediction.h"

typedef struct PlayerInput {
    Controls controls;
    bool has_pointer, has_focus;
    Vec2 pointer; /* on the ground, for sheep that follow it */
    Vec2 focus;   /* where the camera looks, if not at the player's excavator */
} PlayerInput;

/* Measured over 2 s. */
typedef struct NetStats {
    Seconds round_trip;
    Seconds buffer; /* how far the picture is behind the newest snapshot */
    double loss;    /* a fraction of the snapshots */
    double kbit;    /* received, with headers */

    double game_speed; /* seconds of game per second, smoothed */
    bool is_game_slow; /* enough to tell the player */
} NetStats;

/* Read the first group freely. */
typedef struct Session {
    Connection connection;
    GameState game_state;
    SnapshotBuffer snapshot_buffer;
    ChatOutbox outbox;
    NetStats net_stats;
    int64_t snapshot_count; /* decoded */
    int64_t mismatches;     /* snapshots that failed to decode */

    CommandReply reply; /* the latest refusal, or else the latest reply, until it is taken */
    bool has_reply;
    InterpClock interp_clock;
    Prediction prediction;
    Colliders colliders;
    TickTimer inputs;
    double input_speed;             /* of the game, when the last input was due */
    int welcomes, level_generation; /* as last seen */
    uint16_t received;              /* on this connection */
    Seconds stats_at;
    Tick stats_tick;
    int64_t stats_snapshots, stats_bytes;
} Session;

/* Starts connecting at once. */
Session *session_create(const ConnectionDef *def, Seconds now);
void session_destroy(Session *session);

/* Call it every frame, and while loading or minimised too. */
void session_receive(Session *session, Seconds now);

/* True once for each tick, at the speed of the server's game. */
bool session_input_is_due(Session *session, Seconds now);
void session_send_input(Session *session, const PlayerInput *intent, Seconds now);

/* Queues a message of any length in the outbox. */
void session_say(Session *session, const char *text);

/* The room obeys only its owner. Every command gets a reply, even one that could not be sent. */
void session_command(Session *session, const RoomCommand *command);

/* Has the room play the farm in this link. A refusal comes as a reply, perhaps after the load. */
void session_send_farm(Session *session, const char *link);

bool session_take_reply(Session *session, CommandReply *reply);
bool session_is_owner(const Session *session);

/* Disconnects. Keep receiving until the transport has no disconnects pending. */
void session_leave(Session *session, Seconds now);

/* The moment to show; false until a snapshot has arrived. */
bool session_time(Session *session, Seconds now, TickTime *time);

/* False, with the view unchanged, if there is no snapshot near that time. */
bool session_view(const Session *session, TickTime time, WorldView *view);

/* The id of the player's excavator, or -1 while it has none. */
int session_own_id(const Session *session);

/* The player's excavator, as predicted for `now`. The player must have one. */
Excavator session_own_excavator(Session *session, Controls controls, Seconds now);

/* Joined, with a snapshot in the last 1.5 s. */
bool session_is_live(const Session *session, Seconds now);
