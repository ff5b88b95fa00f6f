#include "profile/ini_schema.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"

/* Even places are false. */
static const char *const flag_words[] = {"no", "yes", "off", "on", "false", "true", "0", "1", NULL};

static bool take(const IniKey *ini_key, void *member, const char *value, Error *error)
{
    if (ini_key->kind == INI_TEXT) {
        return user_file_take_text(member, ini_key->size, value, error);
    }
    int64_t number = 0;
    if (ini_key->kind == INI_INT) {
        if (!number_parse_int(value, ini_key->low, ini_key->high, &number, error)) {
            return false;
        }
    } else if ((number = text_find(ini_key->choices ? ini_key->choices : flag_words, value)) < 0) {
        char list[128] = "yes or no";
        if (ini_key->choices) {
            text_list(list, sizeof list, ini_key->choices);
        }
        return FAIL(error, "'%.60s' is not %s", value, list);
    }
    if (ini_key->kind == INI_FLAG) {
        *(bool *)member = number % 2;
    } else {
        *(int *)member = (int)number;
    }
    return true;
}

bool ini_schema_read(const IniKey *schema, int count, void *record, const IniLine *line,
                     Error *error)
{
    for (const IniKey *ini_key = schema; line->key && ini_key < schema + count; ini_key++) {
        if (text_equal(ini_key->section, line->section) && text_equal(ini_key->key, line->key)) {
            return take(ini_key, (char *)record + ini_key->offset, line->value, error);
        }
    }
    return true;
}

void ini_schema_print(const IniKey *schema, int count, const void *record, FILE *file)
{
    for (const IniKey *ini_key = schema; ini_key < schema + count; ini_key++) {
        const void *member = (const char *)record + ini_key->offset;
        if (ini_key == schema || strcmp(ini_key->section, ini_key[-1].section) != 0) {
            fprintf(file, "\n[%s]\n", ini_key->section);
        }
        switch (ini_key->kind) {
        case INI_TEXT:
            user_file_print_text(file, ini_key->key, member);
            break;
        case INI_INT:
            fprintf(file, "%s = %d\n", ini_key->key, *(const int *)member);
            break;
        case INI_CHOICE:
            user_file_print_text(file, ini_key->key, ini_key->choices[*(const int *)member]);
            break;
        case INI_FLAG:
            user_file_print_text(file, ini_key->key, flag_words[*(const bool *)member]);
            break;
        }
    }
}
