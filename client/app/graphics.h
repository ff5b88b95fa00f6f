/* Everything that drawing owns: the meshes, the two renderers and the canvas. */
#pragma once

#include "profile/preferences.h"
#include "render/canvas_renderer.h"
#include "render/renderer.h"

typedef struct Graphics {
    MeshLibrary meshes; /* loaded before there is a window */
    Renderer *renderer;
    CanvasRenderer canvas_renderer;
    Canvas canvas;
    int sheep_drawn; /* in the last frame of a match */
} Graphics;

/* Needs a current OpenGL context. Free it even after a failure. */
bool graphics_start(Graphics *graphics, Error *error);

/* Frees what OpenGL holds, ready for another start. */
void graphics_stop(Graphics *graphics);
void graphics_free(Graphics *graphics);

/* Returns how many sheep are in the picture. */
int graphics_draw_scene(Graphics *graphics, const Scene *scene, const Camera *camera,
                        const Preferences *preferences);
