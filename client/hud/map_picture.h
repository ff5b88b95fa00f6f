/* A map drawn on the canvas with north up, for the minimap and the menu. */
#pragma once

#include "ui/canvas.h"
#include "world/map.h"

typedef struct MapPicture {
    Canvas *canvas;
    const Map *map;
    Box box;
    float scale; /* units per metre */
} MapPicture;

/* As large as fits, in the middle of `room`. */
MapPicture map_picture_fit(Canvas *canvas, const Map *map, Box room);

static inline Vec2 map_picture_point(const MapPicture *picture, Vec2 ground)
{
    return box_clamp(picture->box, vec2_mul_add(box_middle(picture->box), picture->scale,
                                                (Vec2){ground.x, -ground.y}));
}

/* The grass and the obstacles. */
void map_picture_draw_ground(const MapPicture *picture);
void map_picture_draw_houses(const MapPicture *picture);
