#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "os/file.h"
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

/* On x86-64, with glibc's sine and cosine. The classic models' hashes are those of release 0.1.0.
 * The sheep model's change when its behaviour is meant to. */
TEST(every_model_gives_its_pinned_hash)
{
    static const char *const scenarios[] = {"paddock", "tribes", "station"};
    static const struct {
        const char *model, *hashes[COUNT_OF(scenarios)];
    } pinned[] = {
        {"sheep", {"5ffe8f7eb582108b", "a322f9b602858941", "e19998e85783c960"}},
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

TEST(a_round_that_cannot_end_is_refused_or_given_up)
{
    static const struct {
        const char *text, *message;
        int status;
    } cases[] = {
        {"count = 0", "no sheep and no time limit", 2},
        {"count = 1\n[motion]\nspeed = 0", "probably never ends", 1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "[scenario]\nmodel = heading\ntime_limit = 0\n[house h]\n[flock a]\n%s",
                 cases[i].text);
        const ScratchPath file = scratch_file("endless.ini", text);
        assert_refused(ARGS("muster-server", "simulate", "--scenario", file.text), cases[i].status,
                       cases[i].message);
    }
}

TEST(a_versus_round_names_its_winner)
{
    const ScratchPath file = scratch_file(
        "versus.ini", "[scenario]\nmode = versus\ntime_limit = 1\n[house h]\nposition = 40 0\n"
                      "[flock r]\ntribe = red\nradius = 1\n[flock b]\ntribe = blue\nradius = 1\n");
    static const char *const cases[][2] = {{"flock r.position=40 0", "red"},
                                           {"flock b.position=40 0", "blue"},
                                           {"flock b.count=1", "draw"},
                                           {"scenario.time_limit=9", NULL}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cJSON *json = program_run_json(ARGS("muster-server", "simulate", "--scenario", file.text,
                                            "--set", cases[i][0], "--ticks", "40", "--json"));
        if (cases[i][1]) {
            assert_string_equal(json_text(json, "winner"), cases[i][1]);
        } else {
            assert_true(cJSON_IsNull(cJSON_GetObjectItem(json, "winner")));
        }
        cJSON_Delete(json);
    }
}

TEST(no_output_overwrites_the_scenario_or_the_other_output)
{
    const ScratchPath file = scratch_file("input.ini", "[flock a]\n");
    const ScratchPath alias = scratch_path("alias.csv");
    const ScratchPath fresh = scratch_path("fresh.csv");
    assert_int_equal(link(file.text, alias.text), 0);
    assert_refused(
        ARGS("muster-server", "simulate", "--scenario", file.text, "--trace", alias.text), 2,
        "would overwrite the scenario");
    assert_refused(
        ARGS("muster-server", "simulate", "--scenario", file.text, "--stats", alias.text), 2,
        "would overwrite the scenario");
    assert_refused(ARGS("muster-server", "simulate", "--trace", file.text, "--stats", alias.text),
                   2, "the same file");
    assert_refused(ARGS("muster-server", "simulate", "--trace", fresh.text, "--stats", fresh.text),
                   2, "the same file");
    assert_false(file_exists(fresh.text));
    const ScratchPath start = scratch_file("start.csv", "x,y\n1,2\n");
    assert_refused(ARGS("muster-server", "simulate", "--ticks", "1", "--trace", start.text,
                        "--scenario",
                        scratch_file("csv.ini", "[flock a]\nfile = start.csv\n").text),
                   2, "[flock a] starts from");
    size_t size = 0;
    char *text = file_read(file.text, 100, &size, &(Error){0});
    assert_string_equal(text, "[flock a]\n");
    free(text);
}

/* The sum over every edge that has no sheep on its right. */
static double hull_area(const TraceRow *rows, int count)
{
    double area = 0;
    for (const TraceRow *a = rows; a < rows + count; a++) {
        for (const TraceRow *b = rows; b < rows + count; b++) {
            const double ax = a->position.x, ay = a->position.y;
            const double bx = b->position.x, by = b->position.y;
            const TraceRow *c = rows;
            while (c < rows + count &&
                   (bx - ax) * (c->position.y - ay) >= (by - ay) * (c->position.x - ax)) {
                c++;
            }
            area += c == rows + count ? (ax * by - ay * bx) / 2 : 0;
        }
    }
    return area;
}

/* The columns from speed on, by all pairs. */
static void measure(const TraceRow *rows, int count, double means[6])
{
    means[4] = hull_area(rows, count);
    Vec2 centre = {0, 0};
    Vec2 heading = {0, 0};
    for (int i = 0; i < count; i++) {
        centre = vec2_mul_add(centre, 1 / (float)count, rows[i].position);
        heading = vec2_mul_add(heading, 1 / (float)count, vec2_unit(rows[i].velocity));
    }
    means[1] = vec2_length(heading);
    for (int i = 0; i < count; i++) {
        float nearest = INFINITY;
        for (int j = 0; j < count; j++) {
            const float distance = vec2_distance(rows[i].position, rows[j].position);
            nearest = j == i ? nearest : min_float(nearest, distance);
        }
        means[0] += (double)vec2_length(rows[i].velocity) / count;
        means[2] += (double)vec2_distance(rows[i].position, centre) / count;
        means[5] += (double)(vec2_length(rows[i].velocity) > 0.5F) / count;
        means[3] += (double)nearest / count;
    }
}

TEST(the_statistics_of_each_traced_tick_match_the_trace)
{
    enum { SHEEP = 321, TRACED = 3 };
    const ScratchPath file = scratch_file(
        "stray.ini", "[field]\nsize = 9000 9000\n[flock a]\ncount = 300\n[flock heap]\ncount = 20\n"
                     "radius = 0\n[flock stray]\ncount = 1\nposition = 4000 -4000\n");
    const ScratchPath trace = scratch_path("every.csv");
    Subprocess child =
        program_run(ARGS("muster-server", "simulate", "--scenario", file.text, "--ticks", "25",
                         "--trace-every", "10", "--trace", trace.text, "--stats", "-"));
    int count = 0;
    TraceRow *rows = trace_read(trace.text, &count);
    assert_int_equal(count, TRACED * SHEEP);
    assert_contains(child.out.text,
                    "tick,out,home,speed,polarisation,spread,nearest,hull_area,running\n");
    char *at = strchr(child.out.text, '\n');
    for (int first = 0; first < count; first += SHEEP) {
        const int tick = first / SHEEP * 10;
        double expected[9] = {tick, SHEEP, 0};
        measure(rows + first, SHEEP, expected + 3);
        for (int column = 0; column < COUNT_OF(expected); column++) {
            assert_near(strtod(at + 1, &at), expected[column], 1e-3);
        }
    }
    assert_string_equal(at, "\n");
    free(rows);
    subprocess_free(&child);
}

TEST(seeds_give_a_line_each_in_order_and_a_bad_range_is_refused)
{
    Subprocess child = program_run(ARGS("muster-server", "simulate", "--scenario", "lesson",
                                        "--bots", "1", "--seeds", "8-19", "--threads", "4"));
    assert_int_equal(child.status, 0);
    const char *line = child.out.text;
    for (int seed = 8; seed <= 19; seed++, line = strchr(line, '\n') + 1) {
        char start[64];
        const int length = snprintf(start, sizeof start, "lesson (sheep model, seed %d)", seed);
        assert_memory_equal(line, start, (size_t)length);
    }
    assert_string_equal(line, "");
    subprocess_free(&child);

    static const char *const ranges[] = {"5-1", "3", "-1-4", "a-b", "1-2-3", "", "0-10000000"};
    for (int i = 0; i < COUNT_OF(ranges); i++) {
        assert_refused(ARGS("muster-server", "simulate", "--seeds", ranges[i]), 2, "--seeds");
    }
    assert_refused(ARGS("muster-server", "simulate", "--seeds", "1-2", "--trace", "-"), 2,
                   "one round");
    assert_refused(ARGS("muster-server", "simulate", "--seeds", "1-2", "--seed", "1"), 2,
                   "one round");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_seed_gives_one_hash),
        cmocka_unit_test(seeds_give_a_line_each_in_order_and_a_bad_range_is_refused),
        cmocka_unit_test(every_model_gives_its_pinned_hash),
        cmocka_unit_test(with_no_ticks_it_plays_the_round_to_its_end),
        cmocka_unit_test(a_trace_lists_each_excavator_and_sheep_not_yet_home_in_order),
        cmocka_unit_test(a_trace_file_is_overwritten),
        cmocka_unit_test(the_largest_field_speed_and_radius_run),
        cmocka_unit_test(a_packed_flock_says_that_it_was_sampled),
        cmocka_unit_test(a_usage_error_gets_one_line_and_status_2),
        cmocka_unit_test(a_full_disk_or_a_signal_fails_the_run),
        cmocka_unit_test(a_round_that_cannot_end_is_refused_or_given_up),
        cmocka_unit_test(a_versus_round_names_its_winner),
        cmocka_unit_test(no_output_overwrites_the_scenario_or_the_other_output),
        cmocka_unit_test(the_statistics_of_each_traced_tick_match_the_trace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
