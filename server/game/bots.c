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

/* Sampling by id is stable between plans, so a stray does not come and go. Returns the count. */
static int sample_sheep(SeenSheep seen[BOT_MAX_SHEEP], const Flock *flock)
{
    uint32_t highest = UINT32_MAX;
    for (int left = flock->count; left > BOT_MAX_SHEEP * 7 / 8; left /= 2) {
        highest /= 2;
    }
    const SheepArrays sheep = flock->sheep;
    const int end = flock->count;
    int count = 0;
    for (int slot = 0; slot < end; slot++) {
        if (__builtin_expect((uint32_t)sheep.id[slot] * 0x9E3779B9U <= highest, false)) {
            seen[count++] = (SeenSheep){sheep_position(&sheep, slot), (Tribe)sheep.tribe[slot]};
            if (count == BOT_MAX_SHEEP) {
                break;
            }
        }
    }
    return count;
}

static BotPerception perceive(Bots *bots, const EntityTable *entities, int id, const Flock *flock,
                              int seen)
{
    BotPerception view = {
        flock->def.walls, bots->routes, bots->pathfinder, bots->sheep, seen, bots->others, 0};
    for (int other = 0; other < entities->end; other++) {
        if (other != id && entities->excavators[other].driver != DRIVER_ABSENT) {
            bots->others[view.other_count++] = entities->excavators[other].excavator;
        }
    }
    return view;
}

void bots_drive(Bots *bots, EntityTable *entities, const Flock *flock)
{
    int seen = -1; /* the bots that plan in one tick share a sample */
    for (int id = 0; id < entities->end; id++) {
        ExcavatorEntity *entity = &entities->excavators[id];
        BotAi *ai = &bots->ais[id];
        if (entity->driver != DRIVER_BOT) {
            continue;
        }
        if (bot_ai_should_plan(ai)) {
            seen = seen < 0 ? sample_sheep(bots->sheep, flock) : seen;
            BotPerception view = perceive(bots, entities, id, flock, seen);
            bot_ai_plan(ai, &entity->excavator, &view);
        }
        entity->controls = bot_ai_drive(ai, &entity->excavator, flock->def.walls);
    }
}
