#include "render/canvas_renderer.h"

bool canvas_renderer_init(CanvasRenderer *renderer, Error *error)
{
    renderer->stream = vertex_stream_create();
    vertex_stream_floats(0, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, pixel));
    vertex_stream_floats(1, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, texel));
    vertex_stream_colour(2, sizeof(CanvasVertex), offsetof(CanvasVertex, colour));

    glGenTextures(1, &renderer->atlas);
    glBindTexture(GL_TEXTURE_2D, renderer->atlas);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, FONT_ATLAS_SIZE, FONT_ATLAS_SIZE, 0, GL_RED,
                 GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

    renderer->program = shader_create("canvas.vert", "canvas.frag", error);
    return renderer->program != 0;
}

void canvas_renderer_free(CanvasRenderer *renderer)
{
    glDeleteProgram(renderer->program);
    glDeleteTextures(1, &renderer->atlas);
    vertex_stream_destroy(&renderer->stream);
}

static void upload_dirty_rows(Font *font)
{
    if (font->dirty_from < font->dirty_to) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, font->dirty_from, FONT_ATLAS_SIZE,
                        font->dirty_to - font->dirty_from, GL_RED, GL_UNSIGNED_BYTE,
                        font->atlas[font->dirty_from]);
    }
    font->dirty_from = FONT_ATLAS_SIZE;
    font->dirty_to = 0;
}

void canvas_renderer_draw(const CanvasRenderer *renderer, Canvas *canvas)
{
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, renderer->atlas);
    upload_dirty_rows(canvas->font);

    glViewport(0, 0, (int)canvas->pixels.x, (int)canvas->pixels.y);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glUseProgram(renderer->program);
    glUniform2f(glGetUniformLocation(renderer->program, "screen"), canvas->pixels.x,
                canvas->pixels.y);
    vertex_stream_fill(&renderer->stream, canvas->vertices, canvas->count, sizeof(CanvasVertex));
    glDrawArrays(GL_TRIANGLES, 0, canvas->count);
}
