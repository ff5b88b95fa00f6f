/* The HUD's icons. Each fits within `radius` of its centre. */
#pragma once

#include "ui/theme.h"
#include "world/game_types.h"
#include "world/map.h"

/* The tribe's colour, or gold for TRIBE_NONE. */
Colour icons_accent(Tribe tribe);

void icons_excavator(Canvas *canvas, Vec2 centre, float radius, Colour paint);
void icons_house(Canvas *canvas, Vec2 centre, float radius, Tribe tribe);
void icons_dart(Canvas *canvas, Vec2 centre, float radius, Vec2 direction, Colour colour);

/* MEDAL_NONE is an empty ring. */
void icons_medal(Canvas *canvas, Vec2 centre, float radius, Medal medal);

/* A triangle for red, a square for blue, else a disc, so that teams differ by more than colour. */
void icons_team(Canvas *canvas, Vec2 centre, float radius, Tribe tribe, Colour colour);
