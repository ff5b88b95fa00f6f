/* The graphical client: its parts, and one frame of it. It reads no clock. */
#pragma once

#include "app/live_game.h"
#include "app/match_view.h"
#include "app/record_tracker.h"
#include "desktop/window.h"
#include "hud/replay_controls.h"
#include "menu/menu.h"
#include "profile/profile.h"
#include "render/canvas_renderer.h"
#include "render/renderer.h"
#include "scene/title_scene.h"
#include "session/replay.h"

/* At most one of a visit and a replay, and how it is shown. Zeroed when there is neither. */
typedef struct Match {
    LiveGame *live_game;
    Replay *replay;
    ReplayControls replay_controls;
    MatchView *match_view;
    ControlSampler sampler;
    PlayerInput player_input;
    RecordTracker record_tracker;
    bool has_begun;  /* it has been shown */
    bool is_showing; /* in this frame */
    bool is_hosted;
} Match;

typedef struct App {
    const ClientOptions *options;
    bool is_done;
    ExitStatus status;
    Error failure;   /* if there is one still to report */
    int sheep_drawn; /* in the last frame of play */

    Profile profile;
    UserFile best_times;
    Seconds saved_at;

    MeshLibrary meshes;
    Window window;
    Renderer *renderer;
    CanvasRenderer canvas_renderer;
    Canvas canvas;
    AudioDevice *audio_device;
    bool has_tried_speaker;

    Menu menu;
    TitleScene *title_scene;
    ServerQuery *search;
    MenuAction
        request; /* carried out a frame after it is made, once the player has seen it taken up */
    WorldOptions world; /* of the latest game of the player's own */
    char *password;     /* from the command line */
    bool is_from_command_line;
    Match match;
} App;

/* Loads files, and starts what the command line asks for. It opens no window, so that a bad call is
 * refused as one even with no display. Failure is in the status. */
App *app_create(const ClientOptions *options, Seconds now);
void app_destroy(App *app);

/* Whether its own server has yet to listen, or another to answer. Call it until that is so, as
 * opening a window can take longer than a first answer is waited for. */
bool app_is_starting(App *app, Seconds now);

void app_open_window(App *app);

/* Takes input, talks to the server, and draws unless the window is hidden. The caller presents the
 * picture. */
void app_frame(App *app, Seconds now, float dt);

void app_fail(App *app, ExitStatus status, const Error *error);
