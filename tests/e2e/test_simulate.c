#include <signal.h>
#include <stdio.h>

#include "support/programs.h"

static cJSON *simulate_with(const char *seed, const char *simd, const char *threads)
{
    return program_run_json(ARGS("muster-server", "simulate", "--bots", "1", "--ticks", "300",
                                 "--seed", seed, "--simd", simd, "--threads", threads, "--json"));
}

TEST(one_seed_gives_one_hash)
{
    cJSON *first = simulate_with("7", "auto", "1");
    cJSON *again = simulate_with("7", "baseline", "2");
    cJSON *other = simulate_with("8", "auto", "1");
    assert_string_equal(json_text(first, "hash"), json_text(again, "hash"));
    assert_string_not_equal(json_text(first, "hash"), json_text(other, "hash"));
    assert_string_equal(json_text(again, "simd"), "baseline");
    assert_true(json_number(again, "threads") == 2 && json_number(again, "seed") == 7);
    assert_true(json_number(again, "ticks") == 300 && !json_number(again, "finished"));
    cJSON_Delete(first);
    cJSON_Delete(again);
    cJSON_Delete(other);
}

/* The hashes are those of release 0.1.0, on x86-64 with glibc's sine and cosine. */
TEST(every_model_gives_the_hash_of_the_first_release)
{
    static const char *const scenarios[] = {"paddock", "tribes", "station"};
    static const struct {
        const char *model, *hashes[COUNT_OF(scenarios)];
    } pinned[] = {
        {"sheep", {"e21e01129a423ab6", "c6b65aca9f972b8e", "4f0b4529f9b16315"}},
        {"heading", {"fb6803035df71730", "cfa13fd94dd8f5fb", "f4e7f4adc2de84cb"}},
        {"turning", {"382021268d3a7632", "c077283802881dba", "55e799c82be2ac9a"}},
        {"weighted", {"f8e5e484775f5458", "5190d11b65f320f7", "fc90fa4b6f66dbef"}},
        {"steering", {"4f09dc2d35b968cc", "f78eb16b5a0b1470", "bd64617cce5ba1d9"}},
        {"tribes", {"562c6f188805e782", "a3e4138ac5f2c77d", "c284367ccbeea7ca"}},
    };
    for (int i = 0; i < COUNT_OF(pinned); i++) {
        char model[64];
        snprintf(model, sizeof model, "scenario.model=%s", pinned[i].model);
        for (int j = 0; j < COUNT_OF(scenarios); j++) {
            cJSON *json =
                program_run_json(ARGS("muster-server", "simulate", "--scenario", scenarios[j],
                                      "--set", model, "--bots", "2", "--ticks", "300", "--json"));
            CHECK(!strcmp(json_text(json, "hash"), pinned[i].hashes[j]), "%s on %s: %s, not %s",
                  pinned[i].model, scenarios[j], json_text(json, "hash"), pinned[i].hashes[j]);
            cJSON_Delete(json);
        }
    }
}

TEST(with_no_ticks_it_plays_the_round_to_its_end)
{
    cJSON *json = program_run_json(ARGS("muster-server", "simulate", "--bots", "2", "--json"));
    assert_string_equal(json_text(json, "scenario"), "paddock");
    assert_string_equal(json_text(json, "model"), "sheep");
    assert_string_equal(json_text(json, "outcome"), "all_home");
    assert_true(json_number(json, "sheep") == 60 && json_number(json, "home") == 60);
    assert_true(json_number(json, "finished") && !json_number(json, "sampled"));
    assert_true(json_number(json, "ns_per_sheep_step") > 0);
    cJSON_Delete(json);
}

TEST(a_trace_lists_each_excavator_and_sheep_not_yet_home_in_order)
{
    const ScratchPath file = scratch_file(
        "two.ini",
        "[scenario]\nmodel = heading\n[goal]\nweight = 0\n"
        "[flock a]\ncount = 1\nposition = 20 0\nradius = 0\nheading = 0\n"
        "[flock b]\ncount = 1\nposition = 1.25 -3.5\nradius = 0\nheading = 0\ntribe = red\n"
        "[house a]\nposition = 24.05 0\n[excavator a]\nposition = -30 0\nparked = yes\n");
    Subprocess child = program_run(
        ARGS("muster-server", "simulate", "--scenario", file.text, "--ticks", "1", "--trace", "-"));
    assert_string_equal(child.out.text, "tick,kind,id,tribe,x,y,vx,vy\n"
                                        "0,excavator,0,none,-30,0,0,0\n"
                                        "0,sheep,0,none,20,0,3,0\n"
                                        "0,sheep,1,red,1.25,-3.5,3,0\n"
                                        "1,excavator,0,none,-30,0,0,0\n"
                                        "1,sheep,1,red,1.35000002,-3.5,3,0\n");
    assert_contains(child.err.text, "1 of 2 sheep home");
    subprocess_free(&child);
}

TEST(a_trace_file_is_overwritten)
{
    const ScratchPath trace = scratch_file("old.csv", "something older\n");
    cJSON_Delete(program_run_json(
        ARGS("muster-server", "simulate", "--ticks", "2", "--trace", trace.text, "--json")));
    int count = 0;
    free(trace_read(trace.text, &count));
    assert_int_equal(count, 3 * 60);
}

TEST(the_largest_field_speed_and_radius_run)
{
    cJSON *json = program_run_json(ARGS(
        "muster-server", "simulate", "--scenario", "crowd", "--set", "field.size=10000 10000",
        "--set", "motion.speed=30", "--set", "cohesion.radius=20000", "--ticks", "2", "--json"));
    assert_true(json_number(json, "ticks") == 2 && !json_number(json, "sampled"));
    cJSON_Delete(json);
}

TEST(a_packed_flock_says_that_it_was_sampled)
{
    Subprocess child = program_run(ARGS("muster-server", "simulate", "--scenario", "crowd", "--set",
                                        "flock all.count=9000", "--set", "flock all.to=-24.5 -24.5",
                                        "--ticks", "1", "--json"));
    cJSON *json = program_json(&child);
    assert_true(json_number(json, "sampled"));
    assert_contains(child.err.text, "a sample of their neighbours");
    cJSON_Delete(json);
    subprocess_free(&child);
}

TEST(a_usage_error_gets_one_line_and_status_2)
{
    static const char *const cases[][3] = {
        {"--tick", "5", "did you mean --ticks?"},
        {"--port", "5", "unknown option '--port'; see --help"},
        {"--ticks", "soon", "--ticks: 'soon' is not a number"},
        {"--sheep", "0", "--sheep: 0 is out of range"},
        {"--simd", "neon", "is not auto, baseline, avx2 or avx512"},
        {"--scenario", "padock", "the nearest is 'paddock'"},
        {"--scenario", "/nowhere/a.ini", "cannot read /nowhere/a.ini"},
        {"--scenario", "crowd", "never ends; say how long with --ticks N"},
        {"--set", "motion.sped=1", "the nearest is 'speed'"},
        {"--trace", "/nowhere/a.csv", "cannot write the trace to /nowhere/a.csv"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(ARGS("muster-server", "simulate", cases[i][0], cases[i][1]), 2, cases[i][2]);
    }
}

TEST(a_full_disk_or_a_signal_fails_the_run)
{
    assert_refused(ARGS("muster-server", "simulate", "--trace", "/dev/full"), 1, "No space left");
    Subprocess child = program_start(ARGS("muster-server", "simulate", "--scenario", "arc",
                                          "--sheep", "1", "--ticks", "1000000000", "--trace", "-"));
    program_await(&child, ",sheep,");
    subprocess_signal(&child, SIGINT);
    assert_int_equal(program_wait(&child), 1);
    assert_contains(child.err.text, "stopped by a signal");
    subprocess_free(&child);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_seed_gives_one_hash),
        cmocka_unit_test(every_model_gives_the_hash_of_the_first_release),
        cmocka_unit_test(with_no_ticks_it_plays_the_round_to_its_end),
        cmocka_unit_test(a_trace_lists_each_excavator_and_sheep_not_yet_home_in_order),
        cmocka_unit_test(a_trace_file_is_overwritten),
        cmocka_unit_test(the_largest_field_speed_and_radius_run),
        cmocka_unit_test(a_packed_flock_says_that_it_was_sampled),
        cmocka_unit_test(a_usage_error_gets_one_line_and_status_2),
        cmocka_unit_test(a_full_disk_or_a_signal_fails_the_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
