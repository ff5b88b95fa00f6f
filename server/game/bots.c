#include "game/bots.h"

#include "base/memory.h"
#include "bot/bot_bucket.h"
#include "bot/bot_skill.h"

enum { SAMPLE_PARTS = 4, LARGE_FLOCK = 1000, LARGE_SAMPLE_TICKS = 8 };

/* The slots of the sheep that bots see, from each part of the flock. */
typedef struct Sample {
    const Flock *flock;
    int slots[SAMPLE_PARTS][BOT_MAX_SHEEP];
    int counts[SAMPLE_PARTS];
} Sample;

struct Bots {
    const Routes *routes;
    Pathfinder *pathfinder;
    BotAi ais[EXCAVATOR_MAX];
    BotBucket buckets[EXCAVATOR_MAX];
    Sample sample;
    SeenSheep sheep[BOT_MAX_SHEEP];
    int seen;
    Tick next_sample; /* until this tick of the flock's, the bots that plan share `sheep` */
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
    bots->buckets[id] = (BotBucket){0};
    bots->next_sample = 0;
}

/* Sampling by id is stable between plans, so a stray does not come and go. */
static void sample_part(void *context, int part)
{
    Sample *sample = context;
    const int64_t total = sample->flock->count;
    uint32_t highest = UINT32_MAX;
    for (int64_t left = total; left > BOT_MAX_SHEEP * 7 / 8; left /= 2) {
        highest /= 2;
    }
    const int32_t *ids = sample->flock->sheep.id;
    const int end = (int)(total * (part + 1) / SAMPLE_PARTS);
    int count = 0;
    for (int slot = (int)(total * part / SAMPLE_PARTS); slot < end; slot++) {
        if (__builtin_expect((uint32_t)ids[slot] * 0x9E3779B9U <= highest, false) &&
            count < BOT_MAX_SHEEP) {
            sample->slots[part][count++] = slot;
        }
    }
    sample->counts[part] = count;
}

/* Fills `bots->sheep`, and returns how many there are. */
static int sample_sheep(Bots *bots, const Flock *flock)
{
    Sample *sample = &bots->sample;
    sample->flock = flock;
    parallel_for(flock->def.workers, flock->def.threads, SAMPLE_PARTS, sample_part, sample);
    int count = 0;
    for (int part = 0; part < SAMPLE_PARTS; part++) {
        for (int i = 0; i < sample->counts[part] && count < BOT_MAX_SHEEP; i++) {
            const int slot = sample->slots[part][i];
            bots->sheep[count++] =
                (SeenSheep){sheep_position(&flock->sheep, slot), (Tribe)flock->sheep.tribe[slot]};
        }
    }
    return count;
}

/* Nobody can herd a sheep that is in a bucket. Returns how many are left. */
static int omit_carried(SeenSheep *seen, int count, const EntityTable *entities)
{
    for (int id = 0; id < entities->end; id++) {
        const Bucket *bucket = &entities->excavators[id].bucket;
        for (int i = 0; bucket_is_loaded(bucket->state) && i < count; i++) {
            if (vec2_distance(seen[i].position, bucket->held_at) == 0) {
                seen[i] = seen[--count];
                break;
            }
        }
    }
    return count;
}

static bool is_classic(const Flock *flock)
{
    return !flock->def.kernel->models[flock->def.model]->grazes;
}

static BotPerception perceive(Bots *bots, const EntityTable *entities, int id, const Flock *flock)
{
    if (flock->tick >= bots->next_sample) {
        const bool is_costly = flock->count > LARGE_FLOCK && !is_classic(flock);
        bots->seen = omit_carried(bots->sheep, sample_sheep(bots, flock), entities);
        bots->next_sample = flock->tick + (is_costly ? LARGE_SAMPLE_TICKS : 1);
    }
    const Rule fear = flock->def.rules.fear;
    BotPerception view = {.walls = flock->def.walls,
                          .routes = bots->routes,
                          .pathfinder = bots->pathfinder,
                          .sheep = bots->sheep,
                          .sheep_count = bots->seen,
                          .others = bots->others,
                          .is_classic = is_classic(flock),
                          .fear_radius = fear.weight > 0 ? fear.radius : 0};
    for (int other = 0; other < entities->end; other++) {
        if (other != id && entities->excavators[other].driver != DRIVER_ABSENT) {
            bots->others[view.other_count++] = entities->excavators[other].excavator;
        }
    }
    return view;
}

void bots_drive(Bots *bots, EntityTable *entities, const Flock *flock, Skill skill, bool has_bucket)
{
    /* A creeping excavator cannot catch sheep that never stand still. */
    const bool scoops = has_bucket && !is_classic(flock);
    for (int id = 0; id < entities->end; id++) {
        ExcavatorEntity *entity = &entities->excavators[id];
        BotAi *ai = &bots->ais[id];
        if (entity->driver != DRIVER_BOT) {
            continue;
        }
        if (bot_ai_should_plan(ai)) {
            BotPerception view = perceive(bots, entities, id, flock);
            if (scoops) {
                bot_bucket_plan(&bots->buckets[id], ai, &entity->excavator, &view,
                                entity->bucket.state,
                                map_sheep_tribe(view.walls->map, entity->bucket.sheep));
            } else {
                bot_ai_plan(ai, &entity->excavator, &view);
            }
        }
        Controls wanted = bot_ai_drive(ai, &entity->excavator, flock->def.walls);
        if (scoops) {
            wanted = bot_bucket_drive(&bots->buckets[id], ai, &entity->excavator,
                                      entity->bucket.state, wanted);
        }
        entity->controls = bot_skill_apply(skill, wanted, flock->tick, id);
    }
}
