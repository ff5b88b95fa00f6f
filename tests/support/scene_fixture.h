/* A small game with no server behind it, for tests of what the client makes of one. */
#pragma once

#include "base/memory.h"
#include "scene/scene.h"

typedef struct Pasture {
    News news;
    View view;
    Scene scene;
} Pasture;

/* 200 m square, with a house at (80, 0), and a player's machine at the origin facing it. The flock
 * has this many sheep, and none of them is in view yet. */
static inline Pasture *pasture_create(int sheep)
{
    Pasture *pasture = NEW(Pasture, 1);
    Map *map = &pasture->news.setting.map;
    map->size = (Vec2){200, 200};
    map->excavator_speed = 8;
    map->houses[map->house_count++] = (House){{80, 0}, 4, PI, TRIBE_NONE};
    map_add_flock(map, sheep, TRIBE_NONE);
    pasture->news.walls = walls_create(map);
    pasture->news.settings = 1;
    pasture->news.players[0] = (PlayerNews){0, DRIVER_PLAYER, TRIBE_NONE, "Ann"};
    pasture->view.has_excavator[0] = true;
    return pasture;
}

static inline void pasture_add_sheep(Pasture *pasture, Vec2 position, Vec2 velocity, Tribe tribe)
{
    View *view = &pasture->view;
    RESERVE(view->sheep, view->sheep_capacity, view->sheep_count + 1);
    view->sheep[view->sheep_count] = (ViewSheep){view->sheep_count, tribe, position, velocity};
    view->sheep_count++;
}

static inline void pasture_add_machine(Pasture *pasture, int id, Driver driver, Vec2 position)
{
    pasture->news.players[id] = (PlayerNews){(uint8_t)id, driver, TRIBE_NONE, "Bob"};
    pasture->view.has_excavator[id] = true;
    pasture->view.excavators[id].position = position;
}

static inline void pasture_update(Pasture *pasture, float dt)
{
    scene_update(&pasture->scene, &pasture->news, &pasture->view, NULL, dt);
}

static inline void pasture_destroy(Pasture *pasture)
{
    scene_free(&pasture->scene);
    view_free(&pasture->view);
    news_free(&pasture->news);
    free(pasture);
}
