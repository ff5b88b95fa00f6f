#include "scenario/tuning.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"
#include "os/xdg.h"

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
    return schema_find((SectionKind)section, section_names[section], text_trim(name), error);
}

bool tuning_set_rule(Rules *rules, const char *assignment, Error *reply)
{
    char *copy = memory_copy_text(assignment);
    char *value = copy;
    const IniKey *key = find_rule_key(strsep(&value, strchr(value, '=') ? "=" : " "), reply);
    Scenario changed = {.rules = *rules};
    const bool ok = key && schema_store(key, &changed, value ? ini_file_unquote(value) : "", reply);
    free(copy);
    if (ok) {
        *rules = changed.rules;
        FILE *out = fmemopen(reply->text, sizeof reply->text, "w");
        fprintf(out, "%s.%s = ", key->section, key->name);
        ini_schema_print_value(key, &changed, out);
        fclose(out);
    }
    return ok;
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
    char *text = scenario_to_text(&tuned, FORM_DESCRIBED);
    const bool ok =
        file_make_folders_for(path, error) && file_replace(path, text, strlen(text), error);
    free(text);
    return ok;
}

bool tuning_save_to_lab(const Scenario *scenario, const Rules *rules, Error *reply)
{
    char name[SCENARIO_NAME_SIZE + 32];
    int number = 0;
    do {
        snprintf(name, sizeof name, SCENARIO_FOLDER "/%s-%d.ini", scenario->name, ++number);
    } while (file_exists(xdg_path(XDG_DATA, name).text));
    if (!tuning_save(scenario, rules, xdg_path(XDG_DATA, name).text, reply)) {
        return false;
    }
    error_format(reply, "Saved in the Lab, as %s", strchr(name, '/') + 1);
    return true;
}
