#include "game/playtest.h"

#include "base/memory.h"

enum {
    HOPELESS_RUNS = 2,
    PATIENCE_TICKS = 180 * TICK_RATE,
    SURVEY_TICKS = 5 * TICK_RATE,
    LONGEST_RUN = 3600, /* seconds, where there is no time limit */
};

struct Playtest {
    Game *game; /* each run is one of its rounds, and so has the next seed */
    int wanted, runs, won;
    float seconds[PLAYTEST_MAX_RUNS]; /* of the runs that were won, in rising order */
    double first_to_go, least_to_go;  /* in this run */
    Tick last_headway;
    int64_t best_seed;
};

/* The sum of the routes home, in metres, of the sheep that have one. */
static double distance_to_go(const Game *game)
{
    const SheepArrays *sheep = &game->flock->sheep;
    double sum = 0;
    for (int slot = 0; slot < game->flock->count; slot++) {
        const Way way =
            routes_way(game->routes, (Tribe)sheep->tribe[slot], sheep_position(sheep, slot));
        sum += isinf(way.distance) ? 0 : way.distance;
    }
    return sum;
}

static void start_run(Playtest *test)
{
    test->first_to_go = test->least_to_go = distance_to_go(test->game);
    test->last_headway = test->game->tick;
}

Playtest *playtest_create(const Scenario *scenario, PlaytestDef def, Error *error)
{
    Scenario copy = scenario_copy(scenario);
    copy.time_limit = copy.time_limit > 0 ? copy.time_limit : LONGEST_RUN;
    const WorldOptions options = {.bots = def.drivers ? def.drivers : copy.listing.crew,
                                  .threads = 1};
    Game *game = game_create(&copy, &options, NULL, error);
    if (!game) {
        return NULL;
    }
    const int sheep = game->flock->count;
    const char *flaw = scenario->mode == MODE_FREE ? "its mode is free"
                       : !game->routes             ? "it has no house"
                       : sheep == 0                ? "it has no sheep"
                                                   : NULL;
    if (flaw) {
        error_format(error, "bots cannot win %s, as %s", scenario->name, flaw);
        game_destroy(game);
        return NULL;
    }
    const int runs = def.runs        ? def.runs
                     : sheep > 20000 ? 1
                     : sheep > 1000  ? 3
                     : sheep > 200   ? 10
                                     : 20;
    Playtest *test = NEW(Playtest, 1);
    *test = (Playtest){.game = game, .wanted = min_int(runs, PLAYTEST_MAX_RUNS)};
    start_run(test);
    return test;
}

void playtest_destroy(Playtest *test)
{
    if (test) {
        game_destroy(test->game);
        free(test);
    }
}

static void end_run(Playtest *test)
{
    const Round *round = &test->game->round;
    if (round->outcome == OUTCOME_ALL_HOME) {
        const float seconds = (float)(round->end - round->start) / TICK_RATE;
        int at = test->won++;
        for (; at > 0 && test->seconds[at - 1] > seconds; at--) {
            test->seconds[at] = test->seconds[at - 1];
        }
        test->seconds[at] = seconds;
        test->best_seed = at == 0 ? (int64_t)test->game->flock->def.seed : test->best_seed;
    }
    if (++test->runs == HOPELESS_RUNS && test->won == 0) {
        test->wanted = test->runs;
    }
    if (test->runs < test->wanted) {
        game_next_round(test->game);
        start_run(test);
    }
}

bool playtest_step(Playtest *test, int ticks)
{
    Game *game = test->game;
    for (; ticks > 0 && test->runs < test->wanted; ticks--) {
        game_step(game);
        const double to_go = game->tick % SURVEY_TICKS == 0 ? distance_to_go(game) : INFINITY;
        if (to_go < test->least_to_go - 1) {
            test->least_to_go = to_go;
            test->last_headway = game->tick;
        }
        if (game->round.outcome != OUTCOME_RUNNING ||
            game->tick - test->last_headway > PATIENCE_TICKS) {
            end_run(test);
        }
    }
    return test->runs < test->wanted;
}

float playtest_progress(const Playtest *test)
{
    const double of_run = 1 - (test->least_to_go + 1) / (test->first_to_go + 1);
    return (float)fmin((test->runs + of_run) / test->wanted, 1);
}

PlaytestResult playtest_result(const Playtest *test)
{
    const Scenario *scenario = &test->game->scenario;
    PlaytestResult result = {.runs = test->runs,
                             .won = test->won,
                             .best = test->seconds[0],
                             .best_seed = test->best_seed,
                             .median = test->seconds[test->won / 2],
                             .slowest = test->seconds[max_int(test->won - 1, 0)]};
    if (test->won > 0 && scenario->mode == MODE_TOGETHER) {
        medal_times_for(result.medal_times, result.best, result.median, scenario->time_limit);
    }
    return result;
}

bool playtest_run(const Scenario *scenario, PlaytestDef def, PlaytestResult *result, Error *error)
{
    Playtest *test = playtest_create(scenario, def, error);
    if (!test) {
        return false;
    }
    while (playtest_step(test, TICK_RATE)) {
    }
    *result = playtest_result(test);
    playtest_destroy(test);
    return true;
}
