#include "game/bots.h"

#include "base/memory.h"

struct Bots {
    const Routes *routes;
    Pathfinder *pathfinder;
    BotAi ais[EXCAVATOR_MAX];
    SeenSheep sheep[BOT_MAX_SHEEP];
    Excavator others[EXCAVATOR_MAX];
};

Bots *bots_create(const Routes *routes)
{
    Bots *bots = NEW(Bots, 1);
    bots->routes = routes;
    bots->pathfinder = routes ? pathfinder_create(&routes->terrain) : NULL;
    return bots;
}

void bots_destroy(Bots *bots)
{
    if (bots) {
        pathfinder_destroy(bots->pathfinder);
        free(bots);
    }
}

void bots_reset(Bots *bots, int id, Tribe tribe, uint64_t seed)
{
    bots->ais[id] = bot_ai_make(tribe, random_stream(seed, (uint64_t)id).state);
}

static BotPerception perceive(Bots *bots, const EntityTable *entities, int id, const Flock *flock)
{
    BotPerception view = {
        flock->def.walls, bots->routes, bots->pathfinder, bots->sheep, 0, bots->others, 0};
    /* Sampling by id is stable between plans, so a stray does not come and go. */
    int skipped_bits = 0;
    while (flock->count >> skipped_bits > BOT_MAX_SHEEP * 7 / 8) {
        skipped_bits++;
    }
    for (int slot = 0; slot < flock->count && view.sheep_count < BOT_MAX_SHEEP; slot++) {
        uint64_t scrambled = (uint32_t)flock->sheep.id[slot] * 0x9E3779B9U;
        if (scrambled >> (32 - skipped_bits) == 0) {
            bots->sheep[view.sheep_count++] =
                (SeenSheep){sheep_position(&flock->sheep, slot), (Tribe)flock->sheep.tribe[slot]};
        }
    }
    for (int other = 0; other < entities->end; other++) {
        if (other != id && entities->excavators[other].driver != DRIVER_ABSENT) {
            bots->others[view.other_count++] = entities->excavators[other].excavator;
        }
    }
    return view;
}

void bots_drive(Bots *bots, EntityTable *entities, const Flock *flock)
{
    for (int id = 0; id < entities->end; id++) {
        ExcavatorEntity *entity = &entities->excavators[id];
        BotAi *ai = &bots->ais[id];
        if (entity->driver != DRIVER_BOT) {
            continue;
        }
        if (bot_ai_should_plan(ai)) {
            BotPerception view = perceive(bots, entities, id, flock);
            bot_ai_plan(ai, &entity->excavator, &view);
        }
        entity->controls = bot_ai_drive(ai, &entity->excavator, flock->def.walls);
    }
}
