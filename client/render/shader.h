/* Programs from resources/shaders, and the vertex streams that feed them. */
#pragma once

#include <glad/gl.h>

#include "base/error.h"
#include "scene/camera.h"
#include "scene/colour.h"

#define HAZE_COLOUR 0xC4E0D6FFU
#define HAZE_START 70.0F /* metres along the ground; it thickens evenly up to the horizon */

/* 0 on failure. */
GLuint shader_create(const char *vertex_file, const char *fragment_file, Error *error);

/* Makes it current, and sets what common.glsl declares. */
void shader_use(GLuint program, const Lens *lens);

/* Vertices that are sent afresh for each draw. */
typedef struct Stream {
    GLuint array, buffer;
} Stream;

/* Leaves it bound, for its attributes to be described. */
Stream stream_create(void);
void stream_destroy(const Stream *stream);

/* Describe an attribute that comes from the bound buffer. */
void stream_floats(GLuint location, int count, size_t stride, size_t offset);
void stream_colour(GLuint location, size_t stride, size_t offset);

/* Binds it too. */
void stream_fill(const Stream *stream, const void *items, int count, size_t size);
