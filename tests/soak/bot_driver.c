#include "soak/bot_driver.h"

#include <stdlib.h>
#include <string.h>

void bot_driver_free_nav(BotNavData *nav)
{
    pathfinder_destroy(nav->pathfinder);
    routes_destroy(nav->routes);
    walls_destroy(nav->walls);
    map_free(&nav->level_info.map);
    memset(nav, 0, sizeof *nav);
}

/* Copies the map, because the navigation data outlives the session. */
static void load_nav_data(BotNavData *nav, const GameState *game_state)
{
    if (nav->walls && nav->level_info_hash == game_state->level_info_hash) {
        return;
    }
    bot_driver_free_nav(nav);
    Bytes bytes = level_info_encode(&game_state->level_info);
    level_info_decode(&nav->level_info, bytes);
    free((void *)bytes.start);
    nav->level_info_hash = game_state->level_info_hash;
    nav->walls = walls_create(&nav->level_info.map);
    nav->routes = routes_create(nav->walls);
    nav->pathfinder = nav->routes ? pathfinder_create(&nav->routes->terrain) : NULL;
}

static void plan(BotAi *ai, const BotNavData *nav, const Session *session, const WorldView *view)
{
    SeenSheep sheep[BOT_MAX_SHEEP];
    Excavator others[EXCAVATOR_MAX];
    BotPerception seen = {.walls = nav->walls,
                          .routes = nav->routes,
                          .pathfinder = nav->pathfinder,
                          .sheep = sheep,
                          .others = others,
                          .is_classic = strcmp(nav->level_info.model, "sheep") != 0,
                          .fear_radius = session->game_state.rules.radii[RULE_FEAR]};
    for (int i = 0; i < view->sheep_count; i += view->sheep_count / BOT_MAX_SHEEP + 1) {
        sheep[seen.sheep_count++] = (SeenSheep){view->sheep[i].position, view->sheep[i].tribe};
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (view->has_excavator[id] && id != session_own_id(session)) {
            others[seen.other_count++] = view->excavators[id];
        }
    }
    ai->tribe = session->game_state.players[session_own_id(session)].tribe;
    bot_ai_plan(ai, &session->prediction.state, &seen);
}

PlayerInput bot_driver_input(BotAi *ai, BotNavData *nav, const Session *session,
                             const WorldView *view)
{
    if (session_own_id(session) < 0) {
        return (PlayerInput){0};
    }
    load_nav_data(nav, &session->game_state);
    if (bot_ai_should_plan(ai)) {
        plan(ai, nav, session, view);
    }
    const Excavator *self = &session->prediction.state;
    const House *house = map_nearest_house(&nav->level_info.map, self->position, ai->tribe);
    return (PlayerInput){
        .controls = bot_ai_drive(ai, self, nav->walls),
        .has_pointer = session->game_state.rules.follows_pointer,
        .pointer = house ? house->position : self->position,
    };
}
