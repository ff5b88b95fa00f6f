#include "soak/bot_driver.h"

#include <stdlib.h>
#include <string.h>

void atlas_free(Atlas *atlas)
{
    pathfinder_destroy(atlas->pathfinder);
    routes_destroy(atlas->routes);
    walls_destroy(atlas->walls);
    map_free(&atlas->setting.map);
    memset(atlas, 0, sizeof *atlas);
}

/* It keeps a copy of the map, since it outlives the session that it came from. */
static void open_atlas(Atlas *atlas, const News *news)
{
    if (atlas->walls && atlas->setting_hash == news->setting_hash) {
        return;
    }
    atlas_free(atlas);
    Bytes bytes = setting_encode(&news->setting);
    setting_decode(&atlas->setting, bytes);
    free((void *)bytes.start);
    atlas->setting_hash = news->setting_hash;
    atlas->walls = walls_create(&atlas->setting.map);
    atlas->routes = routes_create(atlas->walls);
    atlas->pathfinder = atlas->routes ? pathfinder_create(&atlas->routes->terrain) : NULL;
}

static void plan(Herder *herder, const Atlas *atlas, const Session *session, const View *view)
{
    SeenSheep sheep[HERDER_MAX_SHEEP];
    Excavator others[EXCAVATOR_MAX];
    HerderView seen = {atlas->walls, atlas->routes, atlas->pathfinder, sheep, 0, others, 0};
    for (int i = 0; i < view->sheep_count; i += view->sheep_count / HERDER_MAX_SHEEP + 1) {
        sheep[seen.sheep_count++] = (SeenSheep){view->sheep[i].position, view->sheep[i].tribe};
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (view->has_excavator[id] && id != session_own_id(session)) {
            others[seen.other_count++] = view->excavators[id];
        }
    }
    herder->tribe = session->news.players[session_own_id(session)].tribe;
    herder_plan(herder, &session->prediction.state, &seen);
}

Intent autopilot_drive(Herder *herder, Atlas *atlas, const Session *session, const View *view)
{
    if (session_own_id(session) < 0) {
        return (Intent){0};
    }
    open_atlas(atlas, &session->news);
    if (herder_wants_view(herder)) {
        plan(herder, atlas, session, view);
    }
    const Excavator *self = &session->prediction.state;
    const House *house = map_nearest_house(&atlas->setting.map, self->position, herder->tribe);
    return (Intent){
        .controls = herder_drive(herder, self, atlas->walls),
        .has_pointer = session->news.rules.follows_pointer,
        .pointer = house ? house->position : self->position,
    };
}
