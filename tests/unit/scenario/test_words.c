/* A player's words in a scenario file, the report of every mistake, and the check's warnings. */
#include "base/random.h"
#include "scenario/regions.h"
#include "scenario/scenario.h"
#include "support/game_fixture.h"

static const WorldOptions thorough = {.seed = -1, .checks_routes = true};

static void assert_refused(const char *text, const char *message)
{
    Scenario scenario;
    Error error;
    CHECK(!scenario_parse(&scenario, "test.ini", text, strlen(text), &thorough, &error), "%s loads",
          text);
    assert_contains(error.text, message);
    CHECK(!strstr(error.text, "Also"), "more than one mistake: %s", error.text);
}

/* NULL for none. */
static void assert_one_warning(const char *text, const char *message)
{
    Scenario scenario = game_fixture_scenario(thorough, text);
    CHECK(scenario.warning_count == (message != NULL), "%d warnings for:\n%s\n%s",
          scenario.warning_count, text, scenario.warning_count ? scenario.warnings[0].text : "");
    if (message) {
        assert_contains(scenario.warnings[0].text, message);
    }
    scenario_free(&scenario);
}

TEST(a_fence_a_pond_and_a_rock_are_what_they_say)
{
    const WorldOptions options = {.seed = -1, .sets = {{"obstacle mill.radius=3"}, 1}};
    Scenario scenario = game_fixture_scenario(
        options, "[flock]\n[fence]\npoints = 20 0, 30 0, 30 9\n[fence]\npoints = 40 0, 50 0\n"
                 "[Pond mill]\nposition = 0 40\n[pond]\npoints = 20 20, 30 20, 30 30\n"
                 "[rock]\nposition = -40 0\nradius = 9\n[obstacle]\nposition = 0 -40\nradius = 9");
    Map map = scenario_map(&scenario);
    const ObstacleLook looks[] = {LOOK_FENCE, LOOK_FENCE, LOOK_POND,
                                  LOOK_POND,  LOOK_ROCK,  LOOK_POND};
    assert_int_equal(map.obstacle_count, COUNT_OF(looks));
    for (int i = 0; i < COUNT_OF(looks); i++) {
        assert_int_equal(map_obstacle_look(&map.obstacles[i]), looks[i]);
    }
    assert_true(map.obstacles[2].radius == 3 && map.obstacles[3].shape == SHAPE_POLYGON);
    map_free(&map);
    scenario_free(&scenario);
}

TEST(the_description_is_read_in_any_encoding)
{
    Scenario scenario = game_fixture_scenario(thorough, "\xEF\xBB\xBF; One\r; two.\r[flock]");
    assert_string_equal(scenario.description, "One two.");
    scenario_free(&scenario);
}

TEST(times_are_read_as_people_write_them)
{
    static const struct {
        const char *text;
        float seconds;
    } cases[] = {{"2:00", 120},       {"0:45", 45},   {"90:05.5", 5405.5F}, {"1:02:03", 3723},
                 {"2:30 min", 150},   {"5 min", 300}, {"5min", 300},        {"1,5 Minutes", 90},
                 {"2 min 30 s", 150}, {"2m30", 150},  {"1 h 30 min", 5400}, {"60 s", 60},
                 {"60sec", 60},       {"1e3", 1000},  {"+7.5", 7.5F},       {"0", 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ScenarioText file = {0};
        scenario_text_add(&file, "[flock]\n[scenario]\ntime_limit = %s\ngold: %s ; x",
                          cases[i].text, cases[i].text);
        Scenario scenario = game_fixture_scenario(thorough, file.text);
        assert_near(scenario.time_limit, cases[i].seconds, 0);
        assert_near(scenario.listing.medal_times[MEDAL_GOLD], cases[i].seconds, 0);
        scenario_free(&scenario);
    }
    static const char *const bad[] = {
        "2:5",  "2:60",       "2:",     ":30",    "1:00:00:00",  "2:00 h", "5 km",   "min",
        "2 30", "30 s 2 min", "1 h 30", "-5 min", "2 min -30 s", "1,500",  "9000 h", "nan"};
    for (int i = 0; i < COUNT_OF(bad); i++) {
        ScenarioText file = {0};
        scenario_text_add(&file, "[flock]\n[scenario]\ngold = %s", bad[i]);
        assert_refused(file.text, "test.ini:3: gold: ");
    }
}

TEST(a_word_that_a_player_might_try_gets_what_to_write_instead)
{
    static const char *const cases[][2] = {
        {"[gate]\nposition = 0 0", "a gate is a gap between two fences"},
        {"[Walls]\npoints = 0 0,\n1 1", "write [fence]"},
        {"[fense]", "the nearest is [fence]"},
        {"[xyzzy]", "a farm has [scenario], [field]"},
        {"[scenario]\npar = 2:00", "write silver"},
        {"[fence]\nfrom = 0 0", "unknown key 'from' in [fence]; write points"},
        {"[fence]\nwidth = 2", "a fence has no thickness"},
        {"[field]\nperiodic = yes", "write edges = wrap"},
        {"[motion]\neta = 2", "write noise"},
        {"[fence]", "a fence needs at least 2, and has 0; write points"},
        {"[pond]\npoints = 0 0, 9 9", "a pond needs at least 3"},
        {"[pond]\nshape = fence", "a [pond] cannot be a fence"},
        {"[rock a]\n[rock a]", "is repeated from line 2"},
        {"[feild]\nsize = 900 900\n[house]\nposition = 400 0", "the nearest is [field]"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ScenarioText file = {0};
        scenario_text_add(&file, "[flock]\n%s", cases[i][0]);
        assert_refused(file.text, cases[i][1]);
    }
}

static ScenarioText reported;

static void keep_mistake(const Error *mistake)
{
    scenario_text_add(&reported, "%.*s ", (int)strcspn(mistake->text, " "), mistake->text);
}

TEST(one_run_reports_every_mistake_in_order)
{
    static const char text[] =
        "[flock]\ncount = lots\ncolour = red\nposition = 99 0\n[gate]\nx = 1\n"
        "[scenario]\npar = 9\ngold = 2:99\nnonsense\n[fence]\n"
        "[flock]\ncount = few\n[motion fast]\nspeed = no\n";
    WorldOptions options = {.sets = {{"fear.radius=x"}, 1}, .report_mistake = keep_mistake};
    Scenario scenario;
    Error error;
    assert_false(scenario_parse(&scenario, "a", text, strlen(text), &options, &error));
    keep_mistake(&error);
    assert_string_equal(reported.text,
                        "a:2: a:3: a:4: a:5: a:8: a:9: a:10: a:11: a:12: a:13: a:14: a:15: --set ");

    options.report_mistake = NULL;
    assert_false(scenario_parse(&scenario, "a", text, strlen(text), &options, &error));
    assert_contains(error.text, "is not a number. Also a:3: unknown key 'colour'");
}

TEST(medals_and_likely_fences_get_a_warning)
{
    static const char *const cases[][2] = {
        {"[scenario]\ngold = 60\nbronze = 50", "test.ini:4: the medals are out of order: bronze"},
        {"[scenario]\nsilver_3 = 60\nbronze_3 = 50", "out of order: bronze_3"},
        {"[scenario]\ntime_limit = 1:00\ngold = 61",
         "test.ini:4: the gold medal, at 61 s, is past"},
        {"[scenario]\ntime_limit = 0\ngold = 61\nsilver = 61", NULL},
        {"[obstacle a]\npoints = 20 60, 20 18, 26 6", "meant as a fence, head it [fence a]"},
        {"[obstacle a]\npoints = 20 0, 22 0, 24 0", "meant as a fence"},
        {"[obstacle wall2]\npoints = 20 0, 25 0, 25 5", "meant as a fence"},
        {"[obstacle a]\npoints = 20 0, 30 0, 25 8", NULL},
        {"[obstacle pond]\npoints = 20 60, 20 18, 26 6", NULL},
        {"[obstacle a]\nshape = polygon\npoints = 20 60, 20 18, 26 6", NULL},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ScenarioText file = {0};
        scenario_text_add(&file, "[flock]\n%s", cases[i][0]);
        assert_one_warning(file.text, cases[i][1]);
    }
    const WorldOptions shortened = {.sets = {{"scenario.time_limit=3"}, 1}};
    Scenario scenario = game_fixture_scenario(shortened, "[flock]\n[scenario]\ngold = 60");
    assert_int_equal(scenario.warning_count, 0);
    scenario_free(&scenario);
}

#define FARM "[flock ewes]\nposition = -30 0\n[house]\nposition = 40 0\n"
#define GATE(low, high) \
    "[fence]\npoints = 0 -9000, 0 " #low "\n[fence]\npoints = 0 " #high ", 0 9000\n"
#define RED_HOUSE "[house red]\ntribe = red\nposition = -50 30\n"
#define PEN(x) "[fence]\npoints = " #x "2 -8, " #x "8 -8, " #x "8 8, " #x "2 8, " #x "2 -8\n"

TEST(sheep_and_drivers_with_no_way_to_their_house_get_a_warning)
{
    static const char *const cases[][2] = {
        {FARM GATE(0.1, 3.2), NULL},
        {FARM GATE(0.1, 3.2) "[field]\nsize = 10000 10000", NULL},
        {FARM GATE(0.1, 3), "test.ini:1: a driver from [flock ewes] has no way to the house"},
        {FARM GATE(0.1, 0.9) "[excavator a]", "from [excavator a] has no way to the house"},
        {FARM GATE(0.1, 0.9) "[scenario]\ngroup = lab", NULL},
        {FARM GATE(0, 4) "[excavator]\nposition = 0 2\nparked = yes", "has no way to the house"},
        {FARM GATE(0, 2) "[excavator]\nposition = 20 0", "has no way to the sheep,"},
        {FARM "[excavator]\nposition = 15 0\n" PEN(1), "has no way to the sheep or their house"},
        {FARM "[flock penned]\nposition = 15 0\nradius = 1\n[excavator]\n" PEN(1),
         "test.ini:5: the sheep of [flock penned] have no way"},
        {FARM "[excavator]\n" PEN(-3), "some of the sheep of [flock ewes]"},
        {FARM GATE(0, 0.5) RED_HOUSE "[scenario]\ngroup = lab",
         "the sheep of [flock ewes] have no way"},
        {FARM GATE(0, 2) RED_HOUSE "[excavator]", "has no way to the house"},
        {FARM GATE(0, 0.5) "[house near]\nposition = -50 30", NULL},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_one_warning(cases[i][0], cases[i][1]);
    }
    Scenario scenario =
        game_fixture_scenario(thorough, "[house]\n[flock]\nposition = -30 5\n" GATE(0, 0));
    const WarningPlace *place = scenario.warning_places;
    assert_true(place->object == 1 && place->position.x == -30 && place->position.y == 5);
    assert_memory_equal(scenario.warnings[0].text + place->cause, "the sheep", 9);
    scenario_free(&scenario);
}

TEST(no_built_in_scenario_has_a_warning)
{
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        WorldOptions options = thorough;
        options.scenario = name;
        Scenario scenario;
        assert_true(scenario_load(&scenario, &options, 20000, &(Error){0}));
        CHECK(scenario.warning_count == 0, "%s", scenario.warnings[0].text);
        scenario_free(&scenario);
    }
}

enum { CELLS = 100 }; /* of 0.2 m */

static Vec2 cell_centre(int cell)
{
    const int row = cell / CELLS;
    return (Vec2){0.2F * (float)(cell % CELLS) - 9.9F, 0.2F * (float)row - 9.9F};
}

/* Numbers the connected groups of cells that have this much room, from 1. */
static void flood(const Walls *walls, float radius, int *groups)
{
    static int stack[CELLS * CELLS];
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        groups[cell] = -walls_have_room(walls, cell_centre(cell), radius, NO_TRIBES);
    }
    for (int first = 0; first < CELLS * CELLS; first++) {
        int count = groups[first] < 0;
        groups[first] = count ? first + 1 : groups[first];
        for (stack[0] = first; count > 0;) {
            const int cell = stack[--count];
            const int sides[] = {cell - 1, cell + 1, cell - CELLS, cell + CELLS};
            for (int i = 0; i < 4; i++) {
                if (groups[sides[i]] < 0) { /* no cell at the field's edge has room */
                    groups[sides[i]] = first + 1;
                    stack[count++] = sides[i];
                }
            }
        }
    }
}

/* A grid is right but for gaps within a cell or two of the disc's width. */
TEST(regions_agree_with_a_flood_fill)
{
    static int wide[CELLS * CELLS];
    static int narrow[CELLS * CELLS];
    int parted = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        Random random = random_stream(seed, 0);
        Map map = {.size = {20, 20}};
        for (int i = 0; i < 6; i++) {
            Vec2 points[3];
            for (int j = 0; j < 3; j++) {
                points[j].x = roundf(random_between(&random, -11, 11));
                points[j].y = roundf(random_between(&random, -11, 11));
            }
            if (i % 2) {
                map_add_circle(&map, points[0], 2);
            } else {
                map_add_outline(&map, i == 0 ? SHAPE_POLYGON : SHAPE_FENCE, points, 3);
            }
        }
        Walls *walls = walls_create(&map);
        Regions regions;
        assert_true(regions_init(&regions, walls, 0.5F, NO_TRIBES));
        flood(walls, 0.62F, wide);
        flood(walls, 0.25F, narrow);
        for (int pair = 0; pair < 500; pair++) {
            const int a = random_below(&random, CELLS * CELLS);
            const int b = random_below(&random, CELLS * CELLS);
            if (wide[a] && wide[b]) {
                const bool is_same =
                    regions_at(&regions, cell_centre(a)) == regions_at(&regions, cell_centre(b));
                CHECK(is_same ? narrow[a] == narrow[b] : wide[a] != wide[b], "seed %d", (int)seed);
                parted += !is_same;
            }
        }
        regions_free(&regions);
        walls_destroy(walls);
        map_free(&map);
    }
    assert_between(parted, 300, INFINITY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fence_a_pond_and_a_rock_are_what_they_say),
        cmocka_unit_test(the_description_is_read_in_any_encoding),
        cmocka_unit_test(times_are_read_as_people_write_them),
        cmocka_unit_test(a_word_that_a_player_might_try_gets_what_to_write_instead),
        cmocka_unit_test(one_run_reports_every_mistake_in_order),
        cmocka_unit_test(medals_and_likely_fences_get_a_warning),
        cmocka_unit_test(sheep_and_drivers_with_no_way_to_their_house_get_a_warning),
        cmocka_unit_test(no_built_in_scenario_has_a_warning),
        cmocka_unit_test(regions_agree_with_a_flood_fill),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
