/* Writes text on a canvas. A place is halfway up the capitals of the line. */
#pragma once

#include "base/error.h"
#include "ui/canvas.h"

typedef enum Align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct TextStyle {
    Colour colour;
    float size; /* units in an em */
    Align align;
    float room; /* a line that is wider is cut short, and a paragraph wraps; 0 for no limit */
    bool is_bold, has_shadow;
} TextStyle;

float text_draw_width(const Canvas *canvas, TextStyle style, const char *text);

/* Each returns the width of what it wrote. */
float text_draw(Canvas *canvas, Vec2 place, TextStyle style, const char *text);
float text_draw_format(Canvas *canvas, Vec2 place, TextStyle style, const char *format, ...)
    PRINTF_LIKE(4);

/* Breaks lines at spaces where it can. The place is that of the first line. */
void text_draw_paragraph(Canvas *canvas, Vec2 place, TextStyle style, const char *text);
float text_draw_paragraph_height(const Canvas *canvas, TextStyle style, const char *text);
