/* The scene, camera, HUD and sounds of a match, whether live or replayed. */
#pragma once

#include "audio/game_sounds.h"
#include "hud/hud.h"
#include "input/control_sampler.h"
#include "scene/camera_controller.h"
#include "world/route.h"

typedef struct MatchFrame {
    const GameState *game_state;
    const WorldView *view;
    const Session *session; /* NULL in a replay */
    Seconds now;
    float elapsed;   /* game time, which a replay may scale */
    bool has_jumped; /* a seek: nothing is interpolated or sounded */
} MatchFrame;

typedef struct MatchView {
    HudContext context; /* valid from an update until the game state changes */
    Hud hud;
    Scene scene;
    CameraController controller;
    Camera camera;
    GameSounds sounds;

    Routes *routes; /* NULL on a map with none */

    /* As the player has them, for the caller to keep up to date. */
    ViewChoice choice;
    bool reduces_motion;

    int camera_mode;        /* from the command line: a CameraMode, or negative for none */
    CameraMode ground_mode; /* what the view key switches to from overhead */
    ViewChoice applied_choice;
    int level_generation; /* as last seen */
    int followed;         /* the excavator that a spectator follows; -1 to roam */
    bool has_chosen_subject;
} MatchView;

MatchView *match_view_create(int camera_mode);
void match_view_destroy(MatchView *view);

void match_view_update(MatchView *view, const MatchFrame *frame, const Bindings *bindings,
                       const InputState *input, Vec2 pixels, float dt);

/* The pointer and the camera's focus, without the controls. */
PlayerInput match_view_input(const MatchView *view, const InputState *input);

/* How the stick and the keys steer under the present camera. */
Pointing match_view_pointing(const MatchView *view, Steering steering);
