#include "base/ini_schema.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

/* Even indices are false. */
static const char *const bool_words[] = {"no", "yes", "off", "on", "false", "true", "0", "1", NULL};

static bool parse_bare_value(const IniKey *key, void *record, const char *value, Error *error)
{
    void *member = (char *)record + key->offset;
    int64_t integer = 0;
    double number = NAN;
    switch (key->type) {
    case INI_TEXT:
        return text_copy_checked(member, key->size, value, error);
    case INI_CHOICE:
        return text_parse_choice(key->choices, value, member, error);
    case INI_BOOL:
        if ((integer = text_find(bool_words, value)) < 0) {
            return FAIL(error, "'%.60s' is not yes or no", value);
        }
        *(bool *)member = integer % 2;
        return true;
    case INI_INT:
        if (!number_parse_int(value, (int64_t)key->low, (int64_t)key->high, &integer, error)) {
            return false;
        }
        *(int *)member = (int)integer;
        return true;
    case INI_INT64:
        return number_parse_int(value, (int64_t)key->low, INT64_MAX, member, error);
    case INI_FLOAT:
        if (!(key->nan_word && text_equal(value, key->nan_word)) &&
            !(key->is_time ? number_parse_time : number_parse)(value, key->low, key->high, &number,
                                                               error)) {
            return false;
        }
        *(float *)member = (float)number;
        return true;
    case INI_VEC2:
        return number_parse_pair(value, key->low, key->high, member, error);
    case INI_POINTS: {
        Points *points = member;
        free(points->items);
        points->items = number_parse_points(value, key->low, key->high, &points->count, error);
        return points->items != NULL;
    }
    }
    return false;
}

bool ini_schema_parse_value(const IniKey *key, void *record, const char *value, Error *error)
{
    if (key->type == INI_TEXT) {
        return parse_bare_value(key, record, value, error);
    }
    char *copy = memory_copy_text(value);
    const char *cut = ini_file_cut_comment(copy);
    char *bare = key->units ? number_strip_units(cut, key->units, error) : memory_copy_text(cut);
    const bool ok = bare && parse_bare_value(key, record, bare, error);
    free(bare);
    free(copy);
    return ok;
}

static int print_points(const Vec2 *points, int count, FILE *out)
{
    int written = 0;
    for (int i = 0; i < count; i++) {
        written += fprintf(out, "%s%s %s", i > 0 ? ", " : "", number_format(points[i].x).text,
                           number_format(points[i].y).text);
    }
    return written;
}

int ini_schema_print_value(const IniKey *key, const void *record, FILE *out)
{
    const void *member = (const char *)record + key->offset;
    switch (key->type) {
    case INI_TEXT: {
        const char *quote = ini_file_quote_for(member);
        return fprintf(out, "%s%s%s", quote, (const char *)member, quote);
    }
    case INI_CHOICE:
        return fprintf(out, "%s", key->choices[*(const int *)member]);
    case INI_BOOL:
        return fprintf(out, "%s", bool_words[*(const bool *)member]);
    case INI_INT:
        return fprintf(out, "%d", *(const int *)member);
    case INI_INT64:
        return fprintf(out, "%" PRId64, *(const int64_t *)member);
    case INI_FLOAT: {
        const float value = *(const float *)member;
        return fprintf(out, "%s",
                       key->nan_word && isnan(value) ? key->nan_word : number_format(value).text);
    }
    case INI_VEC2:
        return print_points(member, 1, out);
    case INI_POINTS:
        return print_points(((const Points *)member)->items, ((const Points *)member)->count, out);
    }
    return 0;
}

bool ini_schema_read(const IniKey *keys, void *record, const IniLine *line, Error *error)
{
    for (const IniKey *key = keys; line->key && key->name; key++) {
        if (text_equal(key->section, line->section) && text_is_key(line->key, key->name)) {
            return ini_schema_parse_value(key, record, line->value, error);
        }
    }
    return true;
}

void ini_schema_print(const IniKey *keys, const void *record, FILE *out)
{
    for (const IniKey *key = keys; key->name; key++) {
        if (key == keys || strcmp(key->section, key[-1].section) != 0) {
            fprintf(out, "\n[%s]\n", key->section);
        }
        const bool is_empty = key->type == INI_TEXT && !((const char *)record)[key->offset];
        fprintf(out, "%s =%s", key->name, is_empty ? "" : " ");
        ini_schema_print_value(key, record, out);
        fputc('\n', out);
    }
}
