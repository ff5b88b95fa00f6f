#include "ui/text_draw.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const float capital_height = 0.73F;
static const float line_spacing = 1.4F;
static const char ellipsis[] = "…";

/* The start of a text. */
typedef struct Run {
    const char *start, *end;
    float width; /* pixels */
} Run;

static Face face_of(const Canvas *canvas, Pen pen)
{
    return (Face){max_int((int)lrintf(pen.size * canvas->scale), 1), pen.is_bold};
}

static float step_over(const Font *font, Face face, const char **cursor)
{
    const uint32_t character = text_next(cursor);
    const char *after = *cursor;
    return font_advance(font, face, character, *after ? text_next(&after) : ' ');
}

/* As much as fits, but at least one character. */
static Run fit(const Canvas *canvas, Pen pen, const char *text, float room, bool breaks_at_space)
{
    Run run = {text, text, 0};
    Run words = run;
    while (*run.end) {
        words = *run.end == ' ' ? run : words;
        const char *next = run.end;
        const float width = run.width + step_over(canvas->font, face_of(canvas, pen), &next);
        if (room > 0 && width > room * canvas->scale + 0.5F && run.end > text) {
            return breaks_at_space && words.end > text ? words : run;
        }
        run = (Run){text, next, width};
    }
    return run;
}

static void draw_glyphs(Canvas *canvas, Vec2 pixel, Face face, Run run, Colour colour)
{
    for (const char *cursor = run.start; cursor < run.end;) {
        const char *peek = cursor;
        const float whole = floorf(pixel.x);
        const int phase = min_int((int)((pixel.x - whole) * FONT_PHASES), FONT_PHASES - 1);
        const Glyph glyph = font_glyph(canvas->font, face, text_next(&peek), phase);
        canvas_glyph(canvas, (Vec2){whole, pixel.y}, &glyph, colour);
        pixel.x += step_over(canvas->font, face, &cursor);
    }
}

/* `shift` is in pixels. */
static void draw_run(Canvas *canvas, Vec2 place, float shift, Pen pen, Run run)
{
    const Face face = face_of(canvas, pen);
    const Vec2 pixel = {roundf(place.x * canvas->scale + shift),
                        roundf(place.y * canvas->scale + capital_height * (float)face.pixels / 2)};
    if (pen.has_shadow) {
        const Vec2 below = {pixel.x, pixel.y + ceilf((float)face.pixels / 16)};
        draw_glyphs(canvas, below, face, run,
                    colour_fade(0x101C14B0, colour_channel(pen.colour, 3)));
    }
    draw_glyphs(canvas, pixel, face, run, pen.colour);
}

float pen_width(const Canvas *canvas, Pen pen, const char *text)
{
    const float width = fit(canvas, pen, text, 0, false).width / canvas->scale;
    return pen.room > 0 ? min_float(width, pen.room) : width;
}

float pen_write(Canvas *canvas, Vec2 place, Pen pen, const char *text)
{
    if (canvas->opacity <= 0) {
        return pen_width(canvas, pen, text);
    }
    Run run = fit(canvas, pen, text, pen.room, false);
    Run tail = {0};
    if (*run.end) {
        tail = fit(canvas, pen, ellipsis, 0, false);
        run = fit(canvas, pen, text, max_float(pen.room - tail.width / canvas->scale, 1), false);
    }
    const float shift = -(run.width + tail.width) * (float)pen.align / 2;
    draw_run(canvas, place, shift, pen, run);
    if (tail.start) {
        draw_run(canvas, place, shift + run.width, pen, tail);
    }
    return (run.width + tail.width) / canvas->scale;
}

float pen_print(Canvas *canvas, Vec2 place, Pen pen, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return pen_write(canvas, place, pen, text);
}

static Run next_line(const Canvas *canvas, Pen pen, const char **text)
{
    const Run run = fit(canvas, pen, *text, pen.room, true);
    *text = run.end + strspn(run.end, " ");
    return run;
}

void pen_paragraph(Canvas *canvas, Vec2 place, Pen pen, const char *text)
{
    while (*text) {
        const Run run = next_line(canvas, pen, &text);
        draw_run(canvas, place, -run.width * (float)pen.align / 2, pen, run);
        place.y += line_spacing * pen.size;
    }
}

float pen_paragraph_height(const Canvas *canvas, Pen pen, const char *text)
{
    int lines = 0;
    for (; *text; lines++) {
        next_line(canvas, pen, &text);
    }
    return (float)lines * line_spacing * pen.size;
}
