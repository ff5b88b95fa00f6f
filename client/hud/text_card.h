/* A notice or a hint: a sentence on a card, wrapped to fit the room that the layout has. */
#pragma once

#include "hud/hud_layout.h"

typedef struct TextCard {
    const char *alarm; /* a heading, or NULL */
    const char *text;
    float size;
    Vec2 icon;    /* the room to leave at its left, which a narrow card goes without */
    float home_y; /* of its top; or, if negative, of its bottom from the screen's */
    int content;  /* these two as in HudItem */
    Layer may_cover;
} TextCard;

/* False if there is no room. `icon`, if not NULL, is set to the icon's box, which may be empty. */
bool text_card_draw(HudLayout *layout, Placement *placement, const TextCard *card, Box *icon);
