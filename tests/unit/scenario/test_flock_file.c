/* A flock that starts from a CSV of positions and velocities. */
#include "game/state_hash.h"
#include "scenario/farm_link.h"
#include "support/game_fixture.h"
#include "support/programs.h"

static const char from_file[] = "[scenario]\nmodel = heading\n[flock a]\nfile = start.csv\n";

static const char trace[] = "tick,kind,id,tribe,x,y,vx,vy\n"
                            "7,excavator,0,none,-30,0,0,0\n"
                            "7,sheep,0,red,1.25,-3.5,3,0\n"
                            "7,sheep,4,blue,-60,1e-05,0,-0.5\n"
                            "7,sheep,5,red,2,2,0,0\n";

/* NULL if it is refused. */
static Game *load(const char *csv, const char *more_keys, Error *error)
{
    ScenarioText ini = {0};
    scenario_text_add(&ini, "%s%s", from_file, more_keys);
    scratch_file("start.csv", csv);
    const ScratchPath path = scratch_file("a.ini", ini.text);
    return game_load(&(WorldOptions){path.text, .seed = -1, .checks_routes = true}, 0, NULL, error);
}

static uint64_t hash_of(Game *game, const Error *error)
{
    CHECK(game, "%s", error->text);
    const uint64_t hash = state_hash(game);
    game_destroy(game);
    return hash;
}

TEST(each_row_is_a_sheep_with_its_place_velocity_and_tribe)
{
    Error error;
    Game *game = load(trace, "heading = 90", &error);
    CHECK(game, "%s", error.text);
    assert_int_equal(game->scenario.warning_count, 0);
    assert_true(game->sheep[TRIBE_RED] == 2 && game->sheep[TRIBE_BLUE] == 1);
    assert_int_equal(map_sheep_tribe(&game->map, 1), TRIBE_BLUE);
    assert_true(vec2_distance(game_fixture_position(game, 1), (Vec2){-60, 1e-5F}) == 0);
    assert_true(vec2_distance(game_fixture_velocity(game, 1), (Vec2){0, -0.5F}) == 0);
    game->flock->def.rules = (Rules){.speed = 2};
    game_step(game);
    assert_true(vec2_distance(game_fixture_velocity(game, 0), (Vec2){2, 0}) == 0);
    assert_true(vec2_distance(game_fixture_velocity(game, 2), (Vec2){0, 2}) == 0);
    game_destroy(game);
}

TEST(the_check_looks_at_the_sheep_and_not_at_the_ground_between_them)
{
    static const char rows[] = "x,y,tribe\n-20,-20,red\n20,20,red\n20,-20,blue\n";
    static const char *const cases[][2] = {
        {"[pond]\nradius = 25\n[house]", NULL},
        {"[pond]\nradius = 35\n[house]", "is inside [pond]"},
        {"[fence]\npoints = -9 -9, 9 -9, 9 9, -9 9, -9 -9\n[house]", NULL},
        {"[fence]\npoints = 19 -60, 19 -19, 60 -19\n[house]", "some of the sheep"},
        {"[fence]\npoints = 19 -60, 19 -19, 60 -19\n[house]\n[house b]\ntribe = blue\n"
         "position = 40 -40",
         NULL},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        Game *game = load(rows, cases[i][0], &error);
        CHECK(game, "%s", error.text);
        CHECK(game->scenario.warning_count == (cases[i][1] != NULL), "case %d", i);
        if (cases[i][1]) {
            assert_contains(game->scenario.warnings[0].text, cases[i][1]);
        }
        game_destroy(game);
    }
}

TEST(it_reads_the_same_however_a_spreadsheet_saves_it)
{
    static const char *const files[] = {
        "\xEF\xBB\xBFsep=;\r\nMy flock;;\r\n;;\r\nTribe;X (m);Y "
        "(m);vx;vy;;\r\nRed;1,250;-3,5;3;0;;\r\n"
        ";;;\r\nblue;-60;1,00E-05;0;-0,5\r\nred;2;2;0;0",
        "# "
        "vy\tvx\ty\tx\ttribe\n0\t3\t-3.5\t1.25\tred\n-0.5\t0\t0.00001\t-"
        "60\tblue\n0\t0\t2\t2\tred\n\n",
        "\"note\",\"x\",\"y\",vx,vy,tribe\n\"a, \"\"b,\nc\"\"\", \"1,25\",-3.5,3,0,red\n"
        "5\" tall,-60,1e-5,0,-0.5,blue\n,2,2,0,0,red\n",
    };
    Error error;
    const uint64_t expected = hash_of(load(trace, "", &error), &error);
    for (int i = 0; i < COUNT_OF(files); i++) {
        assert_int_equal(hash_of(load(files[i], "", &error), &error), expected);
    }
    ScenarioText longer = {0};
    scenario_text_add(&longer, "%s8,sheep,0,red,9,9,3,0\n", trace);
    assert_int_equal(hash_of(load(longer.text, "tick = 7", &error), &error), expected);
}

TEST(a_bad_file_is_refused_with_its_name_and_line)
{
    static const struct {
        const char *csv, *keys, *message;
    } cases[] = {
        {"", "", "start.csv:1: no row names the columns"},
        {"x,y\n", "", "start.csv:1: the file ends with no sheep"},
        {"x,y,vx\n1,2,3", "", "start.csv:1: a velocity needs both"},
        {"x,y,x\n1,2,3", "", "start.csv:1: two columns are called x"},
        {"x,y,n\n1,2,\"a\nb\"\n1,nan", "", "start.csv:4: y: 'nan' is not a number"},
        {"x,y\n\n1", "", "start.csv:3: y has no value"},
        {"x,y\n1,5,2,5", "", "start.csv:2: the row has 4 cells"},
        {"x,y\n1,\"2\n3,4", "", "start.csv:2: a quotation mark"},
        {"x,y\n60.1,0", "", "start.csv:2: the sheep is outside the field"},
        {"x,y,tribe\n1,2,green", "", "start.csv:2: tribe: "},
        {"x,y,kind\n1,2,goat", "", "start.csv:2: kind: "},
        {"x,y,tick\n1,2,0\n1,2,1", "", "start.csv:3: the file has several ticks"},
        {"x,y,tick\n1,2,0", "tick = 5", "no sheep at that tick"},
        {"x,y\n1,2", "tick = 5", "start.csv:1: there is no tick column"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(load(cases[i].csv, cases[i].keys, &error));
        assert_contains(error.text, cases[i].message);
        assert_contains(error.text, "a.ini:4: ");
    }
}

TEST(it_prints_as_a_scenario_that_loads_again_and_copies_whole)
{
    Error error;
    Game *game = load(trace, "", &error);
    CHECK(game, "%s", error.text);
    char *text = scenario_to_text(&game->scenario, FORM_FULL);
    const ScratchPath path = scratch_file("printed.ini", text);
    free(text);
    Scenario copy = scenario_copy(&game->scenario);
    assert_int_equal(*copy.objects[0].file, '/');
    const uint64_t expected = hash_of(game, &error);

    const WorldOptions options = {path.text, .seed = -1};
    game = game_load(&options, 0, NULL, &error);
    assert_true(game && game->scenario.warning_count == 0);
    assert_int_equal(hash_of(game, &error), expected);
    assert_int_equal(hash_of(game_create(&copy, &options, NULL, &error), &error), expected);
}

TEST(text_and_links_cannot_name_a_file)
{
    Error error;
    Game *game = load(trace, "", &error);
    CHECK(game, "%s", error.text);
    assert_null(scenario_to_link(&game->scenario, &error));
    char *text = scenario_to_text(&game->scenario, FORM_SHORT);
    char *link = farm_link_encode(text, &error);
    Scenario scenario;
    assert_false(
        scenario_parse(&scenario, "a.ini", text, strlen(text), &(WorldOptions){0}, &error));
    assert_contains(error.text, "only a scenario that is itself a file");
    assert_false(scenario_load(&scenario, &(WorldOptions){.scenario = link}, 0, &error));
    assert_contains(error.text, "only a scenario that is itself a file");
    free(link);
    free(text);
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_is_a_sheep_with_its_place_velocity_and_tribe),
        cmocka_unit_test(the_check_looks_at_the_sheep_and_not_at_the_ground_between_them),
        cmocka_unit_test(it_reads_the_same_however_a_spreadsheet_saves_it),
        cmocka_unit_test(a_bad_file_is_refused_with_its_name_and_line),
        cmocka_unit_test(it_prints_as_a_scenario_that_loads_again_and_copies_whole),
        cmocka_unit_test(text_and_links_cannot_name_a_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
