/* Programs from resources/shaders, and the vertex streams that feed them. */
#pragma once

#include <glad/gl.h>

#include "base/colour.h"
#include "base/error.h"
#include "scene/camera.h"

#define HAZE_COLOUR 0xC4E0D6FFU
#define HAZE_START 70.0F /* metres along the ground; it thickens evenly up to the horizon */

/* 0 on failure. */
GLuint shader_create(const char *vertex_file, const char *fragment_file, Error *error);

/* Makes it current, and sets what common.glsl declares. */
void shader_use(GLuint program, const Camera *camera);

/* Vertices that are sent afresh for each draw. */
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
