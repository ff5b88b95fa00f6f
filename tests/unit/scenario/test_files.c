/* Scenario files as people write them, and the ones that must be refused. */
#include <ctype.h>
#include <iconv.h>

#include "flock/models.h"
#include "game/state_hash.h"
#include "os/file.h"
#include "scenario/schema.h"
#include "support/game_fixture.h"

/* The scenario as it prints. The caller frees it. */
static char *print_bytes(const void *bytes, size_t size, WorldOptions options)
{
    Scenario scenario;
    Error error;
    CHECK(scenario_parse(&scenario, "a.ini", bytes, size, &options, &error), "%s", error.text);
    char *text = scenario_to_text(&scenario, FORM_FULL);
    scenario_free(&scenario);
    return text;
}

static char *print_text(const char *text)
{
    return print_bytes(text, strlen(text), world_options_default());
}

static const char clean[] =
    "[scenario]\ntitle = Pré – 2\nmodel = heading\n[field]\nsize = 80 60.5\n"
    "[motion]\nspeed = 2.5\n[flock a]\ncount = 9\nposition = -10 2.5\n"
    "[obstacle b]\nshape = fence\npoints = 0 -1.5, 10 0, 5 8\n";

static void assert_reads_as_clean(const void *bytes, size_t size)
{
    char *expected = print_text(clean);
    char *printed = print_bytes(bytes, size, world_options_default());
    assert_string_equal(printed, expected);
    free(expected);
    free(printed);
}

/* Replaces every `old` in the clean file. */
static ScenarioText clean_with(const char *old, const char *new)
{
    ScenarioText file = {0};
    const char *rest = clean;
    assert_contains(clean, old);
    for (const char *found; (found = strstr(rest, old)); rest = found + strlen(old)) {
        scenario_text_add(&file, "%.*s%s", (int)(found - rest), rest, new);
    }
    scenario_text_add(&file, "%s", rest);
    return file;
}

TEST(every_way_of_typing_it_gives_one_scenario)
{
    static const char *const changes[][2] = {
        {"[scenario]", "\xEF\xBB\xBF[scenario]"},
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", "\n\n \t "},
        {"\n", "   ; a comment = [with] \"marks\", 1\n"},
        {"\n", "\t# a comment\n"},
        {"speed = 2.5", "speed=2.5; m/s"},
        {"count = 9", "count = 9#sheep"},
        {" = ", "="},
        {" = ", ": "},
        {" = ", "\u00A0=\u00A0"},
        {"[motion]\nspeed", "[ MOTION ]\nSpeed"},
        {"heading", "HEADING"},
        {"[flock a]", "[Flock \t a]"},
        {"Pré – 2", "\"Pré – 2\""},
        {"heading", "'heading'"},
        {"80 60.5", "“80 60.5”"},
        {"80 60.5", "80, 60.5"},
        {"80 60.5", "80,60.5"},
        {"80 60.5", "8e1\t+60.50"},
        {".", ","},
        {"-", "−"},
        {"count = 9", "count = 9.0"},
        {"count = 9", "--Count = 9 sheep// ewes"},
        {"= 2.5", "= 2,5m/s"},
        {"[motion]", "// x = 1\n\f[motion] // how\nMax Turn = 240 °/s\nmax-acceleration = 8 m/s2"},
        {"heading", "\"heading\" // classic"},
        {"80 60.5", "80 x 60.5 m"},
        {"-10 2.5", "(-10 m, 2.5 m)"},
        {"-10 2.5", "[\n-10,\n2.5\n]"},
        {", 10 0, ", ", ; a: b\n  10 0 // gate\n\n"},
        {", 10 0, ", ", \\\n10 0,\n"},
        {"0 -1.5, 10 0, 5 8", "\n0,-1.5\n10,0\n5,8"},
        {"0 -1.5, 10 0, 5 8", "[\n[0, -1,5],\n[10,0]\n[5, 8],\n]"},
        {"shape = fence\npoints = 0 -1.5, 10 0, 5 8",
         "points = (0,-1.5) (10,0) (5,8)\n  shape = fence"},
        {"0 -1.5, 10 0, 5 8\n", "0, -1.5, 10, 0, 5, 8"},
    };
    for (int i = 0; i < COUNT_OF(changes); i++) {
        const ScenarioText file = clean_with(changes[i][0], changes[i][1]);
        assert_reads_as_clean(file.text, strlen(file.text));
    }
}

TEST(every_encoding_gives_one_scenario)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"};
    for (int i = 0; i < COUNT_OF(encodings); i++) {
        ScenarioText file = clean_with("\n", "\r\n");
        char bytes[1024];
        char *in = file.text;
        char *out = bytes;
        size_t left = strlen(in);
        size_t room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[i], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        assert_reads_as_clean(bytes, sizeof bytes - room);
    }
}

TEST(long_lines_are_read_whole)
{
    ScenarioText file = {0};
    scenario_text_add(&file, "; %5000s speed = 9\n%s ; %5000s x", "", clean, "");
    assert_reads_as_clean(file.text, strlen(file.text));

    file = (ScenarioText){.text = "[flock a]\n[obstacle b]\nshape = fence\npoints = 0 0"};
    for (int i = 1; i < 1000; i++) {
        scenario_text_add(&file, ", %d 55", i);
    }
    Game *game = game_fixture_start("%s", file.text);
    assert_int_equal(game->map.point_count, 1000);
    game_destroy(game);
}

static void assert_refused_with(const char *text, WorldOptions options, const char *message)
{
    Scenario scenario;
    Error error;
    CHECK(!scenario_parse(&scenario, "a.ini", text, strlen(text), &options, &error),
          "no refusal with: %s", message);
    CHECK(!strncmp(error.text, message, strlen(message)), "'%s', not '%s'", error.text, message);
}

TEST(a_mistake_is_refused_with_file_line_and_cause)
{
    static const char *const cases[][3] = {
        {"speed", "sped", "a.ini:7: unknown key 'sped' in [motion]; the nearest is 'speed'"},
        {"speed", "seed", "a.ini:7: unknown key 'seed' in [motion]; the nearest is 'speed', and"},
        {"[motion]", "[moton]", "a.ini:6: unknown section [moton]; the nearest is [motion]"},
        {"[motion]", "[motion fast]", "a.ini:6: [motion] takes no name"},
        {"[motion]", "[motion", "a.ini:6: '[motion' is not a section heading"},
        {"[scenario]\n", "", "a.ini:1: 'title' comes before any [section]"},
        {"speed = 2.5", "speed 2.5", "a.ini:7: expected 'key = value'"},
        {"speed = 2.5", "speed =", "a.ini:7: speed has no value"},
        {"speed = 2.5", "speed = 1\nSPEED = 1", "a.ini:8: the key 'speed' is repeated from line 7"},
        {"[obstacle b]", "[flock A]", "a.ini:11: [flock A] is repeated from line 8"},
        {"= 2.5", "= NaN", "a.ini:7: speed: 'NaN' is not a number"},
        {"= 2.5", "= 9 km/h", "a.ini:7: speed: '9 km/h' is not a number in m/s: 'km/h' is the"},
        {"= 2.5", "= 2 m", "a.ini:7: speed: '2 m' is not a number in m/s"},
        {"= 2.5", "= 2\n5", "a.ini:8: expected 'key = value'"},
        {"-10 2.5", "(-10 2.5", "a.ini:10: position: the brackets in '(-10 2.5' do not pair up"},
        {"0 -1.5, 10 0, 5 8", "(1, 2, 3), (4, 5, 6)", "a.ini:13: points: '1, 2, 3' is not a list"},
        {"0 -1.5, 10 0, 5 8", "1,5, 2,5\n3,5, 4,5", "a.ini:13: points: '1,5, 2,5' is not a list"},
        {"= 2.5", "= 31", "a.ini:7: speed: 31 is out of range: it must be from 0 to 30"},
        {"= 2.5", "= 2,500", "a.ini:7: speed: the comma in '2,500' could be read two ways"},
        {"= 9", "= 9.5", "a.ini:9: count: '9.5' is not a whole number"},
        {"= 9", "= -1", "a.ini:9: count: -1 is out of range"},
        {"= 9", "= 3e6\n[flock z]\ncount = 3e6", "a.ini:11: count: over the limit of 4000000"},
        {"heading", "boids", "a.ini:3: model: 'boids' is not sheep, heading, turning,"},
        {"80 60.5", "80", "a.ini:5: size: '80' is not two numbers"},
        {"80 60.5", "80,5; 60,5", "a.ini:5: size: '80,5;' is not a number"},
        {"80 60.5", "80 0", "a.ini:5: size: 0 is out of range"},
        {"-10 2.5", "-41 0", "a.ini:10: position: [flock a] lies outside the field"},
        {"-10 2.5", "-10 0\nradius = 31", "a.ini:11: radius: [flock a] lies outside the field"},
        {"position = -10 2.5", "to = 0 31", "a.ini:10: to: [flock a] lies outside the field"},
        {"[obstacle b]", "[house h]\nposition = 50 0\n[obstacle b]",
         "a.ini:12: position: [house h]"},
        {", 10 0, 5 8", "", "a.ini:13: points: a fence needs at least 2, and has 1"},
        {"10 0, 5 8", "10", "a.ini:13: points: '0 -1.5, 10' is not a list of points"},
        {"[flock a]\ncount = 9", "[house a]", "a.ini:12: the file ends without a [flock NAME]"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const ScenarioText file = clean_with(cases[i][0], cases[i][1]);
        assert_refused_with(file.text, world_options_default(), cases[i][2]);
    }
}

static WorldOptions with_sets(const char *first, const char *second)
{
    return (WorldOptions){.seed = -1, .sets = {{first, second}, second ? 2 : 1}};
}

TEST(set_overrides_a_key_and_its_mistakes_name_the_option)
{
    Game *game = game_fixture_start_with(with_sets("Flock A.count = 4", "motion.speed=1,5"), clean);
    assert_int_equal(game->flock->count, 4);
    assert_true(game->scenario.rules.speed == 1.5F);
    game_destroy(game);
    assert_refused_with(clean, with_sets("speed=1", NULL),
                        "--set 'speed=1': expected SECTION.KEY=");
    assert_refused_with(clean, with_sets("motion.speed=x", NULL),
                        "--set 'motion.speed=x': speed: ");
    assert_refused_with(clean, with_sets("flock b.count=1", NULL),
                        "--set 'flock b.count=1': there is no [flock b]; the nearest is [flock a]");
}

TEST(any_model_runs_on_any_map_with_its_own_defaults)
{
    for (int model = 0; model_names[model]; model++) {
        char option[64];
        snprintf(option, sizeof option, "scenario.model=%s", model_names[model]);
        Game *game = game_fixture_start_with(with_sets(option, NULL), NULL);
        assert_memory_equal(&game->scenario.rules.fear, &models_defaults(model)->fear,
                            sizeof(int64_t));
        assert_true(game->scenario.rules.speed == models_defaults(model)->speed);
        game_destroy(game);
    }
}

TEST(more_sheep_are_shared_in_proportion_and_grow_the_map_but_not_the_rules)
{
    static const char text[] =
        "[field]\nsize = 50 40\n[flock a]\ncount = 10\n[flock b]\ncount = 30\n"
        "tribe = red\n[house h]\nposition = 20 -5\nradius = 2\n"
        "[obstacle f]\npoints = 1 2, 3 4\n[fear]\nradius = 7";
    Game *game = game_fixture_start_with((WorldOptions){.sheep = 160}, text);
    assert_int_equal(game->sheep[TRIBE_NONE], 40);
    assert_int_equal(game->sheep[TRIBE_RED], 120);
    assert_true(game->map.size.x == 100 && game->map.points[1].y == 8);
    assert_true(game->map.houses[0].position.y == -10 && game->map.houses[0].radius == 4);
    assert_true(game->scenario.rules.fear.radius == 7);
    game_destroy(game);

    game = game_fixture_start_with((WorldOptions){.sheep = 7}, text);
    assert_true(game->flock->count == 7 && game->map.size.x == 50);
    game_destroy(game);
    assert_refused_with(clean, (WorldOptions){.sheep = MAP_MAX_SHEEP},
                        "--sheep 4000000: the map would grow past its limit");
}

TEST(every_built_in_scenario_prints_as_a_file_that_plays_the_same)
{
    for (const Resource *file = scenario_resources; file->name; file++) {
        const WorldOptions options = {.scenario = file->name, .seed = -1, .bots = 1};
        char *printed = print_bytes(file->bytes, file->size, options);
        char *original = NEW(char, file->size + 1);
        memcpy(original, file->bytes, file->size);
        Game *games[] = {game_fixture_start_with(options, original),
                         game_fixture_start_with(options, printed)};
        game_fixture_run(games[0], 5);
        game_fixture_run(games[1], 5);
        assert_int_equal(state_hash(games[0]), state_hash(games[1]));
        game_destroy(games[0]);
        game_destroy(games[1]);
        free(original);
        free(printed);
    }
}

TEST(the_sample_with_every_key_still_loads)
{
    size_t size = 0;
    Error error;
    char *kept = file_read(FORMATS_FOLDER "/every_key.ini", 4096, &size, &error);
    CHECK(kept, "%s", error.text);
    char *printed = print_text(kept);

    /* Each of its lines comes back, in order, before a comment or the end of a line. */
    const char *rest = printed;
    char *unread = kept;
    int keys_seen = 0;
    for (const char *line; (line = strsep(&unread, "\n"));) {
        if (*line && *line != ';') {
            rest = strstr(rest, line);
            CHECK(rest && isspace((unsigned char)rest[strlen(line)]), "it has lost: %s", line);
            keys_seen += *line != '[';
        }
    }
    assert_int_equal(keys_seen, 63);
    free(printed);
    free(kept);
}

TEST(a_likely_slip_gets_one_warning_with_its_line)
{
    static const char *const cases[][2] = {
        {"layout = box\nposition = 4 4",
         "test.ini:3: position is ignored, as a box does not use it"},
        {"[obstacle b]\npoints = 40 0, 41 0\nradius = 3",
         "test.ini:4: radius is ignored, as a fence"},
        {"[flock wide]\nradius = 50\n[obstacle b]\npoints = -20 -20, 20 -20, 0 40",
         "test.ini:1: [flock a] is inside"},
        {"[house h]\n[obstacle b]\nposition = 42 0\nradius = 9", "test.ini:2: [house h] is inside"},
        {"[obstacle b]\nposition = 99 0", "test.ini:2: [obstacle b] lies outside the field"},
        {"[house h]\ntribe = red", "test.ini:1: no house takes [flock a]"},
        {"heading = 1.57", "test.ini:2: heading: 1.57 was read as degrees"},
        {"[scenario]\ntime_limit = 3.600", "test.ini:3: time_limit: 3.600 was read as 3.6 seconds"},
        {"[scenario]\nmode = free\ntime_limit = 5", "test.ini:4: time_limit is ignored"},
        {"[scenario]\nmode = versus", "test.ini:3: mode is versus, but no flock has tribe = red"},
        {"[scenario]\ntitle = a // b", "test.ini:3: title: // and what follows are part of it"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Game *game = game_fixture_start("[flock a]\n%s", cases[i][0]);
        CHECK(game->scenario.warning_count == 1, "not one warning for %s", cases[i][0]);
        assert_contains(game->scenario.warnings[0].text, cases[i][1]);
        game_destroy(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_typing_it_gives_one_scenario),
        cmocka_unit_test(every_encoding_gives_one_scenario),
        cmocka_unit_test(long_lines_are_read_whole),
        cmocka_unit_test(a_mistake_is_refused_with_file_line_and_cause),
        cmocka_unit_test(set_overrides_a_key_and_its_mistakes_name_the_option),
        cmocka_unit_test(any_model_runs_on_any_map_with_its_own_defaults),
        cmocka_unit_test(more_sheep_are_shared_in_proportion_and_grow_the_map_but_not_the_rules),
        cmocka_unit_test(every_built_in_scenario_prints_as_a_file_that_plays_the_same),
        cmocka_unit_test(the_sample_with_every_key_still_loads),
        cmocka_unit_test(a_likely_slip_gets_one_warning_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
