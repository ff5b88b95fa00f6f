/* The colours and decorations that every screen shares. */
#pragma once

#include "ui/text_draw.h"

#define THEME_CREAM 0xFFF8E7FFU
#define THEME_DIM 0xC9D6BFFFU
#define THEME_INK 0x2B2A24FFU
#define THEME_GOLD 0xFFC933FFU
#define THEME_ALARM 0xFF9678FFU
#define THEME_GLASS 0x16261CC4U /* HUD panels */
#define THEME_CARD 0x1A2C21F2U  /* dialogs */
#define THEME_WELL 0xFFFFFF1CU  /* table rows */
#define THEME_ROW 0x2A4232FFU
#define THEME_BUTTON 0x3A5C44FFU

enum { THEME_MARGIN = 16, THEME_ROUNDING = 12 };

/* (x, y) is in radii from the centre. */
static inline Vec2 icon_point(Vec2 centre, float radius, float x, float y)
{
    return vec2_mul_add(centre, radius, (Vec2){x, y});
}

/* The logo's sheep. */
void theme_sheep(Canvas *canvas, Vec2 centre, float radius, Colour wool);
void theme_triangle(Canvas *canvas, Vec2 centre, Vec2 ahead, float breadth, Colour colour);
void theme_arrowhead(Canvas *canvas, Vec2 centre, float radius, Vec2 direction, Colour colour);

/* A keycap, from the middle of its left side. Returns its width. */
float theme_key(Canvas *canvas, Vec2 left, float height, const char *label);
void theme_key_at(Canvas *canvas, Vec2 centre, float height, const char *label);

/* A progress bar. */
void theme_bar(Canvas *canvas, Box box, float fraction, Colour colour);

void theme_spinner(Canvas *canvas, Vec2 centre, float radius, double seconds);

/* A dialog background, centred on the canvas, which is made to fit it. So draw a dialog last. */
Box theme_card(Canvas *canvas, float width, float height);
