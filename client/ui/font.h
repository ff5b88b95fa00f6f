/* A glyph atlas of DejaVu Sans, rasterised on demand at the exact pixel size. */
#pragma once

#include <stb_truetype.h>
#include <stdbool.h>
#include <stdint.h>

enum { FONT_ATLAS_SIZE = 2048, FONT_SLOTS = 8192, FONT_PHASES = 3 };

typedef struct FontFace {
    int pixels; /* in an em */
    bool is_bold;
} FontFace;

typedef struct Glyph {
    uint64_t key;
    int x, y, width, height; /* in the atlas */
    int left, top;           /* from the origin, on the baseline */
    float advance;           /* of a fallback glyph; 0 if the system has none */
} Glyph;

typedef struct Font {
    stbtt_fontinfo weights[2];
    uint8_t atlas[FONT_ATLAS_SIZE][FONT_ATLAS_SIZE]; /* its first texel is solid */
    int dirty_from, dirty_to;                        /* changed rows; the uploader resets these */
    Glyph glyphs[FONT_SLOTS];
    int glyph_count;
    int shelf_x, shelf_y, shelf_height;
    bool is_full;
} Font;

/* Draws a character that DejaVu Sans lacks, `pixels` to the em, into a zeroed square of coverage.
 * The origin is at the left edge, `pixels` down. Returns the advance, or 0 if it has no glyph. */
typedef float FontFallback(uint32_t character, int pixels, uint8_t *square, int side);
/* For the whole process. */
void font_set_fallback(FontFallback *fallback);

/* Release it with free(). */
Font *font_create(void);

/* Drops every glyph, so call it only between frames. */
void font_clear_if_full(Font *font);

/* In pixels, kerned for the character that follows. */
float font_advance(Font *font, FontFace face, uint32_t character, uint32_t next);

/* Shifted right by phase / FONT_PHASES pixels. Empty if the atlas is full. */
Glyph font_glyph(Font *font, FontFace face, uint32_t character, int phase);

/* For rounding corners. The radius is in pixels, and at least 1. */
Glyph font_disc(Font *font, int radius);
