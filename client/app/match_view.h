/* A game as the player sees and hears it: the scene, the camera, the HUD and the sounds. It is the
 * same for a live game and a replay. */
#pragma once

#include "audio/game_sounds.h"
#include "hud/hud.h"
#include "scene/camera_controller.h"

/* One frame of a game. */
typedef struct Showing {
    const News *news;
    const View *view;
    const Session *session; /* NULL in a replay */
    Seconds now;
    float elapsed;   /* in the game, which a replay may run at another speed */
    bool has_jumped; /* so nothing is to glide or chime */
} Showing;

typedef struct Stage {
    Sight sight; /* good after an update, until the news next changes */
    Hud hud;
    Scene scene;
    Rig rig;
    Lens lens;
    Soundscape sounds;

    int first_view; /* a Camera, or negative for the scenario's */
    int settings;   /* as last seen */
    int followed;   /* by someone with no machine; -1 to roam */
    bool has_chosen;
} Stage;

Stage *stage_create(int first_view);
void stage_destroy(Stage *stage);

/* Give it idle devices while a menu or the chat has the real ones. */
void stage_update(Stage *stage, const Showing *showing, const Bindings *bindings,
                  const Devices *devices, Vec2 pixels, float dt);

/* Where the player is pointing and looking, without the controls. */
Intent stage_intent(const Stage *stage, const Devices *devices);
