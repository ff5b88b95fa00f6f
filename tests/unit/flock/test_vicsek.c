/* The Vicsek model, and the noise that every classic model takes. */
#include "game/flock_stats.h"
#include "game/state_hash.h"
#include "support/game_fixture.h"
#include "support/reference_models.h"

enum { SHEEP = 400 };

/* The case of the paper: side 10, radius 1, and 0.03 a step. */
static Game *start_papers_case(const char *model, float noise, int seed)
{
    return game_fixture_start("[scenario]\nmodel = %s\nmode = free\nseed = %d\n"
                              "[field]\nsize = 10 10\nedges = wrap\n[alignment]\nradius = 1\n"
                              "[motion]\nspeed = 0.9\nnoise = %g\n"
                              "[flock all]\ncount = %d\nfrom = -5 -5\nto = 5 5\n",
                              model, seed, noise, SHEEP);
}

TEST(the_papers_case_matches_the_all_pairs_version_from_disorder_to_order)
{
    Game *game = start_papers_case("vicsek", 0, 1);
    for (int sample = 0; sample < 12; sample++) {
        assert_between(reference_models_check_step(game), 0.95 * SHEEP, SHEEP);
        game_fixture_run(game, 5 * sample);
    }
    game_destroy(game);
}

static double mean_order(float noise)
{
    enum { SAMPLES = 30 };
    Game *game = start_papers_case("vicsek", noise, 1);
    game_fixture_run(game, 600);
    double sum = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
        game_fixture_run(game, 10);
        const FlockStats stats = flock_stats_measure(game->flock);
        assert_between(stats.speed, 0.9 - 1e-5, 0.9 + 1e-5);
        sum += stats.polarisation;
    }
    game_destroy(game);
    return sum / SAMPLES;
}

TEST(order_falls_from_one_to_nothing_as_the_noise_grows)
{
    assert_between(mean_order(0), 0.99, 1.00001);
    assert_between(mean_order(115), 0.68, 0.82);
    assert_between(mean_order(360), 0.03, 0.06); /* 0.886 / sqrt(400) for random headings */
}

TEST(noise_turns_each_classic_sheep_evenly_within_its_width_and_keeps_its_speed)
{
    enum { BINS = 4 };
    for (const char *const *model = model_names + 1; *model; model++) {
        Game *plain = start_papers_case(*model, 0, 1);
        Game *noisy = start_papers_case(*model, 80, 1);
        game_step(plain);
        game_step(noisy);
        int counts[BINS] = {0};
        for (int id = 0; id < SHEEP; id++) {
            const Vec2 a = game_fixture_velocity(plain, id);
            const Vec2 b = game_fixture_velocity(noisy, id);
            const float turn = atan2f(vec2_cross(a, b), vec2_dot(a, b)) / radians(80);
            assert_between(turn, -0.5001, 0.5001);
            assert_between(vec2_length(b) - vec2_length(a), -1e-5, 1e-5);
            counts[(int)((turn + 0.5F) * BINS) % BINS]++;
        }
        for (int bin = 0; bin < BINS; bin++) {
            assert_between(counts[bin], 70, 130);
        }
        game_destroy(plain);
        game_destroy(noisy);
    }
}

static uint64_t hash_of_line(const char *model, float noise, int seed)
{
    Game *game = game_fixture_start("[scenario]\nmodel = %s\nseed = %d\n[motion]\nnoise = %g\n"
                                    "[flock a]\nlayout = line\nheading = 0",
                                    model, seed, noise);
    game_fixture_run(game, 10);
    const uint64_t hash = state_hash(game);
    game_destroy(game);
    return hash;
}

TEST(noise_draws_on_the_seed_and_the_sheep_model_ignores_it)
{
    assert_int_equal(hash_of_line("vicsek", 30, 1), hash_of_line("vicsek", 30, 1));
    assert_int_not_equal(hash_of_line("vicsek", 30, 1), hash_of_line("vicsek", 30, 2));
    assert_int_equal(hash_of_line("vicsek", 0, 1), hash_of_line("vicsek", 0, 2));
    assert_int_equal(hash_of_line("sheep", 30, 1), hash_of_line("sheep", 0, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_case_matches_the_all_pairs_version_from_disorder_to_order),
        cmocka_unit_test(order_falls_from_one_to_nothing_as_the_noise_grows),
        cmocka_unit_test(
            noise_turns_each_classic_sheep_evenly_within_its_width_and_keeps_its_speed),
        cmocka_unit_test(noise_draws_on_the_seed_and_the_sheep_model_ignores_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
