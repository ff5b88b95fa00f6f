/* The animated farm behind the menu. It needs no server: its sheep walk in circles. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"

typedef struct TitleScene {
    GameState game_state;
    WorldView view;
    Scene scene;
} TitleScene;

TitleScene *title_scene_create(void);
void title_scene_destroy(TitleScene *title);

void title_scene_update(TitleScene *title, float dt);
Camera title_scene_camera(const TitleScene *title, Vec2 pixels);
