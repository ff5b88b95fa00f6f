/* Puts a canvas on the screen. It needs a current OpenGL 3.3 context. */
#pragma once

#include "render/shader.h"
#include "ui/canvas.h"

typedef struct CanvasRenderer {
    GLuint program, sheet;
    VertexStream stream;
} CanvasRenderer;

/* Free it even after a failure. */
bool canvas_renderer_init(CanvasRenderer *canvas_renderer, Error *error);
void canvas_renderer_free(CanvasRenderer *canvas_renderer);

void canvas_renderer_draw(const CanvasRenderer *canvas_renderer, Canvas *canvas);
