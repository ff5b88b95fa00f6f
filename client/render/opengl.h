/* OpenGL 3.3 on the desktop, and WebGL 2 in a browser. The renderer uses what both have. */
#pragma once

#ifdef __EMSCRIPTEN__
#include <GLES3/gl3.h>
#define GLSL_PREAMBLE "#version 300 es\nprecision highp float;\nprecision highp int;\n"
#define DRIVER_NAME 0x9246 /* UNMASKED_RENDERER_WEBGL */
#else
#include <glad/gl.h>
#define GLSL_PREAMBLE "#version 330 core\n"
#define DRIVER_NAME GL_RENDERER
#endif
