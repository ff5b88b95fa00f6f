/* Shader programs from resources/shaders, and dynamic vertex buffers. */
#pragma once

#include "base/colour.h"
#include "base/error.h"
#include "render/opengl.h"
#include "scene/camera.h"

#define HAZE_COLOUR 0xC4E0D6FFU
#define HAZE_START 70.0F /* metres along the ground; rises linearly to the horizon */

/* 0 on failure. */
GLuint shader_create(const char *vertex_file, const char *fragment_file, Error *error);

/* Binds it, and sets common.glsl's uniforms. */
void shader_use(GLuint program, const Camera *camera);

/* A vertex buffer that is refilled for each draw call. */
typedef struct VertexStream {
    GLuint array, buffer;
} VertexStream;

/* Leaves it bound, for its attributes to be described. */
VertexStream vertex_stream_create(void);
void vertex_stream_destroy(const VertexStream *stream);

/* Describe an attribute that comes from the bound buffer. */
void vertex_stream_floats(GLuint location, int count, size_t stride, size_t offset);
void vertex_stream_colour(GLuint location, size_t stride, size_t offset);

/* Binds it too. */
void vertex_stream_fill(const VertexStream *stream, const void *items, int count, size_t size);
