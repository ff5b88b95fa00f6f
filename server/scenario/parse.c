#include "scenario/parse.h"

#include <assert.h>
#include <ctype.h>

#include "base/ini_file.h"
#include "base/memory.h"
#include "base/text.h"

static const int most_parts[PART_KINDS] = {MAP_MAX_FLOCKS, MAP_MAX_HOUSES, MAP_MAX_OBSTACLES,
                                           SCENARIO_MAX_PLACES};

void draft_free(Draft *draft)
{
    for (int i = 0; i < draft->section_count; i++) {
        for (int j = 0; j < draft->sections[i].entry_count; j++) {
            free(draft->sections[i].entries[j].value);
        }
    }
    free(draft->sections);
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
static bool parse_heading(const char *heading, Section *section, Error *error)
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
    if (strlen(name) >= sizeof section->name || !text_is_plain(name) || strchr(name, ']')) {
        return FAIL(error, "a section's name must be plain text of at most %d bytes",
                    SCENARIO_NAME_SIZE - 1);
    }
    text_copy_plain(section->name, sizeof section->name, name);
    for (; *name; name++) {
        section->name_hash = section->name_hash * 31 + (uint32_t)tolower((unsigned char)*name);
    }
    return true;
}

/* Makes that section the current one, adding it if it is new. */
static bool enter_section(Draft *draft, const char *heading, Origin origin, Error *error)
{
    Section wanted = {.origin = origin};
    if (!parse_heading(heading, &wanted, error)) {
        return false;
    }
    for (draft->current = 0; draft->current < draft->section_count; draft->current++) {
        const Section *known = &draft->sections[draft->current];
        if (known->name_hash == wanted.name_hash && known->kind == wanted.kind &&
            text_equal(known->name, wanted.name)) {
            return origin.option || !section_is_named(wanted.kind) ||
                   FAIL(error, "[%s] is repeated from line %d; give each its own name", heading,
                        known->origin.line);
        }
    }
    if (section_is_named(wanted.kind) &&
        draft->kind_counts[wanted.kind]++ == most_parts[wanted.kind]) {
        return FAIL(error, "over the limit of %d [%s] sections", most_parts[wanted.kind],
                    section_names[wanted.kind]);
    }
    RESERVE(draft->sections, draft->section_capacity, draft->section_count + 1);
    draft->sections[draft->section_count++] = wanted;
    return true;
}

/* Only a title can hold ; or #, so elsewhere a comment needs no space before it. But "1,5; 2,5"
 * may be meant as a pair, so a mark that a number follows is left in, to be refused. */
static void cut_comment(char *value)
{
    char *mark = value + strcspn(value, ";#");
    const char *next = mark + strspn(mark, ";# \t");
    if (!*next || isalpha((unsigned char)*next)) {
        *mark = '\0';
    }
}

static bool put_entry(Draft *draft, const char *name, const char *value, Origin origin,
                      Error *error)
{
    Section *section = &draft->sections[draft->current];
    const Key *key = keys_find(section->kind, name, error);
    if (!key) {
        return false;
    }
    Entry *entry = (Entry *)draft_entry(section, key->name);
    if (entry && !origin.option) {
        return FAIL(error, "the key '%s' is repeated from line %d", key->name, entry->origin.line);
    }
    if (!entry) {
        assert(section->entry_count < DRAFT_MAX_KEYS);
        entry = &section->entries[section->entry_count++];
    }
    char *copy = memory_copy_text(value);
    if (key->type != KEY_TITLE) {
        cut_comment(copy);
    }
    free(entry->value);
    *entry = (Entry){key, copy, origin};
    return true;
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    Draft *draft = context;
    Origin origin = {.line = draft->last_line = line->number};
    return line->key ? put_entry(draft, line->key, line->value, origin, error)
                     : enter_section(draft, line->section, origin, error);
}

bool draft_read(Draft *draft, const void *bytes, size_t size, Error *error)
{
    return ini_file_parse(draft->file, bytes, size, read_line, draft, error);
}

static bool set_key(Draft *draft, char *text, Origin origin, Error *error)
{
    char *value = text;
    char *path = strsep(&value, "=");
    char *dot = strrchr(path, '.');
    if (!value || !dot) {
        return FAIL(error, "expected SECTION.KEY=VALUE, such as motion.speed=5");
    }
    *dot = '\0';
    return enter_section(draft, text_trim(path), origin, error) &&
           put_entry(draft, text_trim(dot + 1), ini_file_unquote(value), origin, error);
}

bool draft_set(Draft *draft, const char *option, Error *error)
{
    Origin origin = {.option = option};
    char *text = memory_copy_text(option);
    bool ok = set_key(draft, text, origin, error);
    free(text);
    return ok || draft_blame(draft, origin, error);
}

const Entry *draft_entry(const Section *section, const char *key)
{
    for (int i = 0; i < section->entry_count; i++) {
        if (!strcmp(section->entries[i].key->name, key)) {
            return &section->entries[i];
        }
    }
    return NULL;
}

bool draft_blame(const Draft *draft, Origin origin, Error *error)
{
    return origin.option ? FAIL_AT(error, "--set '%.100s'", origin.option)
                         : FAIL_AT(error, "%s:%d", draft->file, max_int(origin.line, 1));
}
