/* The little farm behind the menu. No server runs it: its sheep amble in circles. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"

typedef struct Diorama {
    News news;
    View view;
    Scene scene;
} Diorama;

Diorama *diorama_create(void);
void diorama_destroy(Diorama *diorama);

void diorama_update(Diorama *diorama, float dt);
Lens diorama_lens(const Diorama *diorama, Vec2 pixels);
