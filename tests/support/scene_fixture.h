/* A client scene with no server behind it. */
#pragma once

#include "base/memory.h"
#include "scene/scene.h"

typedef struct SceneFixture {
    GameState game_state;
    WorldView view;
    Scene scene;
} SceneFixture;

/* 200 m square, with a house at (80, 0), and a player's excavator at the origin facing it. The
 * flock has this many sheep, and none of them is in view yet. */
static inline SceneFixture *scene_fixture_create(int sheep)
{
    SceneFixture *fixture = NEW(SceneFixture, 1);
    Map *map = &fixture->game_state.level_info.map;
    map->size = (Vec2){200, 200};
    map->excavator_speed = 8;
    map->houses[map->house_count++] = (House){{80, 0}, 4, PI, TRIBE_NONE};
    map_add_flock(map, sheep, TRIBE_NONE);
    fixture->game_state.walls = walls_create(map);
    fixture->game_state.level_generation = 1;
    fixture->game_state.players[0] = (PlayerInfo){0, DRIVER_PLAYER, TRIBE_NONE, .name = "Ann"};
    fixture->view.has_excavator[0] = true;
    return fixture;
}

static inline void scene_fixture_add_sheep(SceneFixture *fixture, Vec2 position, Vec2 velocity,
                                           Tribe tribe)
{
    WorldView *view = &fixture->view;
    RESERVE(view->sheep, view->sheep_capacity, view->sheep_count + 1);
    view->sheep[view->sheep_count] = (ViewSheep){view->sheep_count, tribe, position, velocity};
    view->sheep_count++;
}

static inline void scene_fixture_add_excavator(SceneFixture *fixture, int id, DriverKind driver,
                                               Vec2 position)
{
    fixture->game_state.players[id] = (PlayerInfo){(uint8_t)id, driver, TRIBE_NONE, .name = "Bob"};
    fixture->view.has_excavator[id] = true;
    fixture->view.excavators[id].position = position;
}

static inline void scene_fixture_update(SceneFixture *fixture, float dt)
{
    scene_update(&fixture->scene, &fixture->game_state, &fixture->view, NULL, dt);
}

static inline void scene_fixture_destroy(SceneFixture *fixture)
{
    scene_free(&fixture->scene);
    world_view_free(&fixture->view);
    game_state_free(&fixture->game_state);
    free(fixture);
}
