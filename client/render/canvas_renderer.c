#include "render/canvas_renderer.h"

bool easel_init(Easel *easel, Error *error)
{
    easel->stream = stream_create();
    stream_floats(0, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, pixel));
    stream_floats(1, 2, sizeof(CanvasVertex), offsetof(CanvasVertex, texel));
    stream_colour(2, sizeof(CanvasVertex), offsetof(CanvasVertex, colour));

    glGenTextures(1, &easel->sheet);
    glBindTexture(GL_TEXTURE_2D, easel->sheet);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, FONT_SHEET_SIDE, FONT_SHEET_SIDE, 0, GL_RED,
                 GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

    easel->program = shader_create("canvas.vert", "canvas.frag", error);
    return easel->program != 0;
}

void easel_free(Easel *easel)
{
    glDeleteProgram(easel->program);
    glDeleteTextures(1, &easel->sheet);
    stream_destroy(&easel->stream);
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

void easel_show(const Easel *easel, Canvas *canvas)
{
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, easel->sheet);
    copy_fresh_glyphs(canvas->font);

    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glUseProgram(easel->program);
    glUniform2f(glGetUniformLocation(easel->program, "screen"), canvas->pixels.x, canvas->pixels.y);
    stream_fill(&easel->stream, canvas->vertices, canvas->count, sizeof(CanvasVertex));
    glDrawArrays(GL_TRIANGLES, 0, canvas->count);
}
