/* The scenarios that the menu offers. */
#pragma once

#include "profile/preferences.h"
#include "world/game_types.h"
#include "world/map.h"

enum { SCENARIO_LIST_MAX = 128, SUMMARY_MAX_DOTS = 192 };

/* Where one sheep starts, or several of a large flock. */
typedef struct SheepDot {
    Vec2 position;
    Tribe tribe;
} SheepDot;

typedef struct ScenarioSummary {
    char name[SCENARIO_PATH_SIZE]; /* for --scenario */
    char level[TITLE_SIZE];        /* its name in best times */
    char title[TITLE_SIZE];
    char description[DESCRIPTION_SIZE]; /* or why the file does not load */
    bool is_built_in;
    uint32_t checksum;
    int sheep;
    Listing listing;
    Map map; /* owned; of no size if the file does not load */
    SheepDot dots[SUMMARY_MAX_DOTS];
    int dot_count;

    Medal medal;           /* the player's best */
    int best_milliseconds; /* 0 for none */
} ScenarioSummary;

typedef struct ScenarioList {
    ScenarioSummary
        items[SCENARIO_LIST_MAX]; /* by group; then the ladder, other built-ins, files */
    int count;
    int left_out; /* files that there was no room for */
} ScenarioList;

void scenario_list_clear(ScenarioList *list);

/* Takes over the summary's map. The list must have room. */
void scenario_list_add(ScenarioList *list, ScenarioSummary *summary);

/* By `name`, or by `level`. NULL if it is not there. */
const ScenarioSummary *scenario_list_find(const ScenarioList *list, const char *name);
const ScenarioSummary *scenario_list_find_level(const ScenarioList *list, const char *level);

/* The one after that level in its group, or NULL. */
const ScenarioSummary *scenario_list_next(const ScenarioList *list, const char *level);
