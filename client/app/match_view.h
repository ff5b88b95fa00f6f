/* A game as the player sees and hears it: the scene, the camera, the HUD and the sounds. It is the
 * same for a live game and a replay. */
#pragma once

#include "audio/game_sounds.h"
#include "hud/hud.h"
#include "scene/camera_controller.h"

/* One frame of a game. */
typedef struct MatchFrame {
    const GameState *game_state;
    const WorldView *view;
    const Session *session; /* NULL in a replay */
    Seconds now;
    float elapsed;   /* in the game, which a replay may run at another speed */
    bool has_jumped; /* so nothing is to glide or chime */
} MatchFrame;

typedef struct MatchView {
    HudContext context; /* good after an update, until the news next changes */
    Hud hud;
    Scene scene;
    CameraController controller;
    Camera camera;
    GameSounds sounds;

    int first_view;       /* a Camera, or negative for the scenario's */
    int level_generation; /* as last seen */
    int followed;         /* by someone with no machine; -1 to roam */
    bool has_chosen;
} MatchView;

MatchView *match_view_create(int first_view);
void match_view_destroy(MatchView *match_view);

/* Give it idle devices while a menu or the chat has the real ones. */
void match_view_update(MatchView *match_view, const MatchFrame *frame, const Bindings *bindings,
                       const InputState *input, Vec2 pixels, float dt);

/* Where the player is pointing and looking, without the controls. */
PlayerInput match_view_input(const MatchView *match_view, const InputState *input);
