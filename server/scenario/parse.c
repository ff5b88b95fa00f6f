#include "scenario/parse.h"

#include <assert.h>
#include <ctype.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

static const int max_objects[OBJECT_KINDS] = {MAP_MAX_FLOCKS, MAP_MAX_HOUSES, MAP_MAX_OBSTACLES,
                                              SCENARIO_MAX_SPAWN_POINTS};

void parse_free(ParsedScenario *parsed)
{
    for (int i = 0; i < parsed->section_count; i++) {
        for (int j = 0; j < parsed->sections[i].entry_count; j++) {
            free(parsed->sections[i].entries[j].value);
        }
    }
    free(parsed->sections);
}

static bool parse_kind(const char *word, SectionKind *kind, Error *error)
{
    int found = text_find(section_names, word);
    if (found < 0) {
        Suggestion suggestion = {.typed = word};
        for (int i = 0; i < SECTION_KINDS; i++) {
            text_suggest(&suggestion, section_names[i]);
        }
        return FAIL(error, "unknown section [%s]; the nearest is [%s]", word, suggestion.best);
    }
    *kind = (SectionKind)found;
    return true;
}

/* Splits "flock red" into its kind and its name. */
static bool parse_heading(const char *heading, ParsedSection *section, Error *error)
{
    char word[SCENARIO_NAME_SIZE];
    size_t length = strcspn(heading, " \t");
    snprintf(word, sizeof word, "%.*s", (int)length, heading);
    const char *name = heading + length + strspn(heading + length, " \t");
    if (!parse_kind(word, &section->kind, error)) {
        return false;
    }
    if (*name && !section_is_named(section->kind)) {
        return FAIL(error, "[%s] takes no name", section_names[section->kind]);
    }
    if (strlen(name) >= sizeof section->name || !utf8_is_plain(name) || strchr(name, ']')) {
        return FAIL(error, "a section's name must be plain text of at most %d bytes",
                    SCENARIO_NAME_SIZE - 1);
    }
    utf8_copy_plain(section->name, sizeof section->name, name);
    for (; *name; name++) {
        section->name_hash = section->name_hash * 31 + (uint32_t)tolower((unsigned char)*name);
    }
    return true;
}

/* Makes that section the current one, adding it if it is new. */
static bool enter_section(ParsedScenario *parsed, const char *heading, SourceLocation origin,
                          Error *error)
{
    ParsedSection wanted = {.origin = origin};
    if (!parse_heading(heading, &wanted, error)) {
        return false;
    }
    for (parsed->current = 0; parsed->current < parsed->section_count; parsed->current++) {
        const ParsedSection *known = &parsed->sections[parsed->current];
        if (known->name_hash == wanted.name_hash && known->kind == wanted.kind &&
            text_equal(known->name, wanted.name)) {
            return origin.option || !section_is_named(wanted.kind) ||
                   FAIL(error, "[%s] is repeated from line %d; give each its own name", heading,
                        known->origin.line);
        }
    }
    if (section_is_named(wanted.kind) &&
        parsed->kind_counts[wanted.kind]++ == max_objects[wanted.kind]) {
        return FAIL(error, "over the limit of %d [%s] sections", max_objects[wanted.kind],
                    section_names[wanted.kind]);
    }
    RESERVE(parsed->sections, parsed->section_capacity, parsed->section_count + 1);
    parsed->sections[parsed->section_count++] = wanted;
    return true;
}

static bool put_entry(ParsedScenario *parsed, const char *name, const char *value,
                      SourceLocation origin, Error *error)
{
    ParsedSection *section = &parsed->sections[parsed->current];
    const IniKey *key = schema_find(section->kind, name, error);
    if (!key) {
        return false;
    }
    ParsedKey *entry = (ParsedKey *)parse_find_key(section, key->name);
    if (entry && !origin.option) {
        return FAIL(error, "the key '%s' is repeated from line %d", key->name, entry->origin.line);
    }
    if (!entry) {
        assert(section->entry_count < PARSE_MAX_KEYS);
        entry = &section->entries[section->entry_count++];
    }
    char *copy = memory_copy_text(value);
    char *kept = memory_copy_text(key->type == INI_TEXT ? copy : ini_file_cut_comment(copy));
    const int length = (int)strlen(kept);
    free(copy);
    free(entry->value);
    *entry = (ParsedKey){key, kept, origin};
    if (key->type == INI_POINTS || key->type == INI_VEC2) {
        parsed->list = (OpenList){entry, length, length + 1};
    }
    return true;
}

/* Whether the line starts with a number, or holds only brackets. No key or heading does. */
static bool continues_list(const char *text)
{
    const char *start = text + strspn(text, "([{}]), \t");
    const char *digits = start;
    const uint32_t sign = *start ? utf8_next(&digits) : 0;
    const bool is_signed = sign == '-' || sign == '+' || sign == 0x2212 || sign == 0x2013;
    digits = is_signed ? digits : start;
    return isdigit((unsigned char)digits[*digits == '.']) || !*start || strchr(";#/", *start);
}

static void extend_list(OpenList *list, const char *text)
{
    if (list->length > 0 && list->entry->value[list->length - 1] == '\\') {
        list->length--;
    }
    char *copy = memory_copy_text(text);
    const char *more = ini_file_cut_comment(copy);
    const int added = (int)strlen(more) + 1;
    RESERVE(list->entry->value, list->capacity, list->length + added + 1);
    snprintf(list->entry->value + list->length, (size_t)added + 1, "\n%s", more);
    list->length += added;
    free(copy);
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    ParsedScenario *parsed = context;
    SourceLocation origin = {.line = parsed->last_line = line->number};
    if (parsed->list.entry && continues_list(line->text)) {
        extend_list(&parsed->list, line->text);
        return true;
    }
    parsed->list.entry = NULL;
    if (line->is_malformed) {
        return false;
    }
    return line->key ? put_entry(parsed, line->key, line->value, origin, error)
                     : enter_section(parsed, line->section, origin, error);
}

bool parse_file(ParsedScenario *parsed, const void *bytes, size_t size, Error *error)
{
    return ini_file_parse_all(parsed->file, bytes, size, read_line, parsed, error);
}

static bool set_key(ParsedScenario *parsed, char *text, SourceLocation origin, Error *error)
{
    char *value = text;
    char *path = strsep(&value, "=");
    char *dot = strrchr(path, '.');
    if (!value || !dot) {
        return FAIL(error, "expected SECTION.KEY=VALUE, such as motion.speed=5");
    }
    *dot = '\0';
    return enter_section(parsed, text_trim(path), origin, error) &&
           put_entry(parsed, text_trim(dot + 1), ini_file_unquote(value), origin, error);
}

bool parse_set_option(ParsedScenario *parsed, const char *option, Error *error)
{
    SourceLocation origin = {.option = option};
    char *text = memory_copy_text(option);
    bool ok = set_key(parsed, text, origin, error);
    free(text);
    return ok || parse_locate_error(parsed, origin, error);
}

const ParsedKey *parse_find_key(const ParsedSection *section, const char *key)
{
    for (int i = 0; i < section->entry_count; i++) {
        if (!strcmp(section->entries[i].key->name, key)) {
            return &section->entries[i];
        }
    }
    return NULL;
}

const ParsedKey *parse_find_setting(const ParsedScenario *parsed, const char *key)
{
    for (int i = 0; i < parsed->section_count; i++) {
        if (parsed->sections[i].kind == SECTION_SCENARIO) {
            return parse_find_key(&parsed->sections[i], key);
        }
    }
    return NULL;
}

bool parse_locate_error(const ParsedScenario *parsed, SourceLocation origin, Error *error)
{
    return origin.option ? FAIL_AT(error, "--set '%.100s'", origin.option)
                         : FAIL_AT(error, "%s:%d", parsed->file, max_int(origin.line, 1));
}
