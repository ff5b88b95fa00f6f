#include "render/shader.h"

#include "base/memory.h"
#include "base/resource.h"

extern const Resource shader_resources[];

static bool attach(GLuint program, GLenum kind, const char *file, Error *error)
{
    const char *texts[] = {GLSL_PREAMBLE, resource_find(shader_resources, "common.glsl")->bytes,
                           resource_find(shader_resources, file)->bytes};
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, COUNT_OF(texts), texts, NULL);
    glCompileShader(shader);
    GLint ok = 0;
    char log[512] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return ok || FAIL(error, "the graphics driver cannot compile %s: %s", file, log);
}

static bool link_program(GLuint program, const char *name, Error *error)
{
    glLinkProgram(program);
    GLint ok = 0;
    char log[512] = "";
    glGetProgramiv(program, GL_LINK_STATUS, &ok);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return ok || FAIL(error, "the graphics driver cannot link %s: %s", name, log);
}

GLuint shader_create(const char *vertex_file, const char *fragment_file, Error *error)
{
    const GLuint program = glCreateProgram();
    if (attach(program, GL_VERTEX_SHADER, vertex_file, error) &&
        attach(program, GL_FRAGMENT_SHADER, fragment_file, error) &&
        link_program(program, vertex_file, error)) {
        return program;
    }
    glDeleteProgram(program);
    return 0;
}

void shader_use(GLuint program, const Camera *camera)
{
    const vec3s sun = glms_vec3_normalize((vec3s){{-0.42F, -0.58F, 0.7F}});
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "view_projection"), 1, GL_FALSE,
                       (const float *)&camera->view_projection);
    glUniform3fv(glGetUniformLocation(program, "eye"), 1, camera->eye.raw);
    glUniform3fv(glGetUniformLocation(program, "sun"), 1, sun.raw);
    glUniform3f(glGetUniformLocation(program, "haze"), colour_channel(HAZE_COLOUR, 0),
                colour_channel(HAZE_COLOUR, 1), colour_channel(HAZE_COLOUR, 2));
    glUniform2f(glGetUniformLocation(program, "haze_ramp"), HAZE_START,
                camera->is_overhead ? 0 : 1 / (CAMERA_HORIZON - HAZE_START));
}

VertexStream vertex_stream_create(void)
{
    VertexStream stream;
    glGenVertexArrays(1, &stream.array);
    glGenBuffers(1, &stream.buffer);
    glBindVertexArray(stream.array);
    glBindBuffer(GL_ARRAY_BUFFER, stream.buffer);
    return stream;
}

void vertex_stream_destroy(const VertexStream *stream)
{
    glDeleteVertexArrays(1, &stream->array);
    glDeleteBuffers(1, &stream->buffer);
}

static const void *as_pointer(size_t offset)
{
    return (const void *)offset; // NOLINT(performance-no-int-to-ptr): OpenGL asks for this
}

void vertex_stream_floats(GLuint location, int count, size_t stride, size_t offset)
{
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, count, GL_FLOAT, GL_FALSE, (GLsizei)stride, as_pointer(offset));
}

void vertex_stream_colour(GLuint location, size_t stride, size_t offset)
{
    glEnableVertexAttribArray(location);
    glVertexAttribIPointer(location, 1, GL_UNSIGNED_INT, (GLsizei)stride, as_pointer(offset));
}

void vertex_stream_fill(const VertexStream *stream, const void *items, int count, size_t size)
{
    glBindVertexArray(stream->array);
    glBindBuffer(GL_ARRAY_BUFFER, stream->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)((size_t)count * size), items, GL_STREAM_DRAW);
}
