/* Puts a canvas on the screen. It needs a current OpenGL 3.3 context. */
#pragma once

#include "render/shader.h"
#include "ui/canvas.h"

typedef struct Easel {
    GLuint program, sheet;
    Stream stream;
} Easel;

/* Free it even after a failure. */
bool easel_init(Easel *easel, Error *error);
void easel_free(Easel *easel);

void easel_show(const Easel *easel, Canvas *canvas);
