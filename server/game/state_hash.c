/* The game's state in order of id, as a trace or as a hash. */
#include "game/game.h"

#define XXH_STATIC_LINKING_ONLY /* lets the state live on the stack */
#include <xxhash.h>

typedef struct Body {
    int32_t kind, id, tribe;
    Vec2 position, velocity;
} Body;

static void visit_bodies(const Game *game, void (*visit)(void *context, const Body *body),
                         void *context)
{
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            visit(context, &(Body){TRACE_EXCAVATOR, id, (int32_t)entity->tribe,
                                   entity->excavator.position, entity->excavator.velocity});
        }
    }
    const SheepArrays *sheep = &game->flock->sheep;
    const int32_t *slots = flock_slots(game->flock);
    for (int id = 0; id < game->flock_def.capacity; id++) {
        if (slots[id] >= 0) {
            visit(context,
                  &(Body){TRACE_SHEEP, id, sheep->tribe[slots[id]],
                          sheep_position(sheep, slots[id]), sheep_velocity(sheep, slots[id])});
        }
    }
}

static void hash_body(void *state, const Body *body)
{
    XXH64_update(state, body, sizeof *body);
}

uint64_t state_hash(const Game *game)
{
    XXH64_state_t state;
    XXH64_reset(&state, 0);
    visit_bodies(game, hash_body, &state);
    return XXH64_digest(&state);
}

typedef struct Tracer {
    TraceCsv *trace;
    Tick tick;
} Tracer;

static void trace_body(void *context, const Body *body)
{
    const Tracer *tracer = context;
    trace_csv_row(tracer->trace, tracer->tick, (TraceKind)body->kind, body->id, (Tribe)body->tribe,
                  body->position, body->velocity);
}

void game_trace(const Game *game, TraceCsv *trace)
{
    visit_bodies(game, trace_body, &(Tracer){trace, game->tick});
}
