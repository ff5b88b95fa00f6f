/* What whole flocks do under the `sheep` model's local rules. docs/herding.md gives the sources of
 * the figures, and quotes what this prints. */
#include "base/memory.h"
#include "game/flock_stats.h"
#include "support/game_fixture.h"

enum { HOUR = 3600 };

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float percentile(float *values, int count, int percent)
{
    qsort(values, (size_t)count, sizeof *values, compare_floats);
    return values[(count - 1) * percent / 100];
}

static Game *start(const char *scenario, int seed, int bots)
{
    return game_fixture_start_with((WorldOptions){.scenario = scenario, .seed = seed, .bots = bots},
                                   NULL);
}

/* A packing takes the hull below 60% of its peak within two minutes. */
static int count_packings(const float areas[HOUR])
{
    int packings = 0;
    for (int now = 0, since = 0; now < HOUR; now++) {
        float peak = 0;
        for (int then = max_int(since, now - 120); then < now; then++) {
            peak = max_float(peak, areas[then]);
        }
        if (areas[now] < 0.6F * peak) {
            packings++;
            since = now + 60; /* the rest of the same one */
        }
    }
    return packings;
}

TEST(an_undisturbed_flock_spreads_slowly_and_packs_in_runs_of_every_size)
{
    enum { SEEDS = 3 };
    static float areas[SEEDS * HOUR];
    int runs[3] = {0}; /* in which at most 2 ran at once, up to 29, and more */
    double running = 0;
    int packings = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Game *game = start("grazing", seed + 1, 0);
        int most = 0;
        for (int second = 0; second < HOUR; second++) {
            game_fixture_run(game, TICK_RATE);
            const FlockStats stats = flock_stats_measure(game->flock);
            areas[seed * HOUR + second] = (float)stats.hull_area / 100;
            running += stats.running;
            runs[(most > 2) + (most >= 30)] += most > 0 && stats.running == 0;
            most = stats.running > 0 ? max_int(most, (int)lround(stats.running * 100)) : 0;
        }
        const int count = count_packings(areas + (ptrdiff_t)seed * HOUR);
        assert_between(count, 3, 8);
        packings += count;
        game_destroy(game);
    }
    const float packed = percentile(areas, SEEDS * HOUR, 5);
    const float spread = percentile(areas, SEEDS * HOUR, 95);
    running *= 100.0 / (SEEDS * HOUR);
    print_message("%.1f packings an hour; %.1f to %.1f m2; %.2f%% running; runs %d, %d, %d\n",
                  (double)packings / SEEDS, packed, spread, running, runs[0], runs[1], runs[2]);
    assert_between(packed, 1.3, 3);
    assert_between(spread, 10, 18);
    assert_between(running, 0.3, 1.2);
    assert_between(runs[0], 30, INFINITY);
    assert_between(runs[1], 3, runs[0]);
    assert_between(runs[2], 9, runs[0]);
}

/* The variance over the mean of the count in squares of 8 m, well inside the starting disc. It is
 * 1 for sheep that are placed at random. */
static double clumping(const Flock *flock)
{
    enum { SIDE = 14 };
    int counts[SIDE * SIDE] = {0};
    for (int i = 0; i < flock->count; i++) {
        const int x = (int)floorf(flock->sheep.x[i] / 8) + SIDE / 2;
        const int y = (int)floorf(flock->sheep.y[i] / 8) + SIDE / 2;
        if (x >= 0 && x < SIDE && y >= 0 && y < SIDE) {
            counts[y * SIDE + x]++;
        }
    }
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < COUNT_OF(counts); i++) {
        sum += counts[i];
        squares += counts[i] * counts[i];
    }
    return squares / sum - sum / COUNT_OF(counts);
}

/* The slot of the nearest other sheep within 4 m, or -1. */
static int nearest_to(const Flock *flock, int slot)
{
    const Vec2 at = sheep_position(&flock->sheep, slot);
    GridSearch search = grid_search(&flock->grid, box_around(at, 4));
    int nearest = -1;
    float least = 4;
    for (int other; (other = grid_next(&search)) >= 0;) {
        const float distance = vec2_distance(at, sheep_position(&flock->sheep, other));
        if (other != slot && distance < least) {
            nearest = other;
            least = distance;
        }
    }
    return nearest;
}

/* The mean cosine between the headings of nearest neighbours. */
static double agreement(const Flock *flock)
{
    const SheepArrays *sheep = &flock->sheep;
    double sum = 0;
    for (int i = 0; i < flock->count; i++) {
        const int j = nearest_to(flock, i);
        sum += j < 0 ? 0 : sheep->hx[i] * sheep->hx[j] + sheep->hy[i] * sheep->hy[j];
    }
    return sum / flock->count;
}

TEST(five_thousand_calm_sheep_form_clumps_that_graze_one_way_within_five_minutes)
{
    Game *game = game_fixture_start("[field]\nsize = 400 400\n[flock a]\ncount = 5000");
    assert_between(clumping(game->flock), 0.6, 1.4);
    game_fixture_run(game, 300 * TICK_RATE);
    print_message("clumping %.1f, agreement %.2f\n", clumping(game->flock), agreement(game->flock));
    assert_between(clumping(game->flock), 3.5, 20);
    assert_between(agreement(game->flock), 0.25, 1);
    game_destroy(game);
}

/* The median, over pairs of nearest neighbours with a mean speed above 0.5 m/s, of the difference
 * in their velocities over that speed. */
static float driven_difference(Game *game, int seconds)
{
    float *samples = NEW(float, (size_t)seconds *(size_t)game->flock->count);
    int count = 0;
    for (int second = 0; second < seconds; second++) {
        game_fixture_run(game, TICK_RATE);
        for (int i = 0; i < game->flock->count; i++) {
            const int j = nearest_to(game->flock, i);
            const Vec2 mine = sheep_velocity(&game->flock->sheep, i);
            const Vec2 other = sheep_velocity(&game->flock->sheep, max_int(j, 0));
            const float speed = (vec2_length(mine) + vec2_length(other)) / 2;
            if (j >= 0 && speed > 0.5F) {
                samples[count++] = vec2_distance(mine, other) / speed;
            }
        }
    }
    assert_between(count, 5 * seconds, INFINITY);
    const float median = percentile(samples, count, 50);
    free(samples);
    game_destroy(game);
    return median;
}

TEST(driven_sheep_follow_their_neighbours_as_closely_in_thousands_as_in_a_handful)
{
    Game *few = game_fixture_start("[field]\nsize = 240 120\n[flock a]\ncount = 14\n"
                                   "position = -60 0\n[house a]\nposition = 100 0");
    game_join(few, DRIVER_BOT);
    const float differences[] = {driven_difference(few, 50),
                                 driven_difference(start("station", 1, 8), 90)};
    print_message("14: %.2f; 5,000: %.2f\n", differences[0], differences[1]);
    assert_between(differences[0], 0.45, 0.6);
    assert_between(differences[1], 0.45, 0.6);
}

TEST(one_bot_files_100_sheep_through_a_gap_of_1_m_that_it_cannot_pass)
{
    const float fence_x = 14;
    for (int seed = 1; seed <= 3; seed++) {
        Game *game = start("gate", seed, 1);
        int behind = game->flock->count;
        while (behind > 0 && game->tick < (Tick)300 * TICK_RATE) {
            game_fixture_run(game, TICK_RATE);
            behind = 0;
            for (int i = 0; i < game->flock->count; i++) {
                behind += game->flock->sheep.x[i] < fence_x;
            }
        }
        print_message("all through in %d s\n", (int)(game->tick / TICK_RATE));
        assert_int_equal(behind, 0);
        assert_between(game->entities.excavators[0].excavator.position.x, -40, fence_x);
        game_destroy(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_undisturbed_flock_spreads_slowly_and_packs_in_runs_of_every_size),
        cmocka_unit_test(
            five_thousand_calm_sheep_form_clumps_that_graze_one_way_within_five_minutes),
        cmocka_unit_test(
            driven_sheep_follow_their_neighbours_as_closely_in_thousands_as_in_a_handful),
        cmocka_unit_test(one_bot_files_100_sheep_through_a_gap_of_1_m_that_it_cannot_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
