/* The colours and small pictures that every screen shares. */
#pragma once

#include "input/button.h"
#include "ui/text_draw.h"
#include "world/map.h"

#define THEME_CREAM 0xFFF8E7FFU
#define THEME_DIM 0xC9D6BFFFU
#define THEME_INK 0x2B2A24FFU
#define THEME_GOLD 0xFFC933FFU
#define THEME_ALARM 0xFF9678FFU
#define THEME_GLASS 0x16261CC4U /* behind what is shown during play */
#define THEME_CARD 0x1A2C21F2U  /* behind what takes the player's whole attention */
#define THEME_WELL 0xFFFFFF1CU  /* a row of a table on either */
#define THEME_ROW 0x2A4232FFU
#define THEME_BUTTON 0x3A5C44FFU

enum { THEME_MARGIN = 16, THEME_ROUNDING = 12 };

/* Each fits within `radius` of its centre. */
void theme_sheep(Canvas *canvas, Vec2 centre, float radius, Colour wool);
void theme_excavator(Canvas *canvas, Vec2 centre, float radius, Colour paint);
void theme_house(Canvas *canvas, Vec2 centre, float radius, Colour roof);
void theme_dart(Canvas *canvas, Vec2 centre, float radius, Vec2 way, Colour colour);
void theme_arrowhead(Canvas *canvas, Vec2 centre, float radius, Vec2 way, Colour colour);

/* A disc; but red is a triangle and blue a square, so that teams differ by more than colour. */
void theme_badge(Canvas *canvas, Vec2 centre, float radius, Tribe tribe, Colour colour);

/* A key's cap, from the middle of its left side. Returns its width. */
float theme_key(Canvas *canvas, Vec2 left, float height, const char *label);
void theme_key_at(Canvas *canvas, Vec2 centre, float height, const char *label);

/* A track, filled from the left. */
void theme_bar(Canvas *canvas, Box box, float share, Colour colour);

/* Says that something is being waited for. */
void theme_spinner(Canvas *canvas, Vec2 centre, float radius, double seconds);

/* A card in the middle of the canvas. */
Box theme_card(Canvas *canvas, float width, float height);
