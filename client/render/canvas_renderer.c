#include "render/canvas_renderer.h"

bool canvas_renderer_init(CanvasRenderer *canvas_renderer, Error *error)
{
    canvas_renderer->stream = vertex_stream_create();
    vertex_stream_floats(0, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, pixel));
    vertex_stream_floats(1, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, texel));
    vertex_stream_colour(2, sizeof(CanvasVertex), offsetof(CanvasVertex, colour));

    glGenTextures(1, &canvas_renderer->sheet);
    glBindTexture(GL_TEXTURE_2D, canvas_renderer->sheet);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, FONT_SHEET_SIDE, FONT_SHEET_SIDE, 0, GL_RED,
                 GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

    canvas_renderer->program = shader_create("canvas.vert", "canvas.frag", error);
    return canvas_renderer->program != 0;
}

void canvas_renderer_free(CanvasRenderer *canvas_renderer)
{
    glDeleteProgram(canvas_renderer->program);
    glDeleteTextures(1, &canvas_renderer->sheet);
    vertex_stream_destroy(&canvas_renderer->stream);
}

static void copy_fresh_glyphs(Font *font)
{
    if (font->fresh_from < font->fresh_to) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, font->fresh_from, FONT_SHEET_SIDE,
                        font->fresh_to - font->fresh_from, GL_RED, GL_UNSIGNED_BYTE,
                        font->sheet[font->fresh_from]);
    }
    font->fresh_from = FONT_SHEET_SIDE;
    font->fresh_to = 0;
}

void canvas_renderer_draw(const CanvasRenderer *canvas_renderer, Canvas *canvas)
{
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, canvas_renderer->sheet);
    copy_fresh_glyphs(canvas->font);

    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glUseProgram(canvas_renderer->program);
    glUniform2f(glGetUniformLocation(canvas_renderer->program, "screen"), canvas->pixels.x,
                canvas->pixels.y);
    vertex_stream_fill(&canvas_renderer->stream, canvas->vertices, canvas->count,
                       sizeof(CanvasVertex));
    glDrawArrays(GL_TRIANGLES, 0, canvas->count);
}
