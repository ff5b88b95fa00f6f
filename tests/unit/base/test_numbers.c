#include "base/number.h"

#include <stdio.h>

#include "base/histogram.h"
#include "base/random.h"
#include "base/tick_timer.h"
#include "support/testing.h"

TEST(a_number_reads_the_same_however_it_is_typed)
{
    static const char *const spellings[] = {"-2.5",   "-2,5",      "−2.5",  "–2,50",
                                            "-25e-1", " -2.500\t", "-02.5", "\u00A0-2.5"};
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        double value = 0;
        Error error;
        CHECK(number_parse(spellings[i], -9, 9, &value, &error), "%s", error.text);
        assert_true(value == -2.5);
    }
}

TEST(what_is_not_a_number_in_range_is_refused_with_the_cause)
{
    static const char *const cases[][2] = {
        {"", "not a number"},           {"nan", "not a number"}, {"inf", "not a number"},
        {"0x10", "not a number"},       {"3m", "not a number"},  {"3 4", "not a number"},
        {"1.2.3", "not a number"},      {"--1", "not a number"}, {"1e999", "out of range"},
        {"10000.5", "from 0 to 10000"}, {"-1", "out of range"},  {"1,500", "two ways"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        double value = 0;
        Error error;
        assert_false(number_parse(cases[i][0], 0, 1e4, &value, &error));
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(an_int_keeps_every_digit_and_is_never_rounded)
{
    int64_t value = 0;
    Error error;
    assert_true(number_parse_int("9223372036854775807", 0, INT64_MAX, &value, &error));
    assert_true(value == INT64_MAX);
    assert_true(number_parse_int("1e6", 0, INT64_MAX, &value, &error));
    assert_int_equal(value, 1000000);
    assert_true(number_parse_int("60,0", 0, INT64_MAX, &value, &error));
    assert_int_equal(value, 60);
    static const char *const refused[] = {"9223372036854775808", "1e30", "2.5", "1.000", "1,000"};
    for (int i = 0; i < COUNT_OF(refused); i++) {
        assert_false(number_parse_int(refused[i], 0, INT64_MAX, &value, &error));
    }
}

TEST(commas_in_a_pair_are_read_in_the_one_way_that_gives_two_numbers)
{
    static const struct {
        const char *text;
        Vec2 pair;
    } cases[] = {{"10 20", {10, 20}},     {"10, 20", {10, 20}},       {"10,20", {10, 20}},
                 {"10 , 20", {10, 20}},   {"1,5 2,5", {1.5F, 2.5F}},  {"1,5, 2,5", {1.5F, 2.5F}},
                 {"−1,5, 2", {-1.5F, 2}}, {"1.5,-2.5", {1.5F, -2.5F}}};
    Vec2 pair;
    Error error;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        CHECK(number_parse_pair(cases[i].text, -99, 99, &pair, &error), "%s", error.text);
        assert_memory_equal(&pair, &cases[i].pair, sizeof pair);
    }
    assert_false(number_parse_pair("1,5,2", -99, 99, &pair, &error));
    assert_contains(error.text, "two ways");
    assert_false(number_parse_pair("1, 2, 3", -99, 99, &pair, &error));
    assert_null(strstr(error.text, "two ways"));
}

TEST(a_list_of_points_that_could_be_read_two_ways_is_refused)
{
    int count = 0;
    Error error;
    assert_null(number_parse_points("0,0, 8,0, 8,8, 0,8", -99, 99, &count, &error));
    assert_contains(error.text, "two ways");
    Vec2 *points = number_parse_points("0,0, 8,1", -99, 99, &count, &error);
    assert_int_equal(count, 2);
    assert_true(points[1].x == 8 && points[1].y == 1);
    free(points);
}

TEST(random_points_are_read_rightly_or_refused_but_never_misread)
{
    static const char *const inner[] = {" ", ", ", ",", "\t"};
    static const char *const outer[] = {", ", ",", " , "};
    Random random = {1};
    for (int round = 0; round < 5000; round++) {
        const char mark = random_below(&random, 2) ? ',' : '.';
        const int spacing = random_below(&random, mark == ',' ? 2 : COUNT_OF(inner));
        const char *between = outer[mark == ',' ? 0 : random_below(&random, COUNT_OF(outer))];
        const int numbers = 4 + 2 * random_below(&random, 4);
        char text[256] = "";
        float values[10];
        for (int i = 0; i < numbers; i++) {
            const int integer = random_below(&random, 120) - 20;
            const bool half = random_below(&random, 2) && integer >= 0;
            const char *joint = i % 2 ? inner[spacing] : between;
            values[i] = (float)integer + (half ? 0.5F : 0);
            snprintf(text + strlen(text), 16, half ? "%s%d%c5" : "%s%d", i ? joint : "", integer,
                     mark);
        }
        int count = 0;
        Error error;
        Vec2 *points = number_parse_points(text, -999, 999, &count, &error);
        if (points) {
            CHECK(2 * count == numbers &&
                      !memcmp(points, (void *)values, (size_t)count * sizeof *points),
                  "misread: %s", text);
        } else {
            CHECK(spacing != 0 && strstr(error.text, "two ways"), "%s", error.text);
        }
        free(points);
    }
}

TEST(any_float_reads_back_from_its_text)
{
    Random random = {2};
    for (int i = 0; i < 20000; i++) {
        const float value = ldexpf(random_between(&random, -1, 1), random_below(&random, 80) - 40);
        double read = 0;
        Error error;
        assert_true(number_parse(number_format(value).text, -1e30, 1e30, &read, &error));
        assert_true((float)read == value);
    }
    assert_string_equal(number_format(0.1F).text, "0.1");
}

TEST(random_numbers_are_splitmix64_and_fill_their_range_evenly)
{
    Random random = {0};
    assert_int_equal(random_next(&random), 0xE220A8397B1DCDAFU);
    int counts[10] = {0};
    for (uint64_t stream = 0; stream < 20000; stream++) {
        Random one = random_stream(7, stream);
        counts[random_below(&one, 10)]++;
        assert_between(random_between(&one, -2, 3), -2, 3);
    }
    for (int i = 0; i < 10; i++) {
        assert_near(counts[i], 2000, 200);
    }
}

TEST(percentiles_are_good_to_one_percent)
{
    static Histogram histogram;
    assert_true(histogram_percentile(&histogram, 50) == 0);
    for (int value = 1; value <= 1000; value++) {
        histogram_add(&histogram, value);
    }
    assert_near(histogram_percentile(&histogram, 50), 500, 5);
    assert_near(histogram_percentile(&histogram, 99), 990, 10);
}

static int ticks_due(TickTimer *timer, Seconds now)
{
    int ticks = 0;
    while (tick_timer_consume(timer, now)) {
        ticks++;
    }
    return ticks;
}

TEST(the_tick_timer_catches_up_on_a_short_delay_and_skips_a_stall)
{
    TickTimer timer = {0};
    assert_int_equal(ticks_due(&timer, 0), 1);
    assert_int_equal(ticks_due(&timer, 0.21), 6);
    assert_int_equal(ticks_due(&timer, 60), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_reads_the_same_however_it_is_typed),
        cmocka_unit_test(what_is_not_a_number_in_range_is_refused_with_the_cause),
        cmocka_unit_test(an_int_keeps_every_digit_and_is_never_rounded),
        cmocka_unit_test(commas_in_a_pair_are_read_in_the_one_way_that_gives_two_numbers),
        cmocka_unit_test(a_list_of_points_that_could_be_read_two_ways_is_refused),
        cmocka_unit_test(random_points_are_read_rightly_or_refused_but_never_misread),
        cmocka_unit_test(any_float_reads_back_from_its_text),
        cmocka_unit_test(random_numbers_are_splitmix64_and_fill_their_range_evenly),
        cmocka_unit_test(percentiles_are_good_to_one_percent),
        cmocka_unit_test(the_tick_timer_catches_up_on_a_short_delay_and_skips_a_stall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
