/* What a player of the second release has stored. It must open, whole, in every later one. */
#include "profile/best_times.h"
#include "profile/known_keys.h"
#include "profile/preferences.h"
#include "scenario/scenario.h"
#include "support/programs.h"

#define SAMPLES FORMATS_FOLDER "/0.2.0/"

static Error error;

/* Loading may rewrite a file, so it gets a copy. */
static UserFile copy_of(const char *sample)
{
    char *text = text_of_file(sample);
    UserFile file;
    snprintf(file.path, sizeof file.path, "%s", scratch_file("copy.ini", text).text);
    free(text);
    return file;
}

/* Each heading and value of the sample is in `text`, in order. Comments may differ. */
static void assert_keeps_every_line(const char *text, const char *sample)
{
    char *lines = text_of_file(sample);
    for (char *rest = lines, *line = NULL; (line = strsep(&rest, "\n"));) {
        size_t length = strcspn(line, ";");
        while (length > 0 && line[length - 1] == ' ') {
            length--;
        }
        line[length] = '\0';
        text = strstr(text, line);
        CHECK(text, "'%s' is lost", line);
    }
    free(lines);
}

TEST(every_setting_is_read_and_written_back)
{
    UserFile file = copy_of(SAMPLES "settings.ini");
    Preferences read;
    CHECK(preferences_load(&read, &file, &error), "%s", error.text);
    assert_string_equal(read.name, "Zoë 羊");

    const Preferences defaults = preferences_default();
    snprintf(file.path, sizeof file.path, "%s", scratch_path("new.ini").text);
    CHECK(preferences_save(&defaults, &read, &file, &error), "%s", error.text);
    char *written = text_of_file(file.path);
    assert_keeps_every_line(written, SAMPLES "settings.ini");
    free(written);
}

TEST(a_known_key_is_still_known)
{
    const UserFile file = copy_of(SAMPLES "known-keys.ini");
    Fingerprint key;
    CHECK(known_keys_find(&file, "127.0.0.1:45959", &key, &error), "%s", error.text);
    assert_string_equal(key.text, "AGjbLwzCNyCjJMANnLyGTzC4_t9lyFL2");
}

TEST(a_best_time_still_belongs_to_the_players_own_scenario)
{
    Scenario own;
    const WorldOptions options = {.scenario = SAMPLES "own.ini", .seed = -1};
    CHECK(scenario_load(&own, &options, 0, &error), "%s", error.text);
    BestTime kind = {"own", .sheep = 3, .drivers = 1};
    snprintf(kind.changes, sizeof kind.changes, "checksum %08x", (unsigned)own.checksum);
    scenario_free(&own);

    UserFile file = copy_of(SAMPLES "best-times.ini");
    Podium podium;
    CHECK(best_times_enter(&file, &kind, &podium, &error), "%s", error.text);
    assert_int_equal(podium.count, 1);
    assert_int_equal(podium.times[0].milliseconds, 933);
    assert_string_equal(podium.times[0].name, "Zoë 羊");
    assert_string_equal(podium.times[0].date, "2026-12-24");
}

TEST(a_scenario_saved_in_the_lab_keeps_every_value)
{
    Subprocess child = program_run(ARGS("muster-server", "scenario", SAMPLES "lesson-1.ini"));
    CHECK(child.status == 0 && child.err.size == 0, "%s", child.err.text);
    assert_keeps_every_line(child.out.text, SAMPLES "lesson-1.ini");
    subprocess_free(&child);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_setting_is_read_and_written_back),
        cmocka_unit_test(a_known_key_is_still_known),
        cmocka_unit_test(a_best_time_still_belongs_to_the_players_own_scenario),
        cmocka_unit_test(a_scenario_saved_in_the_lab_keeps_every_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
