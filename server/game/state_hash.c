#include "game/state_hash.h"

#define XXH_STATIC_LINKING_ONLY /* lets the state live on the stack */
#include <xxhash.h>

static void hash_body(void *state, const Body *body)
{
    XXH64_update(state, body, sizeof *body);
}

uint64_t state_hash(const Game *game)
{
    XXH64_state_t state;
    XXH64_reset(&state, 0);
    game_visit_bodies(game, hash_body, &state);
    return XXH64_digest(&state);
}
