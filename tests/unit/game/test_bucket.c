/* Scooping, carrying and tipping out, with the controls that a keyboard gives. */
#include "base/random.h"
#include "game/state_hash.h"
#include "support/game_fixture.h"

static const Controls lower = {.lift = -CONTROL_FULL};
static const Controls lift = {.lift = CONTROL_FULL};
static const Controls forwards = {.drive = CONTROL_FULL};

/* One sheep at the origin, and a player 20 m to the west who faces it and the house beyond. */
static Game *start(const char *scenario_keys, const char *more)
{
    Game *game = game_fixture_start(
        "[scenario]\nbucket = yes\n%s\n[field]\nsize = 120 60\n"
        "[flock a]\ncount = 1\nposition = 0 0\nradius = 0\nheading = 0\n%s\n"
        "[house a]\nposition = 40 0\nradius = 4\n[excavator a]\nposition = -20 0\nheading = 0\n",
        scenario_keys, more);
    assert_int_equal(game_join(game, DRIVER_PLAYER), 0);
    return game;
}

static ExcavatorEntity *player(Game *game)
{
    return &game->entities.excavators[0];
}

static void hold(Game *game, Controls controls, float seconds)
{
    player(game)->controls = controls;
    game_fixture_run(game, (int)(seconds * TICK_RATE));
}

/* Full ahead at a point, or at sheep 0, until the bucket is in that state. */
static bool drive_until(Game *game, const Vec2 *point, BucketState state, int seconds)
{
    ExcavatorEntity *entity = player(game);
    for (int tick = 0; tick < seconds * TICK_RATE && entity->bucket.state != state; tick++) {
        const Vec2 to =
            vec2_sub(point ? *point : game_fixture_position(game, 0), entity->excavator.position);
        const float turn = wrap_angle(vec2_angle(to) - entity->excavator.heading);
        entity->controls = (Controls){.drive = CONTROL_FULL, .steer = excavator_lever(3 * turn)};
        game_step(game);
    }
    return entity->bucket.state == state;
}

static Game *scoop(Game *game)
{
    hold(game, lower, 1);
    assert_true(drive_until(game, NULL, BUCKET_READY, 30));
    hold(game, lift, 1);
    assert_true(bucket_is_loaded(player(game)->bucket.state));
    return game;
}

static float from_bucket(Game *game)
{
    return vec2_distance(game_fixture_position(game, 0),
                         excavator_bucket(&player(game)->excavator));
}

TEST(a_sheep_is_scooped_carried_slowly_and_scores_when_tipped_out_at_home)
{
    Game *game = scoop(start("", ""));
    assert_between(player(game)->excavator.position.x, -7, -4); /* the sheep never ran */
    hold(game, forwards, 2);
    assert_near(vec2_length(player(game)->excavator.velocity), 0.6 * 7, 0.05);
    assert_near(from_bucket(game), 0, 0.001);

    assert_true(drive_until(game, &(Vec2){40, 0}, BUCKET_AT_HOUSE, 20));
    hold(game, forwards, 2);
    assert_int_equal(game_sheep_home(game), 0);
    game->credits[0] = (SheepCredit){7, UINT16_MAX};
    hold(game, lower, 1);
    assert_int_equal(game->round.outcome, OUTCOME_ALL_HOME);
    assert_int_equal(player(game)->score, 1);
    game_destroy(game);
}

TEST(without_the_key_a_lowered_bucket_frightens_and_does_not_scoop)
{
    Game *game = start("", "");
    game->scenario.has_bucket = false;
    hold(game, lower, 1);
    assert_false(drive_until(game, NULL, BUCKET_READY, 4));
    assert_between(vec2_length(game_fixture_velocity(game, 0)), 2, 5);
    game_destroy(game);
}

TEST(a_raised_bucket_or_the_horn_frightens_and_a_running_sheep_cannot_be_scooped)
{
    for (int honks = 0; honks < 2; honks++) {
        Game *game = start("", "");
        hold(game, honks ? lower : lift, 1);
        hold(game, (Controls){.drive = CONTROL_FULL / 3}, 5);
        hold(game, (Controls){.drive = CONTROL_FULL / 3, .horn = honks}, 1);
        const Vec2 sheep = game_fixture_position(game, 0);
        player(game)->excavator = (Excavator){.position = {sheep.x - 3.8F, sheep.y}};
        assert_between(vec2_length(game_fixture_velocity(game, 0)), 1.6, 5);
        hold(game, lift, 0.1F);
        assert_int_equal(player(game)->bucket.state, BUCKET_EMPTY);
        game_destroy(game);
    }
}

TEST(a_tipped_sheep_stays_behind_when_the_bucket_is_raised_again)
{
    Game *game = scoop(start("", ""));
    hold(game, lower, 1);
    assert_int_equal(player(game)->bucket.state, BUCKET_EMPTY);
    assert_between(from_bucket(game), 0, 0.5);
    hold(game, lift, 1);
    assert_int_equal(player(game)->bucket.state, BUCKET_EMPTY);
    game_destroy(game);
}

TEST(no_sheep_is_scooped_across_a_fence)
{
    Game *game = start("", "[obstacle f]\nshape = fence\npoints = -2 -30, -2 30");
    hold(game, lower, 1);
    assert_false(drive_until(game, NULL, BUCKET_READY, 7));
    assert_between(from_bucket(game), 0, 2);
    game_destroy(game);
}

TEST(a_rivals_sheep_cannot_be_scooped)
{
    for (Tribe tribe = TRIBE_RED; tribe <= TRIBE_BLUE; tribe++) {
        ScenarioText more = {0};
        scenario_text_add(&more, "tribe = %s\n[flock b]\ncount = 1\nposition = 50 25\ntribe = %s",
                          tribe_names[tribe], tribe_names[TRIBE_RED + TRIBE_BLUE - tribe]);
        Game *game = start("mode = versus", more.text);
        entities_remove(&game->entities, 1); /* the filler bot */
        player(game)->excavator = (Excavator){.position = {-10, 0}};
        assert_int_equal(drive_until(game, NULL, BUCKET_READY, 5), tribe == player(game)->tribe);
        game_destroy(game);
    }
}

TEST(a_sheep_is_freed_when_its_carrier_leaves_is_away_or_idles_and_by_a_new_round)
{
    enum { LEAVES, IS_AWAY, IDLES, NEW_ROUND, CASES };
    for (int what = 0; what < CASES; what++) {
        Game *game = scoop(start("", ""));
        hold(game, (Controls){0}, 15);
        assert_int_equal(player(game)->bucket.state, BUCKET_LOADED);
        if (what == LEAVES) {
            game_leave(game, 0);
        } else if (what == IS_AWAY) {
            player(game)->driver = DRIVER_AWAY;
        } else if (what == NEW_ROUND) {
            game_next_round(game);
        }
        game_fixture_run(game, what == IDLES ? 5 * TICK_RATE : 1);
        assert_int_equal(player(game)->bucket.state, BUCKET_EMPTY);
        assert_int_equal(game->flock->count, 1);
        game_destroy(game);
    }
}

TEST(a_bot_carries_a_stray_out_of_a_corner_and_through_a_gate_but_drives_a_mob)
{
    for (int seed = 0; seed < 8; seed++) {
        const int count = seed < 6 ? 1 : 30;
        ScenarioText ini = {0};
        scenario_text_add(&ini,
                          "[scenario]\nbucket = yes\ntime_limit = 150\n[field]\nsize = 80 60\n"
                          "[flock a]\ncount = %d\nposition = %s\n[house a]\nposition = 30 0\n"
                          "[obstacle a]\nshape = fence\npoints = 5 30, 5 -20\n"
                          "[excavator a]\nposition = -30 -10\n",
                          count, count == 1 ? "-39.5 29.5" : "-15 -15");
        Game *game = game_fixture_start_with((WorldOptions){.seed = seed, .bots = 1}, ini.text);
        bool has_delivered = false;
        while (game->round.outcome == OUTCOME_RUNNING) {
            has_delivered |= player(game)->bucket.state == BUCKET_AT_HOUSE;
            game_step(game);
        }
        assert_int_equal(game->round.outcome, OUTCOME_ALL_HOME);
        assert_int_equal(has_delivered, count == 1);
        game_destroy(game);
    }
}

static Controls random_controls(Random *random)
{
    Controls controls = {.drive = CONTROL_FULL};
    controls.steer = excavator_lever(random_between(random, -1, 1));
    controls.swing = excavator_lever(random_between(random, -2, 2));
    controls.lift = random_below(random, 2) ? CONTROL_FULL : -CONTROL_FULL;
    return controls;
}

static void assert_sheep_is_clear(const Game *game, Vec2 from, Vec2 to)
{
    CHECK(walls_have_room(game->walls, to, 0.001F, ALL_TRIBES) &&
              walls_path_is_clear(game->walls, from, to, 0, ALL_TRIBES),
          "tick %d: from %g %g to %g %g", (int)game->tick, from.x, from.y, to.x, to.y);
    for (int id = 0; id < game->entities.end; id++) {
        assert_between(vec2_distance(to, game->entities.excavators[id].excavator.position),
                       EXCAVATOR_HULL, 100);
    }
}

/* Six drivers work their levers at random in a cluttered yard. Returns the final hash. */
static uint64_t play_at_random(int model, WorldOptions options)
{
    enum { SHEEP = 40, DRIVERS = 6 };
    ScenarioText ini = {0};
    scenario_text_add(
        &ini,
        "[scenario]\nbucket = yes\nmode = free\nmodel = %s\n[field]\nsize = 30 24\n"
        "[flock a]\ncount = %d\nradius = 11\n[obstacle a]\nposition = 8 5\nradius = 2\n"
        "[obstacle b]\nshape = fence\npoints = -8 -6, 0 0, -8 6\n"
        "[obstacle c]\nshape = polygon\npoints = 5 -8, 10 -7, 6 -3\n",
        model_names[model], SHEEP);
    Game *game = game_fixture_start_with(options, ini.text);
    for (int id = 0; id < DRIVERS; id++) {
        game_join(game, DRIVER_PLAYER);
    }
    Random random = {1};
    int loaded_ticks = 0;
    for (int tick = 0; tick < 60 * TICK_RATE; tick++) {
        Vec2 before[SHEEP];
        for (int id = 0; id < SHEEP; id++) {
            before[id] = game_fixture_position(game, id);
        }
        if (tick % 5 == 0) {
            game->entities.excavators[tick / 5 % DRIVERS].controls = random_controls(&random);
        }
        game_step(game);
        bool is_held[SHEEP] = {0};
        for (int id = 0; id < DRIVERS; id++) {
            const Bucket *bucket = &game->entities.excavators[id].bucket;
            if (bucket_is_loaded(bucket->state)) {
                assert_false(is_held[bucket->sheep]);
                is_held[bucket->sheep] = true;
                loaded_ticks++;
            }
        }
        for (int id = 0; id < SHEEP; id++) {
            assert_sheep_is_clear(game, before[id], game_fixture_position(game, id));
        }
    }
    CHECK(loaded_ticks > 5 * TICK_RATE, "%s: %d ticks loaded", model_names[model], loaded_ticks);
    const uint64_t hash = state_hash(game);
    game_destroy(game);
    return hash;
}

TEST(in_every_model_and_at_any_width_no_sheep_enters_a_solid_or_crosses_a_fence)
{
    for (int model = 0; model_names[model]; model++) {
        assert_int_equal(play_at_random(model, (WorldOptions){.simd = SIMD_BASELINE, .threads = 1}),
                         play_at_random(model, (WorldOptions){.simd = SIMD_AUTO,
                                                              .threads = model == 0 ? 2 : 1}));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sheep_is_scooped_carried_slowly_and_scores_when_tipped_out_at_home),
        cmocka_unit_test(without_the_key_a_lowered_bucket_frightens_and_does_not_scoop),
        cmocka_unit_test(
            a_raised_bucket_or_the_horn_frightens_and_a_running_sheep_cannot_be_scooped),
        cmocka_unit_test(a_tipped_sheep_stays_behind_when_the_bucket_is_raised_again),
        cmocka_unit_test(no_sheep_is_scooped_across_a_fence),
        cmocka_unit_test(a_rivals_sheep_cannot_be_scooped),
        cmocka_unit_test(
            a_sheep_is_freed_when_its_carrier_leaves_is_away_or_idles_and_by_a_new_round),
        cmocka_unit_test(a_bot_carries_a_stray_out_of_a_corner_and_through_a_gate_but_drives_a_mob),
        cmocka_unit_test(
            in_every_model_and_at_any_width_no_sheep_enters_a_solid_or_crosses_a_fence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
