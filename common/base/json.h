/* The --json result: one object on one line. */
#pragma once

#include <cJSON.h>
#include <stdint.h>

/* Rounds to three decimals. */
void json_add_float(cJSON *object, const char *name, double value);

/* Keeps every digit, which a double might not. */
void json_add_int(cJSON *object, const char *name, int64_t value);

/* Prints the object on standard output, and frees it. */
void json_print(cJSON *object);
