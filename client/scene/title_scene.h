/* The little farm behind the menu. No server runs it: its sheep amble in circles. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"

typedef struct TitleScene {
    GameState game_state;
    WorldView view;
    Scene scene;
} TitleScene;

TitleScene *title_scene_create(void);
void title_scene_destroy(TitleScene *title_scene);

void title_scene_update(TitleScene *title_scene, float dt);
Camera title_scene_camera(const TitleScene *title_scene, Vec2 pixels);
