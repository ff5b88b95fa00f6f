/* For the benchmark: times the host's game in a page, as `muster-server simulate` does natively. */
#include <emscripten/emscripten.h>
#include <string.h>

#include "game/game.h"
#include "os/clock.h"
#include "web/browser.h"

/* Only a farm's link needs it, and none is opened here. */
size_t browser_inflate(uint8_t *out, size_t room, const uint8_t *in, size_t size)
{
    (void)in, (void)size;
    memset(out, 0, room);
    return 0;
}

/* Nanoseconds a sheep-step, or 0 if the scenario does not load. */
EMSCRIPTEN_KEEPALIVE double time_station(int ticks);

double time_station(int ticks)
{
    WorldOptions world = world_options_default();
    world.scenario = "station";
    Game *game = game_load(&world, clock_today(), NULL, &(Error){0});
    if (!game) {
        return 0;
    }
    double sheep_steps = 0;
    const Seconds start = clock_now();
    for (int tick = 0; tick < ticks; tick++) {
        sheep_steps += game->flock->count;
        game_step(game);
    }
    const Seconds elapsed = clock_now() - start;
    game_destroy(game);
    return elapsed * 1e9 / sheep_steps;
}
