#include "room_table/room_loader.h"

#include <assert.h>
#include <stdlib.h>

#include "scenario/farm_limits.h"

static Game *load_named(RoomLoader *loader, const char *name, int sheep)
{
    assert(loader->link || scenario_is_built_in(name));
    const WorldOptions world = {name, .sheep = sheep, .seed = -1, .threads = 1};
    Scenario scenario;
    if (!(loader->link ? scenario_load_link(&scenario, loader->link, &world, &loader->error)
                       : scenario_load(&scenario, &world, loader->today, &loader->error))) {
        return NULL;
    }
    const int count = scenario_sheep_count(&scenario);
    if (count > loader->max_sheep) {
        error_format(&loader->error, "%s has %d sheep, and this server allows %d in a room",
                     scenario.title, count, loader->max_sheep);
    } else if (!loader->link || farm_limits_check(&scenario, loader->max_sheep, &loader->error)) {
        return game_create(&scenario, &world, NULL, &loader->error);
    }
    scenario_free(&scenario);
    return NULL;
}

static void load(void *context)
{
    RoomLoader *loader = context;
    if (*loader->room.text) {
        loader->game = load_named(loader, loader->name, 0);
    } else if (!(loader->game = load_named(loader, "paddock", 0))) {
        loader->game = load_named(loader, "paddock", loader->max_sheep);
    }
    free(loader->link);
}

void room_loader_start(RoomLoader *loader)
{
    task_start(&loader->task, load, loader);
}
