#include "app/scenario_loader.h"

#include <string.h>

#include "app/best_time_tracker.h"
#include "base/utf8.h"
#include "local/own_farms.h"
#include "local/scenario_catalog.h"
#include "os/folder.h"

/* Tells a title from those that are listed. The number goes first, as a tile cuts a long title. */
static void number_title(const ScenarioList *list, char title[TITLE_SIZE])
{
    char numbered[TITLE_SIZE + 16];
    char plain[TITLE_SIZE];
    memcpy(plain, title, TITLE_SIZE);
    for (int i = 0, number = 2; i < list->count; i++) {
        if (!strcmp(list->items[i].title, title)) {
            snprintf(numbered, sizeof numbered, "(%d) %s", number++, plain);
            utf8_copy_plain(title, TITLE_SIZE, numbered);
            i = -1;
        }
    }
}

/* A file that does not load is listed in the Lab, with the reason. */
static void add_file(void *context, const char *path)
{
    ScenarioList *list = context;
    if (list->count == SCENARIO_LIST_MAX || strlen(path) >= SCENARIO_PATH_SIZE) {
        list->left_out++;
        return;
    }
    ScenarioSummary summary = {.listing.group = GROUP_LAB};
    Error error;
    if (!scenario_catalog_read(path, &summary, &error)) {
        own_farms_drop_folder(path, &error);
        utf8_copy_plain(summary.title, sizeof summary.title, strrchr(path, '/') + 1);
        utf8_copy_plain(summary.description, sizeof summary.description, error.text);
    }
    number_title(list, summary.title);
    memcpy(summary.name, path, strlen(path) + 1);
    scenario_list_add(list, &summary);
}

static void add_time(void *context, const BestTime *time)
{
    ScenarioList *list = context;
    for (ScenarioSummary *it = list->items; it < list->items + list->count; it++) {
        BestTime own = {0};
        if (!it->is_built_in) {
            best_time_tracker_describe_checksum(&own, it->checksum);
        }
        if (strcmp(time->scenario, it->level) != 0 || strcmp(time->changes, own.changes) != 0 ||
            time->sheep != it->sheep || time->milliseconds == 0) {
            continue;
        }
        it->medal = (Medal)min_int((int)it->medal, (int)best_times_medal(time));
        if (time->drivers <= it->listing.crew &&
            (it->best_milliseconds == 0 || time->milliseconds < it->best_milliseconds)) {
            it->best_milliseconds = time->milliseconds;
        }
    }
}

void scenario_loader_refresh(ScenarioList *list)
{
    scenario_list_clear(list);
    scenario_catalog_list(list);
    folder_visit(xdg_path(XDG_DATA, "scenarios").text, ".ini", add_file, list);
    const UserFile times = best_times_file();
    best_times_visit(&times, add_time, list);
}
