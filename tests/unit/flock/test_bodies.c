/* In the `sheep` model, bodies are solid to each other, and stop an excavator. */
#include "support/game_fixture.h"

static float least_gap(const Flock *flock)
{
    float least = INFINITY;
    for (int a = 0; a < flock->count; a++) {
        for (int b = 0; b < a; b++) {
            least = min_float(least, vec2_distance(sheep_position(&flock->sheep, a),
                                                   sheep_position(&flock->sheep, b)));
        }
    }
    return least;
}

/* Two excavators ram 50 sheep down a dead end, and weave. */
static void ram(int seed, float width, float speed, float fear)
{
    Game *game = game_fixture_start(
        "[scenario]\nseed = %d\nmode = free\n[field]\nsize = 40 %f\n[motion]\nspeed = %f\n"
        "[fear]\nweight = %f\n[flock a]\ncount = 50\nlayout = box\nfrom = 2 -1.5\nto = 19 1.5\n"
        "[excavator a]\nposition = -14 0\nheading = 0\n[excavator b]\nposition = -18 0\nheading = "
        "0",
        seed, width, speed, fear);
    const int drivers[] = {game_join(game, DRIVER_PLAYER), game_join(game, DRIVER_PLAYER)};
    game_fixture_run(game, 5 * TICK_RATE); /* sheep start at random places, and some overlap */
    float least = INFINITY;
    for (int tick = 0; tick < 25 * TICK_RATE; tick++) {
        for (int i = 0; i < COUNT_OF(drivers); i++) {
            ExcavatorEntity *driver = &game->entities.excavators[drivers[i]];
            const float aim = 0.5F * sinf((float)(tick + 40 * i) / 25);
            driver->controls = (Controls){
                .drive = CONTROL_FULL, .steer = excavator_lever(aim - driver->excavator.heading)};
        }
        Vec2 before[50];
        for (int id = 0; id < COUNT_OF(before); id++) {
            before[id] = game_fixture_position(game, id);
        }
        game_step(game);
        least = min_float(least, least_gap(game->flock));
        for (int id = 0; id < COUNT_OF(before); id++) {
            const Vec2 position = game_fixture_position(game, id);
            assert_between(vec2_distance(position, before[id]) * TICK_RATE, 0, speed + 0.001);
            assert_between(vec2_length(game_fixture_velocity(game, id)), 0, speed + 0.001);
            const Vec2 hull = game->entities.excavators[drivers[0]].excavator.position;
            assert_between(vec2_distance(position, hull), EXCAVATOR_HULL, INFINITY);
        }
    }
    assert_between(least, 0.4, 0.7); /* the upper bound shows that they were pressed */
    game_destroy(game);
}

TEST(sheep_pressed_on_a_fence_keep_0_4_m_apart_and_under_their_top_speed)
{
    for (int seed = 1; seed <= 3; seed++) {
        ram(seed, 3.2F, 4, 1);
        ram(seed, 5, 4, 0);
        ram(seed, 8, 1.5F, 1);
        ram(seed, 5, 20, 1);
    }
}

TEST(an_excavator_pushes_through_a_flock_that_does_not_flee)
{
    Game *game = game_fixture_start("[fear]\nweight = 0\n[flock a]\ncount = 100\nradius = 7\n"
                                    "[excavator a]\nposition = -15 0\nheading = 0");
    ExcavatorEntity *driver = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
    driver->controls.drive = CONTROL_FULL;
    game_fixture_run(game, 15 * TICK_RATE);
    assert_between(driver->excavator.position.x, 10, INFINITY);
    game_destroy(game);
}

TEST(bots_that_start_beside_a_flock_throw_no_sheep_aside)
{
    Game *game = game_fixture_start_with((WorldOptions){.scenario = "station", .bots = 32}, NULL);
    game_step(game);
    for (int slot = 0; slot < game->flock->count; slot++) {
        assert_between(vec2_length(sheep_velocity(&game->flock->sheep, slot)), 0, 4.001);
    }
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sheep_pressed_on_a_fence_keep_0_4_m_apart_and_under_their_top_speed),
        cmocka_unit_test(bots_that_start_beside_a_flock_throw_no_sheep_aside),
        cmocka_unit_test(an_excavator_pushes_through_a_flock_that_does_not_flee),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
