/* Draws a scene. Needs a current OpenGL 3.3 or WebGL 2 context. */
#pragma once

#include "assets/mesh_library.h"
#include "scene/camera.h"
#include "scene/scene.h"

typedef struct Renderer Renderer;

typedef struct Quality {
    bool is_multisampled;
    float detail; /* scales level-of-detail distances; 1 is standard */
} Quality;

typedef void (*GlFunction)(void);

/* On the desktop, call it first, with the context current. False if the driver lacks OpenGL 3.3. */
bool renderer_load_gl(GlFunction (*find)(const char *name));

/* The library must outlive it. NULL on failure. */
Renderer *renderer_create(const MeshLibrary *library, Error *error);
void renderer_destroy(Renderer *renderer);

bool renderer_is_software(const Renderer *renderer);

/* Blocks until all drawing is done. */
void renderer_finish(void);

/* Draws to the window's framebuffer. Returns how many sheep it drew. */
int renderer_draw(Renderer *renderer, const Scene *scene, const Camera *camera, Quality quality);
