/* Draws a scene. All of it needs a current OpenGL 3.3 context. */
#pragma once

#include "assets/mesh_library.h"
#include "scene/camera.h"
#include "scene/scene.h"

typedef struct Renderer Renderer;

typedef struct Quality {
    bool is_smooth; /* multisampled */
    float detail;   /* 1 as standard; more keeps fine models for longer */
} Quality;

/* The pieces must outlive it. NULL on failure. */
Renderer *renderer_create(const MeshLibrary *meshes, Error *error);
void renderer_destroy(Renderer *renderer);

/* Whether the processor is doing the drawing. */
bool renderer_is_software(void);

/* Fills the window's framebuffer, and returns how many sheep are in the picture. */
int renderer_draw(Renderer *renderer, const Scene *scene, const Camera *camera, Quality quality);
