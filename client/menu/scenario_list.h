/* The scenarios that the menu offers. */
#pragma once

#include <stdbool.h>

#include "world/game_types.h"

enum { SCENARIO_LIST_MAX = 64 };

typedef struct ScenarioSummary {
    char name[TITLE_SIZE], title[TITLE_SIZE], description[DESCRIPTION_SIZE];
    int sheep;
    GameMode mode;
    bool is_study; /* it uses a classic model, not `sheep` */
} ScenarioSummary;

typedef struct ScenarioList {
    ScenarioSummary items[SCENARIO_LIST_MAX]; /* games before studies, then by name */
    int count;
} ScenarioList;

void scenario_list_add(ScenarioList *list, const ScenarioSummary *summary);

/* Its index, or 0 if there is none of that name. */
int scenario_list_find(const ScenarioList *list, const char *name);
