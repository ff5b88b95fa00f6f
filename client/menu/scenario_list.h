/* The built-in scenarios, as the menu offers them. */
#pragma once

#include <stdbool.h>

#include "world/game_types.h"

enum { SCENARIO_LIST_MAX = 64 };

typedef struct ScenarioSummary {
    char name[TITLE_SIZE], title[TITLE_SIZE];
    char blurb[256]; /* the start of the file's opening comment */
    int sheep;
    GameMode mode;
    bool is_study; /* of one of the classic models, rather than a game with real sheep */
} ScenarioSummary;

typedef struct ScenarioList {
    ScenarioSummary items[SCENARIO_LIST_MAX]; /* the games first */
    int count;
} ScenarioList;

void scenario_list_load(ScenarioList *scenario_list);

/* Its place, or 0 if there is none of that name. */
int scenario_list_find(const ScenarioList *scenario_list, const char *name);
