/* Text layout and drawing. The y of `at` is halfway up the line's capitals. */
#pragma once

#include "base/error.h"
#include "ui/canvas.h"

typedef enum Align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct TextStyle {
    Colour colour;
    float size; /* units in an em */
    Align align;
    float max_width; /* maximum width: a line is ellipsised, a paragraph wraps; 0 for none */
    bool is_bold, has_shadow;
} TextStyle;

float text_draw_width(const Canvas *canvas, TextStyle style, const char *text);

/* The style, made smaller until the line fits its `max_width`, but no smaller than `min_size`. */
TextStyle text_draw_fit(const Canvas *canvas, TextStyle style, const char *text, float min_size);

/* Each returns the width drawn. */
float text_draw(Canvas *canvas, Vec2 at, TextStyle style, const char *text);
float text_draw_format(Canvas *canvas, Vec2 at, TextStyle style, const char *format, ...)
    PRINTF_LIKE(4);
static inline float text_draw_fitted(Canvas *canvas, Vec2 at, TextStyle style, const char *text,
                                     float min_size)
{
    return text_draw(canvas, at, text_draw_fit(canvas, style, text, min_size), text);
}

/* Breaks lines at spaces where it can. `at` is on the first line. */
void text_draw_paragraph(Canvas *canvas, Vec2 at, TextStyle style, const char *text);
float text_draw_paragraph_height(const Canvas *canvas, TextStyle style, const char *text);
