/* The game on the screen: a live game or a replay, with its view. */
#pragma once

#include "app/best_time_tracker.h"
#include "app/ghost_race.h"
#include "app/live_game.h"
#include "app/match_view.h"
#include "hud/replay_controls.h"
#include "session/replay.h"

typedef struct MatchDef {
    const char *replay; /* a recording's path, or NULL for a live game */
    LiveGameDef live;   /* its world must outlive the match */
    int camera_mode;    /* a CameraMode, or negative for the scenario's */
    bool is_from_command_line;
} MatchDef;

typedef enum MatchEvent {
    MATCH_NO_EVENT,
    MATCH_STARTED,     /* its first frame is ready */
    MATCH_ROUND_ENDED, /* see `result` */
    MATCH_FAILED,      /* see `status` and `error`; destroy it */
} MatchEvent;

typedef struct Match {
    LiveGame *live; /* one of these two is NULL */
    Replay *replay;
    MatchView *view;
    bool is_from_command_line;
    bool has_started;
    bool is_showing; /* in this frame */
    BestTime result;
    ExitStatus status;
    Error error;

    const WorldOptions *local_world; /* NULL unless on a local server */
    ReplayControls replay_controls;
    ControlSampler sampler;
    PlayerInput player_input;
    BestTimeTracker tracker;
    GhostRace ghost_race;
    RoomCommandKind pending_command; /* sent to a solo game's server, and not yet seen to act */
} Match;

/* A failure comes from the next poll or update. */
Match *match_create(const MatchDef *def, Seconds now);
void match_destroy(Match *match);

/* Reads the network, and nothing else. False after a failure. */
bool match_poll(Match *match, Seconds now);

/* Whether a local server has yet to listen, or a remote one to answer. */
bool match_is_connecting(const Match *match);

/* One frame. `input` is NULL while the menu has it; a replay then pauses. */
MatchEvent match_update(Match *match, const Bindings *bindings, const InputState *input,
                        const Canvas *canvas, Seconds now, float dt);
void match_play_sounds(Match *match, AudioDevice *audio, float dt);

/* The HUD and the replay's bar, or a spinner while there is no picture. */
void match_draw_overlay(Match *match, Canvas *canvas, const Preferences *preferences,
                        const InputState *input);

/* One line for the menu on where the match is played. */
void match_describe(const Match *match, char *text, size_t size);
