#include "service/config_file.h"

#include <stdio.h>
#include <string.h>

#include "base/ini_file.h"
#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"

enum { KEY_SIZE = 32, MAX_OPTIONS_PER_GROUP = 32 };

typedef struct Reader {
    const Command *command;
    ConfigSetter *set;
    void *context;
    int lines[2][MAX_OPTIONS_PER_GROUP]; /* where each option was given, by group */
} Reader;

static void replace_all(char *text, const char *these, char with)
{
    while ((text = strpbrk(text, these))) {
        *text++ = with;
    }
}

/* "Max Players" and "max_players" both mean --max-players. */
static const Option *find_key(Reader *reader, const char *key, int **line, Error *error)
{
    char name[KEY_SIZE];
    snprintf(name, sizeof name, "%s", key + strspn(key, "-"));
    replace_all(name, "_ ", '-');
    Suggestion suggestion = {.typed = name};
    for (int g = 0; g < COUNT_OF(reader->lines); g++) {
        const OptionGroup *group = &reader->command->groups[g];
        for (int i = 0; i < group->count; i++) {
            const Option *option = &group->options[i];
            if (!strcmp(option->name, "--config")) {
                continue;
            }
            if (text_equal(option->name + 2, name)) {
                *line = &reader->lines[g][i];
                return option;
            }
            text_suggest(&suggestion, option->name + 2);
        }
    }
    snprintf(name, sizeof name, "%s", suggestion.best);
    replace_all(name, "-", '_');
    /* "password two=words" has part of the password in its key. */
    const int shown =
        strncasecmp(key, "password ", strlen("password ")) ? 60 : (int)strlen("password");
    error_format(error, "unknown key '%.*s'; the nearest is '%s'", shown, key, name);
    return NULL;
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    Reader *reader = context;
    if (!line->key) {
        return text_equal(line->section, "server") ||
               FAIL(error, "unknown section [%.60s]; settings go under [server]", line->section);
    }
    int *first_line = NULL;
    const Option *option = find_key(reader, line->key, &first_line, error);
    if (!option) {
        return false;
    }
    if (*first_line && !option->list) {
        return FAIL(error, "the key '%s' is repeated from line %d", line->key, *first_line);
    }
    *first_line = line->number;
    return reader->set(reader->context, option, line->value, error) ||
           FAIL_AT(error, "%s", line->key);
}

bool config_file_read(const char *path, const Command *command, ConfigSetter *set, void *context,
                      Error *error)
{
    size_t size = 0;
    char *bytes = file_read(path, INI_FILE_MAX_BYTES, &size, error);
    Reader reader = {command, set, context, {{0}}};
    bool ok = bytes && ini_file_parse_under("server", path, bytes, size, read_line, &reader, error);
    free(bytes);
    return ok;
}
