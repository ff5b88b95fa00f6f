/* cmocka, with the headers that it needs before it, and a few assertions of our own. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* The static analyser cannot see that a failed assertion does not return. */
#define FAIL_TEST(...)         \
    do {                       \
        fail_msg(__VA_ARGS__); \
        abort();               \
    } while (0)

#define CHECK(condition, ...)       \
    do {                            \
        if (!(condition)) {         \
            FAIL_TEST(__VA_ARGS__); \
        }                           \
    } while (0)

/* Fails for NaN. */
#define assert_between(value, low, high)                                                        \
    do {                                                                                        \
        double value_ = (double)(value);                                                        \
        CHECK(value_ >= (low) && value_ <= (high), "%s is %.9g, not from %.9g to %.9g", #value, \
              value_, (double)(low), (double)(high));                                           \
    } while (0)

#define assert_near(value, expected, tolerance) \
    assert_between(value, (double)(expected) - (tolerance), (double)(expected) + (tolerance))

#define assert_contains(text, part) CHECK(strstr((text), (part)), "no '%s' in: %s", (part), (text))
