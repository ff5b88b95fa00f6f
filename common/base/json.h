/* The --json result: one object on one line. */
#pragma once

#include <cJSON.h>
#include <stdint.h>

/* Adds a measurement, rounded to three decimals. */
void json_add_float(cJSON *object, const char *name, double value);

/* Adds a whole number with all of its digits, which a double might not hold. */
void json_add_int(cJSON *object, const char *name, int64_t value);

/* Prints the object on standard output, and frees it. */
void json_print(cJSON *object);
