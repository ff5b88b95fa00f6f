/* The built-in farms, their listings and the farm of the day. The benchmark plays more seeds. */
#include <time.h>

#include "os/clock.h"
#include "scenario/summary.h"
#include "support/game_fixture.h"
#include "support/plain_driver.h"

enum { QUICK_FLOCK = 1000 }; /* larger farms take too long to play here */

static Scenario load(WorldOptions options)
{
    return game_fixture_scenario(options, NULL);
}

static Scenario parse(const char *text)
{
    Scenario scenario;
    Error error;
    CHECK(scenario_parse(&scenario, "paddock.ini", text, strlen(text), &(WorldOptions){0}, &error),
          "%s", error.text);
    return scenario;
}

static double number_in(const cJSON *summary, const char *name)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(summary, name));
}

static const char *text_in(const cJSON *summary, const char *name)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(summary, name));
}

TEST(the_list_starts_with_a_ladder_of_farms_that_have_medals)
{
    cJSON *json = summary_of_built_ins(clock_today());
    const cJSON *item = cJSON_GetObjectItem(json, "scenarios")->child;
    assert_string_equal(text_in(item, "scenario"), "lesson");
    int farms = 0;
    for (; number_in(item, "ladder") == farms + 1; item = item->next, farms++) {
        assert_string_equal(text_in(item, "group"), "farm");
        assert_between(number_in(item, "gold"), 1, number_in(item, "silver") - 1);
        assert_between(number_in(item, "bronze"), number_in(item, "par") + 1,
                       number_in(item, "time_limit"));
    }
    assert_between(farms, 12, INFINITY);
    assert_string_equal(text_in(item, "scenario"), "daily");
    for (item = item->next; item; item = item->next) {
        assert_string_not_equal(text_in(item, "group"), "farm");
        assert_string_not_equal(text_in(item, "description"), "");
    }
    cJSON_Delete(json);
}

static void assert_crew_finishes(const char *name)
{
    Scenario scenario = load((WorldOptions){.scenario = name});
    const Listing listing = scenario.listing;
    const bool is_played =
        listing.group != GROUP_LAB && scenario_sheep_count(&scenario) <= QUICK_FLOCK;
    CHECK(scenario.warning_count == 0, "%s", scenario.warnings[0].text);
    scenario_free(&scenario);
    if (is_played) {
        Game *game = game_fixture_start_with(
            (WorldOptions){.scenario = name, .seed = 1, .bots = listing.crew, .threads = 1}, NULL);
        game_fixture_run_round(game);
        CHECK(game->round.outcome == OUTCOME_ALL_HOME, "%s was not finished", name);
        CHECK(listing.group == GROUP_VERSUS ||
                  medal_earned(listing.medal_times, (double)game->tick / TICK_RATE) != MEDAL_NONE,
              "%s took too long for a medal", name);
        game_destroy(game);
    }
}

TEST(each_crew_of_bots_finishes_its_farm)
{
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        assert_crew_finishes(strcmp(name, "daily") != 0 ? name : "daily-2026-12-23");
    }
    assert_crew_finishes("daily-2026-12-26");
}

/* Keys that are either down or up, towards a point behind one flank of the flock. */
static Controls weave(const Game *game, const Excavator *self, float *side)
{
    const Vec2 centre = game_fixture_centre(game);
    const Vec2 back = vec2_unit(vec2_sub(centre, game->map.houses[0].position));
    const Vec2 post =
        vec2_mul_add(vec2_mul_add(centre, 8, back), 6 * *side, (Vec2){-back.y, back.x});
    *side = vec2_distance(post, self->position) < 4 ? -*side : *side;
    const float turn = wrap_angle(vec2_angle(vec2_sub(post, self->position)) - self->heading);
    return (Controls){.drive = fabsf(turn) < 1 ? CONTROL_FULL : 0,
                      .steer = excavator_lever(fabsf(turn) < 0.4F ? 0 : copysignf(1, turn))};
}

TEST(a_beginner_who_weaves_behind_the_flock_passes_the_lesson)
{
    const int reaction_ticks = TICK_RATE / 3;
    for (int seed = 1; seed <= 10; seed++) {
        Game *game =
            game_fixture_start_with((WorldOptions){.scenario = "lesson", .seed = seed}, NULL);
        ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
        for (float side = 1; game->round.outcome == OUTCOME_RUNNING; game_step(game)) {
            if (game->tick % reaction_ticks == 0) {
                player->controls = weave(game, &player->excavator, &side);
            }
        }
        CHECK(medal_earned(game->scenario.listing.medal_times, (double)game->tick / TICK_RATE) !=
                  MEDAL_NONE,
              "seed %d took %d s", seed, (int)(game->tick / TICK_RATE));
        game_destroy(game);
    }
}

TEST(a_time_earns_the_best_medal_that_it_meets)
{
    const Listing listing = {.medal_times = {60, 90, 150}};
    assert_int_equal(medal_earned(listing.medal_times, 60), MEDAL_GOLD);
    assert_int_equal(medal_earned(listing.medal_times, 60.1), MEDAL_SILVER);
    assert_int_equal(medal_earned(listing.medal_times, 150), MEDAL_BRONZE);
    assert_int_equal(medal_earned(listing.medal_times, 151), MEDAL_NONE);
    assert_int_equal(medal_earned((float[MEDAL_NONE]){0}, 0), MEDAL_NONE);
}

TEST(drivers_get_the_times_of_the_smallest_crew_that_holds_them)
{
    static const struct {
        const char *keys;
        float golds[6]; /* for 1 to 6 drivers */
    } cases[] = {
        {"crew = 1", {60}},
        {"crew = 3", {60, 60, 60}},
        {"crew = 1\ngold_2 = 50\ngold_3 = 40\ngold_4 = 30", {60, 50, 40, 30}},
        {"crew = 2\ngold_4 = 30", {60, 60, 30, 30}},
        {"crew = 2\ngold_2 = 50", {50, 50}},
        {"crew = 5\ngold_2 = 90\ngold_3 = 80", {90, 90, 80, 60, 60}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[128];
        snprintf(text, sizeof text, "[scenario]\ngold = 60\n%s\n[flock a]", cases[i].keys);
        Scenario scenario = parse(text);
        for (int drivers = 1; drivers <= COUNT_OF(cases[i].golds); drivers++) {
            const float gold = listing_medal_times(&scenario.listing, drivers)[MEDAL_GOLD];
            CHECK(gold == cases[i].golds[drivers - 1], "case %d, %d drivers", i, drivers);
        }
        scenario_free(&scenario);
    }
}

TEST(a_file_that_names_no_group_gets_one_that_suits_it)
{
    static const struct {
        const char *text;
        Group group;
        int crew;
    } cases[] = {
        {"[flock a]\n[house h]", GROUP_FARM, 1},
        {"[flock a]\ncount = 2000\n[house h]", GROUP_FARM, 5},
        {"[flock a]", GROUP_LAB, 1},
        {"[scenario]\nmodel = tribes\n[flock a]\n[house h]", GROUP_LAB, 1},
        {"[scenario]\nmode = versus\n[flock a]", GROUP_VERSUS, 2},
        {"[scenario]\ngroup = lab\ncrew = 3\n[flock a]\n[house h]", GROUP_LAB, 3},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scenario scenario = parse(cases[i].text);
        assert_int_equal(scenario.listing.group, cases[i].group);
        assert_int_equal(scenario.listing.crew, cases[i].crew);
        scenario_free(&scenario);
    }
}

TEST(an_altered_scenario_is_not_the_built_in_and_has_its_own_checksum)
{
    Scenario all[] = {
        load((WorldOptions){.seed = 9}),
        load((WorldOptions){.sheep = 59}),
        load((WorldOptions){.sheep = 61}),
        load((WorldOptions){.sets = {{"motion.speed=5"}, 1}}),
        load((WorldOptions){.sets = {{"motion.speed=6"}, 1}}),
        parse("[flock a]\ncount = 5"),
    };
    Scenario retyped = parse("; mine\n[Flock a]\n\ncount=5 ; sheep");
    assert_int_equal(retyped.checksum, all[COUNT_OF(all) - 1].checksum);
    scenario_free(&retyped);
    for (int i = 0; i < COUNT_OF(all); i++) {
        assert_int_equal(all[i].is_built_in, i == 0);
        for (int j = i + 1; j < COUNT_OF(all); j++) {
            assert_int_not_equal(all[i].checksum, all[j].checksum);
        }
        scenario_free(&all[i]);
    }
}

/* Records are stored under these, whatever the medal times have become. */
TEST(the_farms_keep_the_checksums_of_release_0_2)
{
    static const struct {
        const char *name;
        uint32_t checksum;
    } farms[] = {
        {"lesson", 0x36F76828},    {"paddock", 0xB18F2291},
        {"lane", 0xF8784284},      {"bridge", 0xC6464F6E},
        {"wood", 0x1FC29224},      {"pets", 0x66073D65},
        {"moor", 0xEBD70ACF},      {"breeds", 0x8148CB04},
        {"roadworks", 0x7A0AD43A}, {"spiral", 0xC74B5524},
        {"shores", 0xE915FC60},    {"marsh", 0xFDBE0976},
        {"common", 0xC68E1C74},    {"station", 0x8DC4345E},
        {"outback", 0x57DBB62D},   {"daily-2027-01-02", 0x6FA8F81F},
    };
    for (int i = 0; i < COUNT_OF(farms); i++) {
        Scenario scenario = load((WorldOptions){.scenario = farms[i].name});
        CHECK(scenario.checksum == farms[i].checksum, "%s has changed", farms[i].name);
        scenario_free(&scenario);
    }
}

TEST(past_the_lesson_a_plain_driver_wins_no_gold)
{
    static const char *const names[] = {"paddock", "lane",   "bridge",
                                        "pets",    "spiral", "daily-2027-01-05"};
    const PlainStyle style = {.mob_radius = 12, .gap = 4, .width = 3, .period = 5};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Game *game = game_fixture_start_with((WorldOptions){.scenario = names[i], .seed = 1}, NULL);
        const float *times = game->scenario.listing.medal_times;
        const double seconds = plain_driver_play(game, style, times[MEDAL_BRONZE]);
        CHECK(seconds > times[MEDAL_GOLD] && !isinf(seconds), "%s took %.1f s", names[i], seconds);
        game_destroy(game);
    }
}

TEST(a_date_keeps_its_farm_and_daily_is_today)
{
    Scenario known = load((WorldOptions){.scenario = "daily-2026-12-23"});
    Scenario next = load((WorldOptions){.scenario = "daily-2026-12-24"});
    assert_true(known.is_built_in);
    assert_int_equal(known.checksum, 0x0FC8BF98);
    assert_int_not_equal(known.checksum, next.checksum);

    Scenario today;
    assert_true(scenario_load(&today, &(WorldOptions){.scenario = "daily"}, 20810, &(Error){0}));
    assert_string_equal(today.name, "daily-2026-12-23");
    assert_int_equal(today.checksum, known.checksum);
    scenario_free(&known);
    scenario_free(&next);
    scenario_free(&today);

    static const char *const wrong[] = {"daily-2026-02-29", "daily-2026-13-01",
                                        "daily-2026-1-5",   "daily-",
                                        "daily-----------", "daily-2026-12-230"};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        Error error;
        assert_false(
            scenario_load(&today, &(WorldOptions){.scenario = wrong[i]}, clock_today(), &error));
        assert_contains(error.text, "does not name a day");
    }
    assert_false(scenario_is_built_in("daily-2026-12-23.ini"));
}

TEST(the_time_limit_grows_with_the_map_unless_an_option_gave_it)
{
    static const struct {
        WorldOptions options;
        float seconds;
    } cases[] = {
        {{.sheep = 6000}, 6000},
        {{.sheep = 6}, 600},
        {{.sheep = 6000, .sets = {{"scenario.time_limit=600"}, 1}}, 600},
        {{.sheep = 6000, .sets = {{"motion.speed=5"}, 1}}, 6000},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scenario scenario = load(cases[i].options);
        assert_true(scenario.time_limit == cases[i].seconds);
        assert_true(scenario.listing.medal_times[MEDAL_GOLD] == 0);
        assert_int_equal(scenario.listing.crew, cases[i].options.sheep > 60 ? 9 : 1);
        scenario_free(&scenario);
    }
}

static float distance_to_sheep(const Game *game, int id)
{
    float least = INFINITY;
    for (int slot = 0; slot < game->flock->count; slot++) {
        least = min_float(least, vec2_distance(sheep_position(&game->flock->sheep, slot),
                                               game->entities.excavators[id].excavator.position));
    }
    return least;
}

TEST(drivers_start_near_the_sheep_on_a_grown_map)
{
    static const char *const names[] = {"paddock", "rivals", "station", "marsh"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Game *game = game_fixture_start_with(
            (WorldOptions){.scenario = names[i], .sheep = 30000, .bots = 6}, NULL);
        for (int id = 0; id < 6; id++) {
            assert_between(distance_to_sheep(game, id), EXCAVATOR_RADIUS, 30);
        }
        game_destroy(game);
    }

    Game *classic = game_fixture_start_with(
        (WorldOptions){.scenario = "workshop", .sheep = 2000, .bots = 1}, NULL);
    assert_true(classic->entities.excavators[0].excavator.position.x == -250);
    game_destroy(classic);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_list_starts_with_a_ladder_of_farms_that_have_medals),
        cmocka_unit_test(each_crew_of_bots_finishes_its_farm),
        cmocka_unit_test(a_beginner_who_weaves_behind_the_flock_passes_the_lesson),
        cmocka_unit_test(a_time_earns_the_best_medal_that_it_meets),
        cmocka_unit_test(drivers_get_the_times_of_the_smallest_crew_that_holds_them),
        cmocka_unit_test(a_file_that_names_no_group_gets_one_that_suits_it),
        cmocka_unit_test(an_altered_scenario_is_not_the_built_in_and_has_its_own_checksum),
        cmocka_unit_test(the_farms_keep_the_checksums_of_release_0_2),
        cmocka_unit_test(past_the_lesson_a_plain_driver_wins_no_gold),
        cmocka_unit_test(a_date_keeps_its_farm_and_daily_is_today),
        cmocka_unit_test(the_time_limit_grows_with_the_map_unless_an_option_gave_it),
        cmocka_unit_test(drivers_start_near_the_sheep_on_a_grown_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
