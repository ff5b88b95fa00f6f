/* The player's settings and best times on disk. */
#include <unistd.h>

#include "base/log.h"
#include "base/random.h"
#include "base/text.h"
#include "base/utf8.h"
#include "os/file.h"
#include "profile/best_times.h"
#include "profile/preferences.h"
#include "support/programs.h"
#include "world/world_options.h"

static Error error;

static UserFile make_user_file(const char *name, const char *contents)
{
    UserFile user_file;
    snprintf(user_file.path, sizeof user_file.path, "%s", scratch_file(name, contents).text);
    return user_file;
}

static UserFile copy_of_sample(const char *path)
{
    char *text = text_of_file(path);
    const UserFile user_file = make_user_file("sample.ini", text);
    free(text);
    return user_file;
}

static void assert_holds(const char *name, const char *contents)
{
    char *text = text_of_file(scratch_path(name).text);
    assert_string_equal(text, contents);
    free(text);
}

TEST(settings_of_the_first_release_still_load)
{
    UserFile user_file = copy_of_sample(FORMATS_FOLDER "/settings_1.ini");
    Preferences read;
    CHECK(preferences_load(&read, &user_file, &error), "%s", error.text);

    Preferences wanted = {.name = "Zoë; #1",
                          .shows_ghost = true,
                          .volume = 35,
                          .is_muted = true,
                          .width = 1600,
                          .height = 900,
                          .is_fullscreen = true,
                          .smoothing = SMOOTHING_ON,
                          .detail = DETAIL_HIGH,
                          .scenario = "rivals",
                          .sheep = 200,
                          .bots = 3,
                          .skill = SKILL_NORMAL,
                          .recent = {"hill.example:24701", "192.0.2.7"},
                          .bindings = read.bindings};
    assert_true(preferences_equal(&read, &wanted));
    assert_memory_equal(read.bindings.buttons[ACTION_FORWARD],
                        ((Button[]){KEY_I, KEY_KP_0 + 8, PAD_X}), sizeof(Button[SLOT_COUNT]));
    assert_int_equal(read.bindings.buttons[ACTION_MUTE][SLOT_KEY], BUTTON_NONE);
}

TEST(best_times_of_the_first_release_still_load)
{
    UserFile user_file = copy_of_sample(FORMATS_FOLDER "/best-times_1.ini");
    Podium podium;
    const BestTime kind = {"paddock", .sheep = 60, .drivers = 1};
    CHECK(best_times_enter(&user_file, &kind, &podium, &error), "%s", error.text);
    assert_int_equal(podium.count, 2);
    assert_int_equal(podium.rank, -1);
    assert_int_equal(podium.times[0].milliseconds, 98967);
    assert_string_equal(podium.times[0].name, "Zoë");
    assert_string_equal(podium.times[0].date, "2026-12-21");
}

TEST(stored_medals_still_load)
{
    UserFile user_file = copy_of_sample(FORMATS_FOLDER "/best-times_1_medals.ini");
    Podium podium;
    const BestTime kind = {"lesson", .sheep = 16, .drivers = 1};
    CHECK(best_times_enter(&user_file, &kind, &podium, &error), "%s", error.text);
    assert_int_equal(podium.times[0].milliseconds, 25500);
    assert_int_equal(best_times_medal(&podium.times[0]), MEDAL_GOLD);
}

TEST(files_are_under_the_xdg_folders_which_are_made_when_needed)
{
    setenv("HOME", "/home/ann", true);
    setenv("XDG_CONFIG_HOME", "relative", true);
    unsetenv("XDG_DATA_HOME");
    assert_string_equal(preferences_file().path, "/home/ann/.config/muster/settings.ini");
    assert_string_equal(best_times_file().path, "/home/ann/.local/share/muster/best-times.ini");

    setenv("XDG_CONFIG_HOME", scratch_path("new/config").text, true);
    UserFile user_file = preferences_file();
    Preferences preferences;
    assert_true(preferences_load(&preferences, &user_file, &error));
    assert_true(preferences_save(&preferences, &preferences, &user_file, &error));
    assert_int_equal(access(scratch_path("new/config/muster/settings.ini").text, R_OK), 0);
}

TEST(any_name_that_can_be_typed_comes_back)
{
    const char *const parts[] = {"a", "ë", ";", "#", "\"", "'", " ", "=", "[", "“", "”", "\\", ":"};
    UserFile user_file = make_user_file("names.ini", "");
    Random random = {1};
    Preferences read = preferences_default();
    for (int i = 0; i < 400; i++) {
        Preferences saved = preferences_default();
        char name[PLAYER_NAME_SIZE] = "";
        for (int length = random_below(&random, 8); length > 0; length--) {
            const size_t used = strlen(name);
            snprintf(name + used, sizeof name - used, "%s",
                     parts[random_below(&random, COUNT_OF(parts))]);
        }
        utf8_copy_plain(saved.name, sizeof saved.name, text_trim(name));
        assert_true(preferences_save(&read, &saved, &user_file, &error));
        CHECK(preferences_load(&read, &user_file, &error), "%s", error.text);
        assert_string_equal(read.name, saved.name);
    }
}

TEST(settings_are_read_as_people_write_them)
{
    UserFile user_file =
        make_user_file("loose.ini", "\xEF\xBB\xBF[SOUND]\r\n  Volume = \"20\" ; quiet\r\n"
                                    "mute=ON\r\nfuture=1\r\n[Keys]\r\nHORN = pad y,j,\r\n");
    Preferences read;
    CHECK(preferences_load(&read, &user_file, &error), "%s", error.text);
    assert_int_equal(read.volume, 20);
    assert_true(read.is_muted);
    assert_int_equal(read.bindings.buttons[ACTION_HORN][SLOT_KEY], KEY_J);
    assert_int_equal(read.bindings.buttons[ACTION_HORN][SLOT_PAD], PAD_Y);
}

static char last_logged[512];

static bool keep_line(LogLevel level, const char *line)
{
    (void)level;
    return snprintf(last_logged, sizeof last_logged, "%s", line) > 0;
}

TEST(a_setting_that_is_given_twice_gets_a_warning)
{
    UserFile file = make_user_file("twice.ini", "[sound]\nvolume = 10\nmute = no\nVolume = 20\n");
    Preferences preferences;
    log_set_sink(keep_line);
    assert_true(preferences_load(&preferences, &file, &error));
    log_set_sink(NULL);
    assert_int_equal(preferences.volume, 20);
    assert_contains(last_logged, "twice.ini:4: 'Volume' replaces the value on line 2");
}

TEST(a_damaged_file_is_kept_aside_and_what_can_be_read_is_used)
{
    const char first[] = "[sound]\nvolume = loud\n[player]\nname = Ann\n";
    const char second[] = "\x01\x02\x03 not settings at all";
    UserFile user_file = make_user_file("damaged.ini", first);
    Preferences read;
    assert_false(preferences_load(&read, &user_file, &error));
    assert_contains(error.text, "damaged.ini:2: volume");
    assert_true(preferences_load(&read, &user_file, &error));
    assert_string_equal(read.name, "Ann");
    assert_int_equal(read.volume, preferences_default().volume);

    user_file = make_user_file("damaged.ini", second);
    assert_false(preferences_load(&read, &user_file, &error));
    assert_holds("damaged.ini.damaged", first);
    assert_holds("damaged.ini.damaged-2", second);
}

TEST(a_damaged_file_that_cannot_be_copied_is_never_written)
{
    char name[NAME_MAX - 1] = ""; /* too long to add to */
    memset(name, 'a', sizeof name - 1);
    UserFile user_file;
    snprintf(user_file.path, sizeof user_file.path, "%s%s", scratch_path("").text, name);
    const UserFile original = user_file;
    FILE *file = fopen(user_file.path, "we");
    CHECK(file && fputs("rubbish", file) >= 0 && fclose(file) == 0, "cannot write the file");
    Preferences read;
    assert_false(preferences_load(&read, &user_file, &error));
    assert_contains(error.text, "left alone");
    assert_false(preferences_save(&read, &read, &user_file, &error));
    char *text = text_of_file(original.path);
    assert_string_equal(text, "rubbish");
    free(text);
}

TEST(recent_servers_are_the_latest_five_without_repeats)
{
    Preferences preferences = preferences_default();
    const char *const visits[] = {"a", "b", "c", "d", "e", "f", " C "};
    for (int i = 0; i < COUNT_OF(visits); i++) {
        preferences_add_recent(&preferences, visits[i]);
    }
    for (int i = 0; i < PREFERENCES_RECENT; i++) {
        assert_int_equal(preferences.recent[i][0], "Cfedb"[i]);
    }
}

TEST(the_five_best_of_each_kind_of_round_are_kept)
{
    const int times[] = {50, 30, 70, 30, 60, 90, 10};
    const int places[] = {0, 0, 2, 1, 3, -1, 0};
    UserFile user_file = make_user_file("times.ini", "");
    Podium podium;
    const BestTime helped = {"paddock", "", 60, 2, .milliseconds = 5};
    const BestTime altered = {"paddock", "goal.radius=99", 60, 1, .milliseconds = 5};
    assert_true(best_times_enter(&user_file, &helped, &podium, &error));
    assert_true(best_times_enter(&user_file, &altered, &podium, &error));
    for (int i = 0; i < COUNT_OF(times); i++) {
        const BestTime time = {"paddock", "", 60, 1, .milliseconds = times[i]};
        assert_true(best_times_enter(&user_file, &time, &podium, &error));
        assert_int_equal(podium.rank, places[i]);
    }
    assert_int_equal(podium.times[BEST_TIMES_KEPT - 1].milliseconds, 60);
    assert_true(best_times_enter(&user_file, &helped, &podium, &error));
    assert_int_equal(podium.count, 2);
}

TEST(a_malformed_line_drops_nothing_else_and_a_link_stays_a_link)
{
    static const char text[] =
        "stray = 1\n[player]\noops\nname = Ann\n\0\0\n[sound\nvolume = 20%\n";
    const ScratchPath target = scratch_path("target.ini");
    UserFile link;
    snprintf(link.path, sizeof link.path, "%s", scratch_path("link.ini").text);
    assert_true(file_replace(target.text, text, sizeof text - 1, &error));
    assert_int_equal(symlink(target.text, link.path), 0);
    Preferences read;
    assert_false(preferences_load(&read, &link, &error));
    assert_true(preferences_load(&read, &link, &error));
    assert_string_equal(read.name, "Ann");
    assert_int_equal(read.volume, 20);
    assert_true(file_is_same(link.path, target.text));
}

TEST(a_damaged_heading_loses_no_best_time)
{
    UserFile user_file = make_user_file("headings.ini", "tim\nscenario = a\nmilliseconds = 1\n"
                                                        "[time\nscenario = a\nmilliseconds = 2\n"
                                                        "time\nscenario = a\nmilliseconds = 3\n");
    const BestTime kind = {"a", .milliseconds = 0};
    Podium podium;
    assert_false(best_times_enter(&user_file, &kind, &podium, &error));
    assert_true(best_times_enter(&user_file, &kind, &podium, &error));
    assert_int_equal(podium.count, 3);
}

TEST(two_windows_keep_each_others_settings)
{
    UserFile user_file = make_user_file("shared.ini", "[recent]\nserver = old\n");
    Preferences start;
    assert_true(preferences_load(&start, &user_file, &error));
    Preferences first = start;
    Preferences second = start;
    first.volume = 5;
    first.bindings.buttons[ACTION_HORN][SLOT_KEY] = KEY_J;
    preferences_add_recent(&first, "one");
    second.bots = 3;
    preferences_add_recent(&second, "two");
    assert_true(preferences_save(&start, &first, &user_file, &error));
    assert_true(preferences_save(&start, &second, &user_file, &error));

    Preferences read;
    assert_true(preferences_load(&read, &user_file, &error));
    first.bots = 3;
    preferences_add_recent(&first, "two");
    assert_true(preferences_equal(&read, &first));
}

#define CASE cmocka_unit_test

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(settings_of_the_first_release_still_load),
        CASE(best_times_of_the_first_release_still_load),
        CASE(stored_medals_still_load),
        CASE(files_are_under_the_xdg_folders_which_are_made_when_needed),
        CASE(any_name_that_can_be_typed_comes_back),
        CASE(settings_are_read_as_people_write_them),
        CASE(a_setting_that_is_given_twice_gets_a_warning),
        CASE(a_damaged_file_is_kept_aside_and_what_can_be_read_is_used),
        CASE(a_damaged_file_that_cannot_be_copied_is_never_written),
        CASE(recent_servers_are_the_latest_five_without_repeats),
        CASE(the_five_best_of_each_kind_of_round_are_kept),
        CASE(a_malformed_line_drops_nothing_else_and_a_link_stays_a_link),
        CASE(a_damaged_heading_loses_no_best_time),
        CASE(two_windows_keep_each_others_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
