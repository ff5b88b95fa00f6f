#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

void json_add_float(cJSON *object, const char *name, double value)
{
    cJSON_AddNumberToObject(object, name, round(value * 1000) / 1000);
}

void json_add_int(cJSON *object, const char *name, int64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    cJSON_AddRawToObject(object, name, digits);
}

void json_print(cJSON *object)
{
    char *text = cJSON_PrintUnformatted(object);
    if (text) {
        puts(text);
    }
    cJSON_free(text);
    cJSON_Delete(object);
}
