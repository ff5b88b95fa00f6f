#include "base/ini_file.h"
#include "os/file.h"
#include "support/programs.h"

TEST(it_lists_the_built_in_scenarios_and_each_one_checks)
{
    static const char *const names[] = {"paddock",    "workshop", "arc",    "pointer", "crowd",
                                        "evacuation", "steering", "tribes", "station", "rivals"};
    Subprocess list = program_run(ARGS("muster-server", "scenario"));
    assert_int_equal(list.status, 0);
    for (int i = 0; i < COUNT_OF(names); i++) {
        assert_contains(list.out.text, names[i]);
        Subprocess child = program_run(ARGS("muster-server", "scenario", names[i]));
        assert_int_equal(child.status, 0);
        assert_contains(child.out.text, "max_acceleration = ");
        subprocess_free(&child);
    }
    subprocess_free(&list);
}

/* Compiles a German locale, which writes 0,75, and sets it for every program started next. */
static void use_comma_locale(void)
{
    const char *path = LOCALE_FOLDER "/comma";
    Subprocess localedef = program_run(ARGS("localedef", "-i", "de_DE", "-f", "UTF-8", path));
    CHECK(localedef.status == 0, "localedef failed: %s", localedef.err.text);
    setenv("LOCPATH", LOCALE_FOLDER, 1);
    setenv("LC_ALL", "comma", 1);
    Subprocess locale = program_run(ARGS("locale", "decimal_point"));
    assert_string_equal(locale.out.text, ",\n");
    subprocess_free(&localedef);
    subprocess_free(&locale);
}

TEST(a_printed_scenario_reads_back_the_same_in_a_comma_locale)
{
    Subprocess first = program_run(
        ARGS("muster-server", "scenario", "tribes", "--sheep", "333", "--set", "fear.weight=0,75"));
    assert_contains(first.out.text, "weight = 0.75 ");
    const ScratchPath file = scratch_file("my field.ini", first.out.text);
    use_comma_locale();
    Subprocess second = program_run(ARGS("muster-server", "scenario", file.text));
    unsetenv("LC_ALL");
    unsetenv("LOCPATH");
    assert_string_equal(first.out.text, second.out.text);
    subprocess_free(&first);
    subprocess_free(&second);
}

TEST(a_guessed_code_page_is_mentioned)
{
    const ScratchPath file = scratch_file("old.ini", "[scenario]\ntitle = Pr\xE9\n[flock a]");
    Subprocess child = program_run(ARGS("muster-server", "scenario", file.text));
    assert_int_equal(child.status, 0);
    assert_contains(child.out.text, "title = Pré ");
    assert_contains(child.err.text, "read as Windows-1252");
    subprocess_free(&child);
}

static void assert_file_refused(const char *contents, const char *message)
{
    assert_refused(ARGS("muster-server", "scenario", scratch_file("bad.ini", contents).text), 2,
                   message);
}

TEST(a_bad_file_gets_one_line_and_status_2)
{
    assert_file_refused("[flock a]\n\ncuont = 5\n", "bad.ini:3: unknown key 'cuont'");
    assert_file_refused("[flock a]\ntribe = \x1B[2J\n", "bad.ini:2: tribe: '?[2J' is not");
    assert_file_refused("", "bad.ini:1: the file ends without a [flock NAME]");
    assert_file_refused("[flock a]\n[obstacle all]\nradius = 500", "no room for [flock a]");
    assert_refused(ARGS("muster-server", "scenario", "/"), 2, "Is a directory");

    char *huge = NEW(char, INI_FILE_MAX_BYTES + 2);
    memset(huge, ';', INI_FILE_MAX_BYTES + 1);
    assert_file_refused(huge, "bad.ini: the file is over the size limit of 4096 KiB");
    free(huge);
}

TEST(a_server_reads_its_scenario_from_a_pipe)
{
    const char *server = MUSTER_PROGRAMS "/muster-server";
    Subprocess child = program_run(ARGS("/bin/sh", "-c", "printf '[flock a]\\ncount = 7' | \"$@\"",
                                        "sh", server, "--scenario", "/dev/stdin", "--bind",
                                        "127.0.0.1", "--port", "0", "--duration", "0"));
    assert_int_equal(child.status, 0);
    assert_contains(child.err.text, ": 7 sheep");
    subprocess_free(&child);
}

TEST(the_list_and_a_check_come_as_json)
{
    Subprocess list = program_run(ARGS("muster-server", "scenario", "--json"));
    cJSON *json = program_json(&list);
    assert_between(cJSON_GetArraySize(cJSON_GetObjectItem(json, "scenarios")), 10, INFINITY);
    const ScratchPath file =
        scratch_file("odd.ini", "[scenario]\ntitle = a\\b\n[flock a]\ncount = 7");
    Subprocess check = program_run(ARGS("muster-server", "scenario", file.text, "--json"));
    assert_contains(check.out.text,
                    "{\"scenario\":\"odd\",\"title\":\"a\\\\b\",\"model\":\"sheep\",\"sheep\":7,"
                    "\"mode\":\"together\",\"description\":\"\",\"group\":\"lab\",\"bots\":1,"
                    "\"par\":null,");
    cJSON_Delete(json);
    subprocess_free(&list);
    subprocess_free(&check);
}

TEST(a_farm_is_playtested_drawn_and_played_from_its_link)
{
    const char *farm = FORMATS_FOLDER "/farm_link_1.ini";
    const ScratchPath picture = scratch_path("farm.svg");
    cJSON *json = program_run_json(ARGS("muster-server", "scenario", farm, "--playtest", "--link",
                                        "--picture", picture.text, "--json"));
    const cJSON *playtest = cJSON_GetObjectItem(json, "playtest");
    assert_between(json_number(playtest, "won"), 1, json_number(playtest, "runs"));
    assert_between(json_number(playtest, "silver"), json_number(playtest, "gold") + 1,
                   json_number(playtest, "bronze") - 1);
    char *svg = file_read(picture.text, 1 << 20, &(size_t){0}, &(Error){0});
    assert_contains(svg, ">Ann's &#60;first&#62; farm");
    free(svg);
    Subprocess png = program_run(
        ARGS("muster-server", "scenario", farm, "--picture", scratch_path("farm.PNG").text));
    assert_int_equal(png.status, 2);
    subprocess_free(&png);

    cJSON *runs[2];
    for (int i = 0; i < 2; i++) {
        runs[i] =
            program_run_json(ARGS("muster-server", "simulate", "--ticks", "60", "--bots", "1",
                                  "--json", "--scenario", i ? farm : json_text(json, "link")));
    }
    assert_string_equal(json_text(runs[0], "hash"), json_text(runs[1], "hash"));
    cJSON_Delete(runs[0]);
    cJSON_Delete(runs[1]);
    cJSON_Delete(json);
}

TEST(a_closed_gate_is_a_warning_and_fails_the_playtest)
{
    const ScratchPath file =
        scratch_file("shut.ini", "[flock]\ncount = 3\n[house]\n[fence]\npoints = 20 -60, 20 60");
    Subprocess check = program_run(ARGS("muster-server", "scenario", file.text, "--json"));
    assert_int_equal(check.status, 0);
    assert_contains(check.out.text, "no way to their house");
    assert_contains(check.err.text, "no way to their house");
    Subprocess test =
        program_run(ARGS("muster-server", "scenario", file.text, "--playtest", "--json"));
    assert_int_equal(test.status, 1);
    assert_contains(test.out.text, "\"won\":0,\"gold\":null");
    subprocess_free(&check);
    subprocess_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_lists_the_built_in_scenarios_and_each_one_checks),
        cmocka_unit_test(a_printed_scenario_reads_back_the_same_in_a_comma_locale),
        cmocka_unit_test(a_guessed_code_page_is_mentioned),
        cmocka_unit_test(a_bad_file_gets_one_line_and_status_2),
        cmocka_unit_test(a_server_reads_its_scenario_from_a_pipe),
        cmocka_unit_test(the_list_and_a_check_come_as_json),
        cmocka_unit_test(a_farm_is_playtested_drawn_and_played_from_its_link),
        cmocka_unit_test(a_closed_gate_is_a_warning_and_fails_the_playtest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
