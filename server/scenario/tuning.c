#include "scenario/tuning.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/text.h"
#include "os/file.h"

static const IniKey *find_rule_key(char *path, Error *error)
{
    char *name = path;
    const int section = text_find(section_names, text_trim(strsep(&name, ".")));
    if (!name || section < SECTION_MOTION) {
        char list[128];
        text_list(list, sizeof list, section_names + SECTION_MOTION);
        error_format(error, "expected SECTION.KEY=VALUE, with a section of %s", list);
        return NULL;
    }
    return schema_find((SectionKind)section, text_trim(name), error);
}

const IniKey *tuning_set_rule(Rules *rules, char *assignment, Error *error)
{
    char *value = assignment;
    const IniKey *key = find_rule_key(strsep(&value, strchr(value, '=') ? "=" : " "), error);
    Scenario changed = {.rules = *rules};
    if (!key || !schema_store(key, &changed, value ? ini_file_unquote(value) : "", error)) {
        return NULL;
    }
    *rules = changed.rules;
    return key;
}

bool tuning_save(const Scenario *scenario, const Rules *rules, const char *path, Error *error)
{
    if (lstat(path, &(struct stat){0}) == 0) {
        return FAIL(error, "%s already exists", path);
    }
    Scenario tuned = *scenario;
    tuned.rules = *rules;
    tuned.listing = (Listing){.group = GROUP_LAB, .crew = scenario->listing.crew};
    if (strlen(tuned.title) + strlen(", tuned") < TITLE_SIZE && !strstr(tuned.title, ", tuned")) {
        memcpy(tuned.title + strlen(tuned.title), ", tuned", sizeof ", tuned");
    }
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "; %s\n\n", scenario->description);
    scenario_print(&tuned, out);
    fclose(out);
    const bool ok = file_make_folders_for(path, error) && file_replace(path, text, size, error);
    free(text);
    return ok;
}
