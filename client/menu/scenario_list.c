#include "menu/scenario_list.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/ini_file.h"
#include "base/number.h"
#include "base/resource.h"
#include "base/text.h"
#include "base/utf8.h"

extern const Resource menu_scenario_resources[];

static bool take_line(void *context, const IniLine *line, Error *error)
{
    static const char *const modes[] = {"together", "versus", "free", NULL};
    ScenarioSummary *summary = context;
    const char *key = line->key ? line->key : "";
    int64_t count = 0;
    if (text_equal(key, "title")) {
        utf8_copy_plain(summary->title, sizeof summary->title, line->value);
    } else if (text_equal(key, "mode")) {
        summary->mode = (GameMode)max_int(text_find(modes, line->value), 0);
    } else if (text_equal(key, "model")) {
        summary->is_study = !text_equal(line->value, "sheep");
    } else if (text_equal(key, "count") &&
               number_parse_int(line->value, 0, INT32_MAX, &count, error)) {
        summary->sheep += (int)count;
    }
    return true;
}

static void read_blurb(char *blurb, size_t size, const char *text)
{
    size_t length = 0;
    for (; *text && length + 1 < size; text++) {
        if (text[0] == '\n' && text[1] != ';') {
            break;
        }
        if (*text != '\n' && (*text != ';' || (length > 0 && text[-1] != '\n'))) {
            blurb[length] = *text;
            length += length > 0 || *text != ' ';
        }
        if (text[0] == '.' && (text[1] == ' ' || text[1] == '\n') && length > size / 5) {
            break;
        }
    }
    blurb[length] = '\0';
}

static int compare(const void *a, const void *b)
{
    const ScenarioSummary *first = a;
    const ScenarioSummary *second = b;
    return first->is_study != second->is_study ? first->is_study - second->is_study
                                               : strcmp(first->name, second->name);
}

void scenario_list_load(ScenarioList *scenario_list)
{
    scenario_list->count = 0;
    for (const Resource *file = menu_scenario_resources;
         file->name && scenario_list->count < SCENARIO_LIST_MAX; file++) {
        ScenarioSummary *summary = &scenario_list->items[scenario_list->count];
        *summary = (ScenarioSummary){0};
        snprintf(summary->name, sizeof summary->name, "%.*s", (int)strcspn(file->name, "."),
                 file->name);
        if (file->bytes[0] == ';') {
            read_blurb(summary->blurb, sizeof summary->blurb, file->bytes);
        }
        scenario_list->count +=
            ini_file_parse(file->name, file->bytes, file->size, take_line, summary, &(Error){""});
    }
    qsort(scenario_list->items, (size_t)scenario_list->count, sizeof(ScenarioSummary), compare);
}

int scenario_list_find(const ScenarioList *scenario_list, const char *name)
{
    for (int i = 0; i < scenario_list->count; i++) {
        if (text_equal(scenario_list->items[i].name, name)) {
            return i;
        }
    }
    return 0;
}
