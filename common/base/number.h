/* Numbers as people type them: with a decimal point or comma, and any kind of minus sign.
 * A comma that could be read two ways is an error that says so. The locale plays no part. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/vec2.h"

bool number_parse(const char *text, double low, double high, double *value, Error *error);
bool number_parse_int(const char *text, int64_t low, int64_t high, int64_t *value, Error *error);

/* Seconds, from "90", "1:30", "1:00:00", "1.5 min" or "1 min 30 s". */
bool number_parse_time(const char *text, double low, double high, double *seconds, Error *error);

/* A copy of `text` without the unit after each number. `units` is the NULL-ended spellings of the
 * right one. The caller frees the result. NULL for any other unit, which the error names. */
char *number_strip_units(const char *text, const char *const *units, Error *error);

/* "10 20", "10, 20" or "(10, 20)". */
bool number_parse_pair(const char *text, double low, double high, Vec2 *pair, Error *error);

/* "0 0, 10 0, 5 8" or "[(0, 0), (10, 0)]"; a line break also parts points. The caller frees the
 * result. NULL on failure. */
Vec2 *number_parse_points(const char *text, double low, double high, int *count, Error *error);

typedef struct NumberText {
    char text[32];
} NumberText;

/* The shortest text that reads back as the same value. */
NumberText number_format(float value);
