#include "local/own_farms.h"

#include <errno.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/text_encoding.h"
#include "os/file.h"
#include "scenario/tuning.h"

/* After a failure that has set errno. */
static bool fail_to_save(Error *error)
{
#ifdef __EMSCRIPTEN__
    return FAIL(error, "the farm was not saved: this browser's storage is %s",
                errno == ENOSPC ? "full" : "blocked");
#else
    return FAIL_AT(error, "the farm was not saved");
#endif
}

bool own_farms_save(XdgPath *path, const char *text, Error *error)
{
    XdgPath chosen = *path;
    for (int number = 1; !*path->text && (number == 1 || file_exists(chosen.text)); number++) {
        char name[64];
        snprintf(name, sizeof name, SCENARIO_FOLDER "/farm-%d.ini", number);
        chosen = xdg_path(XDG_DATA, name);
    }
    if (!file_make_folders_for(chosen.text, error) ||
        !file_replace(chosen.text, text, strlen(text), error)) {
        return fail_to_save(error);
    }
    *path = chosen;
    return true;
}

bool own_farms_save_rules(const Scenario *scenario, const Rules *rules, Error *reply)
{
    return tuning_save_to_lab(scenario, rules, reply) || fail_to_save(reply);
}

char *own_farms_read(const char *path, Error *error)
{
    size_t size = 0;
    char *bytes = file_read(path, INI_FILE_MAX_BYTES, &size, error);
    char *text = bytes ? text_encoding_decode(bytes, size, error) : NULL;
    free(bytes);
    return text;
}

char *own_farms_link(const char *path, Error *error)
{
    Scenario farm;
    if (!scenario_load(&farm, &(WorldOptions){.scenario = path, .seed = -1}, 0, error)) {
        own_farms_drop_folder(path, error);
        return NULL;
    }
    char *link = scenario_to_link(&farm, error);
    scenario_free(&farm);
    return link;
}

/* The line of the title, or else of [scenario]; 0 if there is neither. */
typedef struct TitleLine {
    int number;
    bool has_title;
    char value[TITLE_SIZE];
} TitleLine;

static bool find_title(void *context, const IniLine *line, Error *error)
{
    (void)error;
    TitleLine *found = context;
    if (text_equal(line->section, "scenario") && !found->has_title &&
        (!line->key || text_equal(line->key, "title"))) {
        *found = (TitleLine){line->number, line->key != NULL, ""};
        snprintf(found->value, sizeof found->value, "%s", line->key ? line->value : "");
    }
    return true;
}

bool own_farms_rename(const char *path, const char *title, Error *error)
{
    TitleLine line = {0};
    char *old = own_farms_read(path, error);
    if (!old || !ini_file_parse(NULL, "", old, strlen(old), find_title, &line, error)) {
        free(old);
        return false;
    }
    const char *from = old;
    for (int number = line.has_title; *from && (number < line.number || !line.number); from++) {
        number += *from == '\n';
    }
    from += line.has_title ? strcspn(from, "=:") + 1 : 0;
    const char *rest = from;
    if (line.has_title) {
        const char *value = strstr(from, line.value);
        rest = value ? value + strlen(line.value) : from;
        rest += strspn(rest, "\"'");
    }
    const char *quote = ini_file_quote_for(title);
    const char *before = line.has_title ? " " : line.number ? "title = " : "\n[scenario]\ntitle = ";
    char *text = NULL;
    XdgPath file;
    snprintf(file.text, sizeof file.text, "%s", path);
    Scenario renamed = {0};
    const bool ok =
        asprintf(&text, "%.*s%s%s%s%s%s%s", (int)(from - old), old, before, quote, title, quote,
                 line.has_title ? "" : "\n", rest) >= 0 &&
        ((scenario_parse(&renamed, "", text, strlen(text), &(WorldOptions){.seed = -1}, error) &&
          !strcmp(renamed.title, title)) ||
         FAIL(error, "the file cannot take that title")) &&
        own_farms_save(&file, text, error);
    scenario_free(&renamed);
    free(text);
    free(old);
    return ok;
}

bool own_farms_delete(const char *path, Error *error)
{
    return remove(path) == 0 || errno == ENOENT ||
           FAIL(error, "the farm was not deleted: %s", strerror(errno));
}

void own_farms_drop_folder(const char *path, Error *error)
{
    const char *slash = strrchr(path, '/');
    const size_t length = slash ? (size_t)(slash + 1 - path) : 0;
    for (char *at; length > 0 && (at = strstr(error->text, path));) {
        memmove(at, at + length, strlen(at + length) + 1);
    }
}
