/* A 2D draw list: antialiased shapes as triangles. Positions are in units from the top left, and a
 * canvas is at least CANVAS_WIDTH by CANVAS_HEIGHT units, unless `min_scale` makes it compact. A
 * phone's is about 460 by 820, either way round. */
#pragma once

#include "base/colour.h"
#include "ui/font.h"

enum { CANVAS_WIDTH = 1040, CANVAS_HEIGHT = 720, CANVAS_MAX_CORNERS = 64 };

typedef struct CanvasVertex {
    Vec2 pixel, texel;
    Colour colour;
} CanvasVertex;

typedef struct Canvas {
    Vec2 pixels, size;
    float scale;     /* pixels per unit */
    float min_scale; /* for the caller to set; it keeps text readable on a small screen */
    float zoom;      /* the same; it multiplies the scale, for larger text. 0 is 1 */
    float clip_top, clip_bottom; /* pixels; nothing is drawn outside them */
    float opacity;               /* of whatever is drawn next */
    Font *font;
    CanvasVertex *vertices;
    int count, capacity;
} Canvas;

void canvas_free(Canvas *canvas);

/* Clears it for a new frame. */
void canvas_begin(Canvas *canvas, Vec2 pixels);

/* Takes back what has been drawn since `before` was copied from it. */
void canvas_rewind(Canvas *canvas, const Canvas *before);

/* What is drawn next is cut off above and below the box, or the canvas if it is NULL. */
void canvas_clip(Canvas *canvas, const Box *box);

/* Shrinks the units, for the rest of the frame, until the canvas is at least that size. */
void canvas_fit(Canvas *canvas, Vec2 size);

static inline bool canvas_is_compact(const Canvas *canvas)
{
    return canvas->size.x < CANVAS_WIDTH - 1 || canvas->size.y < CANVAS_HEIGHT - 1;
}

/* Pixels per unit at the start of a frame. */
static inline float canvas_scale_for(Vec2 pixels, float min_scale)
{
    return max_float(min_float(pixels.x / CANVAS_WIDTH, pixels.y / CANVAS_HEIGHT), min_scale);
}

static inline Box box_at(float left, float top, float width, float height)
{
    return (Box){{left, top}, {left + width, top + height}};
}

static inline Vec2 box_middle(Box box)
{
    return vec2_lerp(box.low, box.high, 0.5F);
}

static inline Vec2 canvas_from_pixel(const Canvas *canvas, Vec2 pixel)
{
    return vec2_scale(pixel, 1 / canvas->scale);
}

/* Convex, and wound either way. */
void canvas_polygon(Canvas *canvas, const Vec2 *corners, int count, Colour colour);
void canvas_box(Canvas *canvas, Box box, float rounding, Colour colour);
void canvas_oval(Canvas *canvas, Vec2 centre, Vec2 radii, Colour colour);
void canvas_disc(Canvas *canvas, Vec2 centre, float radius, Colour colour);
void canvas_line(Canvas *canvas, Vec2 from, Vec2 to, float width, Colour colour);

/* These have hard edges, and cost less. */
void canvas_triangle(Canvas *canvas, Vec2 a, Vec2 b, Vec2 c, Colour colour);
void canvas_rect(Canvas *canvas, Box box, Colour colour);
void canvas_gradient(Canvas *canvas, Box box, Colour left, Colour right);

/* `origin` is a whole pixel on the baseline. */
void canvas_glyph(Canvas *canvas, Vec2 origin, const Glyph *glyph, Colour colour);
