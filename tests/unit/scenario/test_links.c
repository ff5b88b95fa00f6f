/* A scenario as short text and as a link, and the links that must be refused. */
#include <xxhash.h>
#include <zlib.h>

#include "os/file.h"
#include "scenario/farm_link.h"
#include "support/game_fixture.h"
#include "support/random_scenario.h"

static const WorldOptions options = {.seed = -1};
static Error error;

/* Frees the scenario. */
static char *print_whole(Scenario *scenario)
{
    char *text = scenario_to_text(scenario, FORM_DESCRIBED);
    scenario_free(scenario);
    return text;
}

/* Frees the scenario. */
static void assert_link_holds(const char *link, Scenario *scenario)
{
    Scenario linked = game_fixture_scenario((WorldOptions){link, .seed = -1}, NULL);
    char *texts[] = {print_whole(scenario), print_whole(&linked)};
    assert_string_equal(texts[0], texts[1]);
    free(texts[0]);
    free(texts[1]);
}

/* Frees the scenario, and returns the link's length. */
static size_t check_round_trip(Scenario *scenario)
{
    char *link = scenario_to_link(scenario, &error);
    CHECK(link, "%s: %s", scenario->name, error.text);
    assert_link_holds(link, scenario);
    const size_t length = strlen(link);
    free(link);
    return length;
}

static char *read_sample(const char *path)
{
    char *text = file_read(path, 8192, &(size_t){0}, &error);
    CHECK(text, "%s", error.text);
    return text;
}

static void assert_refused(const char *link, const char *message)
{
    Scenario scenario;
    CHECK(!scenario_load_link(&scenario, link, &options, &error), "it loads: %.100s", link);
    assert_contains(error.text, message);
}

TEST(short_text_has_only_what_differs_in_a_players_words)
{
    static const char text[] =
        "; Two ponds.\n\n[scenario]\ntitle = \"A; b\"\ngold = 1:05\nsilver = 70.5\n"
        "\n[fear]\nradius = 9\n\n[flock a]\nposition = -9 0\n"
        "\n[fence]\npoints = 0 0, 5 0, 5 5\n\n[pond]\nposition = 20 0\n"
        "\n[pond]\npoints = 9 9, 20 9, 9 20\n\n[house h]\nposition = 40 0\n";
    Scenario scenario = game_fixture_scenario(options, text);
    char *whole = print_whole(&scenario);
    scenario = game_fixture_scenario(options, whole);
    char *written = scenario_to_text(&scenario, FORM_SHORT);
    assert_string_equal(written, text);
    scenario_free(&scenario);
    free(whole);
    free(written);
}

TEST(a_link_holds_the_whole_scenario)
{
    char name[SCENARIO_NAME_SIZE];
    Scenario scenario;
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        assert_true(scenario_load(&scenario, &(WorldOptions){name, .seed = -1}, 20000, &error));
        check_round_trip(&scenario);
    }
    char *every_key = read_sample(FORMATS_FOLDER "/every_key.ini");
    scenario = game_fixture_scenario(options, every_key);
    check_round_trip(&scenario);
    free(every_key);
    for (uint64_t seed = 0; seed < 50; seed++) {
        char text[4096];
        random_scenario_text(text, sizeof text, seed, 60, seed % 3 == 0);
        scenario = game_fixture_scenario(options, text);
        assert_between(check_round_trip(&scenario), 100, 1000);
    }
}

TEST(the_sample_of_version_1_opens_however_it_is_pasted)
{
    static const char *const forms[] = {"#farm=%.40s%s",
                                        "%.40s%s",
                                        "farm=%.40s%s",
                                        "https://example.org/a.b/?name=Ann#farm=%.40s%s",
                                        "<http://[::1]:8/%%23farm=%.40s%s>.",
                                        " #farm=%.40s\r\n %s",
                                        "Try my farm! http://a.org/#farm=%.40s%s it is hard",
                                        "> #farm=%.40s\n> %s\n> Ann",
                                        "http%%3A%%2F%%2Fa.org%%2F%%23farm%%3d%.40s%%0A%%20%s",
                                        "#farm=%.40s\\\u200B%s",
                                        "#farm=%.40s%s&later=1"};
    char *link = read_sample(FORMATS_FOLDER "/farm_link_1.txt");
    char *file = read_sample(FORMATS_FOLDER "/farm_link_1.ini");
    const char *code = link + strlen(FARM_LINK_PREFIX);
    for (int i = 0; i < COUNT_OF(forms); i++) {
        ScenarioText pasted = {0};
        scenario_text_add(&pasted, forms[i], code, code + 40);
        Scenario scenario = game_fixture_scenario(options, file);
        assert_link_holds(pasted.text, &scenario);
    }
    free(link);
    free(file);
}

TEST(every_cut_and_every_changed_character_is_noticed)
{
    char *link = farm_link_encode("[scenario]\ntitle = A\n[flock]\n", &error);
    const size_t body = strlen("#farm=v1-0000");
    for (size_t at = strlen(FARM_LINK_PREFIX); link[at]; at++) {
        const char kept = link[at];
        link[at] = '\0';
        assert_refused(link, "cut short");
        for (const char *other = "0aZ_-%"; *other; other++) {
            link[at] = *other;
            if (*other != kept) {
                assert_refused(link, at < body ? "the farm's link is" : "damaged");
            }
        }
        link[at] = kept;
    }
    link[strlen("#farm=v")] = '2';
    assert_refused(link, "version 2, from a newer Muster");
    assert_refused("#farm=/etc/passwd", "damaged");
    Scenario scenario;
    assert_false(
        scenario_load(&scenario, &(WorldOptions){.scenario = "https://a.org/"}, 0, &error));
    assert_contains(error.text, "holds no farm");
    free(link);
}

/* A link with a right checksum, of any bytes. */
static ScenarioText forge(const void *bytes, size_t size)
{
    static uint8_t packed[12000];
    static char body[16001];
    uLongf count = sizeof packed - 1;
    assert_int_equal(compress2(packed, &count, bytes, size, 9), Z_OK);
    packed[count] = 0;
    int length = 0;
    for (size_t bit = 0; bit < 8 * count; bit += 6) {
        const int value = (packed[bit / 8] << 8 | packed[bit / 8 + 1]) >> (10 - bit % 8) & 63;
        body[length++] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"[value];
    }
    ScenarioText link = {0};
    scenario_text_add(&link, "#farm=v1-%04x%.*s%08x", (unsigned)length, length, body,
                      XXH32(body, (size_t)length, 0));
    return link;
}

static void assert_text_refused(const char *text, const char *message)
{
    const ScenarioText link = forge(text, strlen(text));
    assert_refused(link.text, message);
}

static void assert_zigzag_refused(const char *start, int legs, int width, const char *message)
{
    ScenarioText file = {0};
    scenario_text_add(&file, "%s\npoints = 0 0", start);
    for (int i = 0; i < legs; i++) {
        scenario_text_add(&file, ",%d %d", i % 2 ? width : -width, i % 50);
    }
    assert_text_refused(file.text, message);
}

TEST(a_strangers_farm_is_bounded_before_it_is_built)
{
    const size_t bomb_size = 5 << 20;
    char *bomb = NEW(char, bomb_size + 1);
    memset(bomb, '\n', bomb_size);
    assert_text_refused(bomb, "over the limit of 65536 bytes");
    free(bomb);
    const ScenarioText with_nul = forge("[flock]\0[x]", 11);
    assert_refused(with_nul.text, "damaged");
    assert_text_refused("[flock]\ncount = 100001",
                        "100001 sheep, and the limit for a link is 100000");
    assert_text_refused("[field]\nsize = 1 1\n[flock]\ncount = 5000", "start too close together");
    assert_text_refused("[flock]\ncount = 5000\nradius = 1", "start too close together");
    assert_text_refused("[flock]\nfile = /etc/passwd", "link:2: ");
    ScenarioText comb = {"[flock]\ncount = 100000\nradius = 1\n[pond]\npoints = -9 -9, -9 9"};
    for (int i = 0; i < 100; i++) {
        scenario_text_add(&comb, ", %d %d", 10 + i, i % 2 ? -9 : 9);
    }
    assert_text_refused(comb.text, "too many sheep start inside");
    assert_zigzag_refused("[flock]\n[fence]", 4100, 1, "the limit is 4096");
    assert_zigzag_refused("[flock]\ncount = 100000\n[fence]", 300, 1,
                          "with 100000 sheep the limit is 200");
    assert_zigzag_refused("[flock]\n[fence]", 3000, 60, "pass near each point");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_text_has_only_what_differs_in_a_players_words),
        cmocka_unit_test(a_link_holds_the_whole_scenario),
        cmocka_unit_test(the_sample_of_version_1_opens_however_it_is_pasted),
        cmocka_unit_test(every_cut_and_every_changed_character_is_noticed),
        cmocka_unit_test(a_strangers_farm_is_bounded_before_it_is_built),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
