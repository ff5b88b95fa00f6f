/* One player's side of a game, with no window: it joins, keeps a replica, plays it back smoothly,
 * predicts the player's own excavator, and sends the controls. It reads no clock and never blocks.
 *
 *     session_receive(session, now);
 *     while (session_input_is_due(session, now)) session_send_input(session, &intent, now);
 *     if (session_time(session, now, &time) && session_view(session, time, &view)) draw(&view);
 */
#pragma once

#include "base/tick_timer.h"
#include "session/connection.h"
#include "session/game_state.h"
#include "session/interp_clock.h"
#include "session/interpolation.h"
#include "session/prediction.h"

/* What the player is doing. */
typedef struct PlayerInput {
    Controls controls;
    bool has_pointer, has_focus;
    Vec2 pointer; /* on the ground, for sheep that follow it */
    Vec2 focus;   /* where the camera looks, if that is not at the player's own machine */
} PlayerInput;

/* Over the last couple of seconds. */
typedef struct NetStats {
    Seconds round_trip;
    Seconds buffer; /* how far the picture is behind the newest snapshot */
    double loss;    /* a share of snapshots */
    double kbit;    /* received, with headers */
} NetStats;

/* Read the first group freely. */
typedef struct Session {
    Connection connection;
    GameState game_state;
    SnapshotBuffer snapshot_buffer;
    NetStats net_stats;
    int64_t snapshots;  /* decoded */
    int64_t mismatches; /* that did not decode to what the server sent */

    InterpClock interp_clock;
    Prediction prediction;
    Obstructions around;
    TickTimer inputs;
    int welcomes, level_generation; /* as last seen */
    uint16_t received;              /* on this connection */
    Seconds metered_at;
    Tick metered_tick;
    int64_t metered_snapshots, metered_bytes;
} Session;

/* Starts to join at once. */
Session *session_create(const ConnectionDef *def, Seconds now);
void session_destroy(Session *session);

/* Call it every frame, and while loading or minimised too. */
void session_receive(Session *session, Seconds now);

bool session_input_is_due(Session *session, Seconds now);
void session_send_input(Session *session, const PlayerInput *player_input, Seconds now);

void session_say(Session *session, const char *text);

/* Says goodbye. Keep receiving until the transport has no goodbyes pending. */
void session_leave(Session *session, Seconds now);

/* The moment to show; false until a snapshot has arrived. */
bool session_time(Session *session, Seconds now, TickTime *time);

/* The world at that moment. False, with the view as it was, if there is nothing to show. */
bool session_view(const Session *session, TickTime time, WorldView *view);

/* The id of the player's excavator, or -1 while it has none. */
int session_own_id(const Session *session);

/* The player's excavator, as predicted for now. Only when it has one. */
Excavator session_own(Session *session, Controls controls, Seconds now);

/* Seated, with snapshots coming in. */
bool session_is_live(const Session *session, Seconds now);
