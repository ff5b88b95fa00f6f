/* Excavator handling and collisions. */
#include "base/random.h"
#include "support/game_fixture.h"

static const char open_field[] = "[field]\nsize = 400 400\n[flock none]\ncount = 0\n"
                                 "[excavator a]\nposition = 0 0\nheading = 0\n";

static Excavator drive(const Game *game, Excavator excavator, Controls controls, int ticks)
{
    for (int tick = 0; tick < ticks; tick++) {
        excavator_step(&excavator, controls, game->walls, NULL, 0);
    }
    return excavator;
}

TEST(it_pivots_on_the_spot_with_its_tracks_opposed)
{
    Game *game = game_fixture_start("%s", open_field);
    const Excavator turned = drive(game, (Excavator){0}, (Controls){.steer = CONTROL_FULL}, 30);
    assert_between(vec2_length(turned.position), 0, 1e-5);
    assert_between(turned.heading, 1.5, 2.5);
    assert_true(turned.right_track > 1 && turned.left_track == -turned.right_track);
    game_destroy(game);
}

TEST(it_takes_time_to_start_and_stop)
{
    Game *game = game_fixture_start("%s", open_field);
    const Controls forwards = {.drive = CONTROL_FULL};
    assert_between(drive(game, (Excavator){0}, forwards, 6).velocity.x, 1, 2.5);
    const Excavator rolling = drive(game, (Excavator){0}, forwards, 30);
    assert_near(rolling.velocity.x, game->map.excavator_speed, 1e-3);
    const Excavator stopped = drive(game, rolling, (Controls){0}, 20);
    assert_true(stopped.velocity.x == 0);
    assert_between(stopped.position.x - rolling.position.x, 1, 2);
    game_destroy(game);
}

TEST(it_is_half_as_fast_again_as_a_running_sheep)
{
    for (int speed = 1; speed <= 10; speed++) {
        Game *game = game_fixture_start("%s[motion]\nspeed = %d", open_field, speed);
        const Excavator rolling =
            drive(game, (Excavator){0}, (Controls){.drive = CONTROL_FULL}, 30);
        assert_between(rolling.velocity.x, 1.5 * speed - 1e-3, EXCAVATOR_FASTEST_TOP_SPEED + 1e-3);
        game_destroy(game);
    }
}

static Controls random_controls(Random *random)
{
    Controls controls = {.drive = excavator_lever(random_between(random, -1, 2))};
    controls.steer = excavator_lever(random_between(random, -1, 1));
    return controls;
}

TEST(on_open_ground_it_never_slides_sideways)
{
    Game *game = game_fixture_start("%s", open_field);
    Excavator excavator = {0};
    Random random = {1};
    for (int i = 0; i < 100; i++) {
        excavator = drive(game, excavator, random_controls(&random), 7);
        assert_near(vec2_cross(vec2_from_angle(excavator.heading), excavator.velocity), 0, 1e-5);
    }
    game_destroy(game);
}

TEST(the_cab_swings_the_bucket_without_turning_the_tracks)
{
    Game *game = game_fixture_start("%s", open_field);
    const Excavator swung = drive(game, (Excavator){0}, (Controls){.swing = CONTROL_FULL}, 24);
    assert_true(swung.heading == 0);
    assert_between(vec2_distance(excavator_bucket(&swung), (Vec2){0, 3.8F}), 0, 0.2);
    const Excavator lifted = drive(game, swung, (Controls){.lift = CONTROL_FULL}, 60);
    assert_near(vec2_length(excavator_bucket(&lifted)), 2.6, 1e-4);
    game_destroy(game);
}

TEST(a_held_horn_sounds_briefly_and_then_must_cool_down)
{
    Game *game = game_fixture_start("%s", open_field);
    Excavator excavator = {0};
    int sounding = 0;
    for (int tick = 0; tick < 2 * HORN_CYCLE_TICKS; tick++) {
        excavator = drive(game, excavator, (Controls){.horn = true}, 1);
        sounding += excavator_is_honking(&excavator);
    }
    assert_int_equal(sounding, 2 * HORN_SOUND_TICKS);
    game_destroy(game);
}

TEST(excavators_driven_wildly_keep_out_of_walls_houses_and_each_other)
{
    enum { EXCAVATORS = 8 };
    Game *game =
        game_fixture_start("[field]\nsize = 30 24\n[motion]\nspeed = 30\n[flock none]\ncount = 0\n"
                           "[house a]\nposition = 9 5\nradius = 3\n"
                           "[obstacle a]\nshape = fence\npoints = -9 -9, 5 -6, -9 -2");
    for (int id = 0; id < EXCAVATORS; id++) {
        game_join(game, DRIVER_PLAYER);
    }
    ExcavatorEntity *excavators = game->entities.excavators;
    Random random = {2};
    for (int tick = 0; tick < 3000; tick++) {
        excavators[tick % EXCAVATORS].controls = random_controls(&random);
        game_step(game);
        for (int id = 0; id < EXCAVATORS; id++) {
            const Vec2 position = excavators[id].excavator.position;
            assert_true(
                walls_have_room(game->walls, position, EXCAVATOR_RADIUS - 0.01F, NO_TRIBES));
            for (int other = 0; other < id; other++) {
                assert_between(vec2_distance(position, excavators[other].excavator.position),
                               2 * EXCAVATOR_RADIUS - 0.01, INFINITY);
            }
        }
    }
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_pivots_on_the_spot_with_its_tracks_opposed),
        cmocka_unit_test(it_takes_time_to_start_and_stop),
        cmocka_unit_test(it_is_half_as_fast_again_as_a_running_sheep),
        cmocka_unit_test(on_open_ground_it_never_slides_sideways),
        cmocka_unit_test(the_cab_swings_the_bucket_without_turning_the_tracks),
        cmocka_unit_test(a_held_horn_sounds_briefly_and_then_must_cool_down),
        cmocka_unit_test(excavators_driven_wildly_keep_out_of_walls_houses_and_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
