#include "menu/scenario_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static int compare(const void *a, const void *b)
{
    const ScenarioSummary *first = a;
    const ScenarioSummary *second = b;
    return first->is_study != second->is_study ? first->is_study - second->is_study
                                               : strcmp(first->name, second->name);
}

void scenario_list_add(ScenarioList *list, const ScenarioSummary *summary)
{
    if (list->count < SCENARIO_LIST_MAX) {
        list->items[list->count++] = *summary;
        qsort(list->items, (size_t)list->count, sizeof *summary, compare);
    }
}

int scenario_list_find(const ScenarioList *list, const char *name)
{
    for (int i = 0; i < list->count; i++) {
        if (text_equal(list->items[i].name, name)) {
            return i;
        }
    }
    return 0;
}
