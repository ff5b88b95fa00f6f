/* The OpenGL back end for a Canvas. Needs a current OpenGL 3.3 context. */
#pragma once

#include "render/shader.h"
#include "ui/canvas.h"

typedef struct CanvasRenderer {
    GLuint program, atlas;
    VertexStream stream;
} CanvasRenderer;

/* Free it even after a failure. */
bool canvas_renderer_init(CanvasRenderer *renderer, Error *error);
void canvas_renderer_free(CanvasRenderer *renderer);

void canvas_renderer_draw(const CanvasRenderer *renderer, Canvas *canvas);
