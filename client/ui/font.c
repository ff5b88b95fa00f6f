#include "ui/font.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/resource.h"
#include "base/vec2.h"

extern const Resource font_resources[];

static FontFallback *draw_fallback;

void font_set_fallback(FontFallback *fallback)
{
    draw_fallback = fallback;
}

static void clear(Font *font)
{
    memset(font->glyphs, 0, sizeof font->glyphs);
    font->glyph_count = 0;
    font->atlas[0][0] = UINT8_MAX;
    font->shelf_x = font->shelf_height = font->dirty_to = 1;
    font->shelf_y = font->dirty_from = 0;
    font->is_full = false;
}

Font *font_create(void)
{
    Font *font = NEW(Font, 1);
    for (int i = 0; i < COUNT_OF(font->weights); i++) {
        stbtt_InitFont(&font->weights[i], (const unsigned char *)font_resources[i].bytes, 0);
    }
    clear(font);
    return font;
}

void font_clear_if_full(Font *font)
{
    if (font->is_full) {
        clear(font);
    }
}

static bool pack_glyph(Font *font, Glyph *glyph)
{
    if (font->shelf_x + glyph->width > FONT_ATLAS_SIZE) {
        font->shelf_y += font->shelf_height;
        font->shelf_x = font->shelf_height = 0;
    }
    if (glyph->width > FONT_ATLAS_SIZE || font->shelf_y + glyph->height > FONT_ATLAS_SIZE ||
        font->glyph_count >= FONT_SLOTS / 2) {
        font->is_full = true;
        return false;
    }
    glyph->x = font->shelf_x;
    glyph->y = font->shelf_y;
    font->shelf_x += glyph->width;
    font->shelf_height = max_int(font->shelf_height, glyph->height);
    font->dirty_from = min_int(font->dirty_from, glyph->y);
    font->dirty_to = max_int(font->dirty_to, glyph->y + glyph->height);
    font->glyph_count++;
    return true;
}

/* The glyph with this key, or the empty slot where it belongs. */
static Glyph *look_up(Font *font, uint64_t key)
{
    int slot = random_below(&(Random){key}, FONT_SLOTS);
    while (font->glyphs[slot].key && font->glyphs[slot].key != key) {
        slot = (slot + 1) % FONT_SLOTS;
    }
    return &font->glyphs[slot];
}

Glyph font_disc(Font *font, int radius)
{
    Glyph glyph = {(uint64_t)radius << 1, .width = 2 * radius, .height = 2 * radius};
    Glyph *slot = look_up(font, glyph.key);
    if (slot->key || !pack_glyph(font, &glyph)) {
        return *slot;
    }
    const Vec2 centre = {(float)radius - 0.5F, (float)radius - 0.5F};
    for (int y = 0; y < glyph.height; y++) {
        for (int x = 0; x < glyph.width; x++) {
            const float cover =
                (float)radius + 0.5F - vec2_distance((Vec2){(float)x, (float)y}, centre);
            font->atlas[glyph.y + y][glyph.x + x] = (uint8_t)(UINT8_MAX * clamp_float(cover, 0, 1));
        }
    }
    return *slot = glyph;
}

/* Its advance is 0 if DejaVu Sans has the character, or no font has. */
static Glyph fallback_glyph(Font *font, FontFace face, uint32_t character)
{
    if (character < 0x100 || !draw_fallback ||
        stbtt_FindGlyphIndex(&font->weights[face.is_bold], (int)character)) {
        return (Glyph){0};
    }
    const int side = 3 * face.pixels / 2;
    Glyph glyph = {(uint64_t)face.pixels << 32 | character << 4 | FONT_PHASES << 2 | 1,
                   .width = side, .height = side, .top = -face.pixels};
    Glyph *slot = look_up(font, glyph.key);
    if (slot->key || !pack_glyph(font, &glyph)) {
        return *slot;
    }
    uint8_t *square = NEW(uint8_t, side * side);
    glyph.advance = draw_fallback(character, face.pixels, square, side);
    for (int y = 0; y < side; y++) {
        memcpy(&font->atlas[glyph.y + y][glyph.x], square + y * side, (size_t)side);
    }
    free(square);
    return *slot = glyph;
}

float font_advance(Font *font, FontFace face, uint32_t character, uint32_t next)
{
    const Glyph fallback = fallback_glyph(font, face, character);
    if (fallback.advance > 0) {
        return fallback.advance;
    }
    const stbtt_fontinfo *info = &font->weights[face.is_bold];
    int advance = 0;
    stbtt_GetCodepointHMetrics(info, (int)character, &advance, NULL);
    advance += stbtt_GetCodepointKernAdvance(info, (int)character, (int)next);
    return (float)advance * stbtt_ScaleForMappingEmToPixels(info, (float)face.pixels);
}

Glyph font_glyph(Font *font, FontFace face, uint32_t character, int phase)
{
    const Glyph fallback = fallback_glyph(font, face, character);
    if (fallback.advance > 0) {
        return fallback;
    }
    const uint64_t key = (uint64_t)face.pixels << 32 | character << 4 | (uint32_t)phase << 2 |
                         (uint32_t)face.is_bold << 1 | 1;
    Glyph *slot = look_up(font, key);
    if (slot->key) {
        return *slot;
    }
    const stbtt_fontinfo *info = &font->weights[face.is_bold];
    const float scale = stbtt_ScaleForMappingEmToPixels(info, (float)face.pixels);
    const float shift = (float)phase / FONT_PHASES;
    Glyph glyph = {.key = key};
    stbtt_GetCodepointBitmapBoxSubpixel(info, (int)character, scale, scale, shift, 0, &glyph.left,
                                        &glyph.top, &glyph.width, &glyph.height);
    glyph.width -= glyph.left;
    glyph.height -= glyph.top;
    if (!pack_glyph(font, &glyph)) {
        return (Glyph){0};
    }
    if (glyph.width > 0 && glyph.height > 0) {
        stbtt_MakeCodepointBitmapSubpixel(info, &font->atlas[glyph.y][glyph.x], glyph.width,
                                          glyph.height, FONT_ATLAS_SIZE, scale, scale, shift, 0,
                                          (int)character);
    }
    return *slot = glyph;
}
