/* muster-soak with a server of its own. */
#include "support/programs.h"

static cJSON *soak_report(const char *const *arguments, int status)
{
    Subprocess soak = program_run(arguments);
    CHECK(soak.status == status, "status %d: %s", soak.status, soak.err.text);
    cJSON *report = program_json(&soak);
    subprocess_free(&soak);
    return report;
}

TEST(the_report_has_every_field)
{
    cJSON *report =
        soak_report(ARGS("muster-soak", "--clients", "3", "--duration", "2", "--latency", "60",
                         "--duplicate", "10", "--password", "baa", "--json"),
                    0);
    assert_true(json_number(report, "passed") == 1);
    assert_true(json_number(report, "clients") == 3 && json_number(report, "joined") == 3);
    assert_true(json_number(report, "dropped") == 0 && json_number(report, "mismatches") == 0);
    assert_between(json_number(report, "snapshots"), 3, INFINITY);
    assert_between(json_number(report, "home"), 0, 60);
    assert_between(json_number(report, "kbit_per_client_mean"), 0.1,
                   json_number(report, "kbit_per_client_max") + 0.01);
    assert_between(json_number(report, "sheep_tracked_mean"), 30, 60);
    assert_between(json_number(report, "starved_percent"), 0, 100);
    assert_between(json_number(report, "error_cm_p99"), 0.1, INFINITY);
    assert_between(json_number(report, "tick_ms_p50"), 0, json_number(report, "tick_ms_p99"));
    assert_true(isfinite(json_number(report, "memory_growth_kib")));
    cJSON_Delete(report);
}

TEST(a_corrupted_state_fails_the_soak)
{
    const char *const *runs[] = {
        ARGS("muster-soak", "--scenario", "crowd", "--clients", "1", "--duration", "20",
             "--corrupt", "0.5", "--virtual-clock"),
        ARGS("muster-soak", "--scenario", "crowd", "--clients", "6", "--duration", "3", "--corrupt",
             "4", "--plain", "--json"),
    };
    Subprocess soak = program_run(runs[0]);
    assert_int_equal(soak.status, 1);
    assert_contains(soak.err.text, "decoded a state that the server did not send");
    assert_contains(soak.out.text, "FAILED");
    subprocess_free(&soak);

    cJSON *report = soak_report(runs[1], 1);
    assert_true(json_number(report, "passed") == 0 && json_number(report, "mismatches") > 0);
    cJSON_Delete(report);
}

TEST(a_link_that_loses_everything_fails_the_soak)
{
    assert_refused(ARGS("muster-soak", "--loss", "100", "--virtual-clock"), 1,
                   "no server answered");
}

TEST(a_dreadful_link_shows_in_the_report)
{
    cJSON *report =
        soak_report(ARGS("muster-soak", "--virtual-clock", "--duration", "60", "--scenario",
                         "crowd", "--clients", "1", "--loss", "75", "--json"),
                    0);
    assert_between(json_number(report, "starved_percent"), 2, 60);
    assert_between(json_number(report, "error_cm_max"), 20, INFINITY);
    assert_between(json_number(report, "sheep_tracked_min"), 1, 900);
    assert_between(json_number(report, "sheep_as_density"), 500, 1500);
    cJSON_Delete(report);
}

TEST(the_trace_is_in_order_with_every_tick_and_every_sheep)
{
    const ScratchPath path = scratch_path("client.csv");
    cJSON_Delete(soak_report(ARGS("muster-soak", "--virtual-clock", "--scenario", "crowd",
                                  "--sheep", "50", "--duration", "10", "--latency", "150",
                                  "--jitter", "30", "--loss", "5", "--trace", path.text, "--json"),
                             0));
    int count = 0;
    TraceRow *rows = trace_read(path.text, &count);
    int sheep = 0;
    for (const TraceRow *row = rows + 1; row < rows + count; row++) {
        const long ticks = row->tick - row[-1].tick;
        assert_in_range(ticks, 0, 1);
        assert_true(ticks == 1 || row->is_sheep > row[-1].is_sheep ||
                    (row->is_sheep == row[-1].is_sheep && row->id > row[-1].id));
        sheep += row->is_sheep;
    }
    const long ticks = rows[count - 1].tick - rows[0].tick + 1;
    assert_in_range(ticks, 250, 300);
    assert_in_range(sheep, 50 * (ticks - 1), 50 * ticks);
    free(rows);
}

TEST(a_usage_error_gets_one_line_and_status_2)
{
    assert_refused(ARGS("muster-soak", "--client", "2"), 2, "--client");
    assert_refused(ARGS("muster-soak", "--clients", "129"), 2, "--clients");
    assert_refused(ARGS("muster-soak", "--loss", "lots"), 2, "lots");
    assert_refused(ARGS("muster-soak", "--scenario", "/nowhere/farm.ini"), 2, "farm.ini");
    assert_refused(ARGS("muster-soak", "--trace", "/nowhere/trace.csv"), 2, "trace.csv");
    assert_refused(ARGS("muster-soak", "--connect", "127.0.0.1:99999"), 2, "port");
    assert_refused(ARGS("muster-soak", "--connect", "127.0.0.1", "--sheep", "9"), 2, "--connect");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_report_has_every_field),
        cmocka_unit_test(a_corrupted_state_fails_the_soak),
        cmocka_unit_test(a_link_that_loses_everything_fails_the_soak),
        cmocka_unit_test(a_dreadful_link_shows_in_the_report),
        cmocka_unit_test(the_trace_is_in_order_with_every_tick_and_every_sheep),
        cmocka_unit_test(a_usage_error_gets_one_line_and_status_2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
