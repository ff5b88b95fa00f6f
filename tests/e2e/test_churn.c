/* The longest soak that fits in a test run. */
#include "support/programs.h"

TEST(an_hour_of_churn_on_a_bad_link_passes)
{
    Subprocess soak =
        program_run(ARGS("muster-soak", "--virtual-clock", "--duration", "3600", "--sheep", "20",
                         "--clients", "3", "--churn", "30", "--latency", "150", "--jitter", "30",
                         "--loss", "5", "--duplicate", "5", "--json"));
    CHECK(soak.status == 0, "%s", soak.err.text);
    cJSON *report = program_json(&soak);
    assert_between(json_number(report, "joins"), 250, 450);
    assert_between(json_number(report, "snapshots"), 0.85 * 3 * 3600 * 30, 3 * 3600 * 30);
    assert_between(json_number(report, "rounds"), 5, INFINITY);
    assert_between(json_number(report, "starved_percent"), 0, 1);
    assert_between(json_number(report, "error_cm_p99"), 0.1, 5);
    assert_between(json_number(report, "kbit_busiest_second"),
                   json_number(report, "kbit_per_client_max"), 256);
    assert_true(json_number(report, "jumps") == 0);
    cJSON_Delete(report);
    subprocess_free(&soak);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_hour_of_churn_on_a_bad_link_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
