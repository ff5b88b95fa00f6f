#include "profile/ini_schema.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"

/* Even places are false. */
static const char *const flag_words[] = {"no", "yes", "off", "on", "false", "true", "0", "1", NULL};

static bool take(const Field *field, void *member, const char *value, Error *error)
{
    if (field->kind == FIELD_TEXT) {
        return store_take_text(member, field->size, value, error);
    }
    int64_t number = 0;
    if (field->kind == FIELD_WHOLE) {
        if (!number_parse_whole(value, field->low, field->high, &number, error)) {
            return false;
        }
    } else if ((number = text_find(field->choices ? field->choices : flag_words, value)) < 0) {
        char list[128] = "yes or no";
        if (field->choices) {
            text_list(list, sizeof list, field->choices);
        }
        return FAIL(error, "'%.60s' is not %s", value, list);
    }
    if (field->kind == FIELD_FLAG) {
        *(bool *)member = number % 2;
    } else {
        *(int *)member = (int)number;
    }
    return true;
}

bool fields_take(const Field *fields, int count, void *record, const IniLine *line, Error *error)
{
    for (const Field *field = fields; line->key && field < fields + count; field++) {
        if (text_equal(field->section, line->section) && text_equal(field->key, line->key)) {
            return take(field, (char *)record + field->offset, line->value, error);
        }
    }
    return true;
}

void fields_print(const Field *fields, int count, const void *record, FILE *file)
{
    for (const Field *field = fields; field < fields + count; field++) {
        const void *member = (const char *)record + field->offset;
        if (field == fields || strcmp(field->section, field[-1].section) != 0) {
            fprintf(file, "\n[%s]\n", field->section);
        }
        switch (field->kind) {
        case FIELD_TEXT:
            store_print_text(file, field->key, member);
            break;
        case FIELD_WHOLE:
            fprintf(file, "%s = %d\n", field->key, *(const int *)member);
            break;
        case FIELD_CHOICE:
            store_print_text(file, field->key, field->choices[*(const int *)member]);
            break;
        case FIELD_FLAG:
            store_print_text(file, field->key, flag_words[*(const bool *)member]);
            break;
        }
    }
}
