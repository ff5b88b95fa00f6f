#include "scenario/parse.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "scenario/advice.h"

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
    free(parsed->mistakes);
}

static bool parse_kind(const char *word, ParsedSection *section, Error *error)
{
    const int obstacle_kind = text_find(obstacle_kind_names, word);
    const int kind = obstacle_kind >= 0 ? SECTION_OBSTACLE : text_find(section_names, word);
    if (kind >= 0) {
        section->kind = (SectionKind)kind;
        section->obstacle_kind = (ObstacleKind)max_int(obstacle_kind, OBSTACLE_PLAIN);
        return true;
    }
    const char *advice = advice_for("", word);
    if (advice) {
        return FAIL(error, "unknown section [%s]; %s", word, advice);
    }
    Suggestion suggestion = {.typed = word};
    for (int i = 0; i < SECTION_KINDS + OBSTACLE_KINDS; i++) {
        text_suggest(&suggestion,
                     i < SECTION_KINDS ? section_names[i] : obstacle_kind_names[i - SECTION_KINDS]);
    }
    if (2 * suggestion.edits > (int)strlen(word)) {
        return FAIL(error,
                    "unknown section [%s]; a farm has [scenario], [field], [flock], [house], "
                    "[fence], [pond], [rock] and [excavator]",
                    word);
    }
    return FAIL(error, "unknown section [%s]; the nearest is [%s]", word, suggestion.best);
}

/* Splits "flock red" into its kind and its name. */
static bool parse_heading(ParsedScenario *parsed, const char *heading, ParsedSection *section,
                          Error *error)
{
    char word[SCENARIO_NAME_SIZE];
    size_t length = strcspn(heading, " \t");
    snprintf(word, sizeof word, "%.*s", (int)length, heading);
    const char *name = heading + length + strspn(heading + length, " \t");
    if (!parse_kind(word, section, error)) {
        return false;
    }
    if (*name && !section_is_named(section->kind)) {
        error_format(error, "[%s] takes no name%s", section_names[section->kind],
                     section->kind == SECTION_SCENARIO ? "; write title = NAME under it" : "");
        parse_add_mistake(parsed, section->origin, error);
        return true; /* its keys can still be checked */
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

/* A file may hold any number of fences, ponds and rocks with no name. An option may call any of
 * them an obstacle. */
static bool is_same_section(const ParsedSection *known, const ParsedSection *wanted)
{
    if (known->name_hash != wanted->name_hash || known->kind != wanted->kind ||
        !text_equal(known->name, wanted->name)) {
        return false;
    }
    const bool is_plain = wanted->obstacle_kind == OBSTACLE_PLAIN;
    const bool is_same_kind = known->obstacle_kind == wanted->obstacle_kind;
    return wanted->origin.option ? is_same_kind || is_plain
                                 : is_same_kind && (is_plain || *known->name);
}

/* Makes that section the current one, adding it if it is new. */
static bool enter_section(ParsedScenario *parsed, const char *heading, SourceLocation origin,
                          Error *error)
{
    ParsedSection wanted = {.origin = origin};
    if (!parse_heading(parsed, heading, &wanted, error)) {
        return false;
    }
    for (parsed->current = 0; parsed->current < parsed->section_count; parsed->current++) {
        const ParsedSection *known = &parsed->sections[parsed->current];
        if (!is_same_section(known, &wanted)) {
            continue;
        }
        if (origin.option || !section_is_named(wanted.kind)) {
            return true;
        }
        error_format(error, "[%s] is repeated from line %d; give each its own name", heading,
                     known->origin.line);
        parse_add_mistake(parsed, origin, error);
        parsed->current = parsed->section_count;
        break;
    }
    const int earlier = parsed->kind_counts[wanted.kind]++;
    if (section_is_named(wanted.kind) && earlier >= max_objects[wanted.kind]) {
        parsed->is_over_limit = true;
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
    const IniKey *key = schema_find(
        section->kind, section_word(section->kind, section->obstacle_kind), name, error);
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
    const SourceLocation origin = {.line = parsed->last_line = line->number};
    if ((parsed->list.entry || parsed->is_after_bad_line) && continues_list(line->text)) {
        if (parsed->list.entry) {
            extend_list(&parsed->list, line->text);
        }
        return true;
    }
    parsed->list.entry = NULL;
    bool ok = !line->is_malformed;
    if (line->text[0] == '[') {
        ok = ok && enter_section(parsed, line->section, origin, error);
        parsed->current = ok ? parsed->current : -1;
    } else if (parsed->current < 0) {
        parsed->may_miss_field |= line->key && text_equal(line->key, "size");
        parsed->may_miss_flock |= line->key && text_equal(line->key, "count");
        parsed->is_after_bad_line = true;
        return true; /* what the keys under a bad heading should be is not known */
    } else if (parsed->section_count > 0) {
        ok = ok && put_entry(parsed, line->key, line->value, origin, error);
        parsed->sections[parsed->current].has_bad_line |= !ok;
    } else if (line->key) {
        const IniKey *key = schema_find_anywhere(line->key);
        error_format(error, "'%.60s' comes before any [section]; write [%s] above it", line->key,
                     key ? key->section : "scenario");
    }
    parsed->is_after_bad_line = !ok;
    if (!ok) {
        parse_add_mistake(parsed, origin, error);
    }
    return parsed->mistake_count < PARSE_MAX_MISTAKES && !parsed->is_over_limit;
}

bool parse_file(ParsedScenario *parsed, const void *bytes, size_t size, Error *error)
{
    return ini_file_parse_all(parsed->file, bytes, size, read_line, parsed, error) ||
           parsed->mistake_count > 0;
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

void parse_set_option(ParsedScenario *parsed, const char *option)
{
    SourceLocation origin = {.option = option};
    char *text = memory_copy_text(option);
    Error error;
    if (!set_key(parsed, text, origin, &error)) {
        parse_add_mistake(parsed, origin, &error);
    }
    free(text);
}

bool parse_add_mistake(ParsedScenario *parsed, SourceLocation origin, const Error *cause)
{
    if (parsed->mistake_count < PARSE_MAX_MISTAKES) {
        Mistake mistake = {origin.option ? INT_MAX : origin.line, *cause};
        parse_locate_error(parsed, origin, &mistake.error);
        RESERVE(parsed->mistakes, parsed->mistake_capacity, parsed->mistake_count + 1);
        int at = parsed->mistake_count++;
        for (; at > 0 && parsed->mistakes[at - 1].line > mistake.line; at--) {
            parsed->mistakes[at] = parsed->mistakes[at - 1];
        }
        parsed->mistakes[at] = mistake;
    }
    return false;
}

bool parse_report_mistakes(const ParsedScenario *parsed, const WorldOptions *options, Error *error)
{
    const size_t room = sizeof error->text - 100; /* the rest is for the count, and a prefix */
    const int count = parsed->mistake_count;
    for (int i = 0; i < count; i++) {
        const Error *mistake = &parsed->mistakes[i].error;
        const Error earlier = i > 0 ? *error : (Error){0};
        if (i == 0 || options->report_mistake) {
            *error = *mistake;
        } else if (strlen(earlier.text) + strlen(mistake->text) < room) {
            error_format(error, "%s. Also %s", earlier.text, mistake->text);
        } else {
            return FAIL(error, "%s. `muster-server scenario` lists %d more", earlier.text,
                        count - i);
        }
        if (options->report_mistake && (i + 1 < count || count == PARSE_MAX_MISTAKES)) {
            options->report_mistake(mistake);
        }
    }
    return count < PARSE_MAX_MISTAKES
               ? count == 0
               : FAIL(error, "%s: the check stopped at %d mistakes", parsed->file, count);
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
