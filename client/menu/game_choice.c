#include "menu/game_choice.h"

#include <string.h>

#include "base/memory.h"
#include "menu/page_parts.h"
#include "menu/scenario_picture.h"
#include "world/crew.h"
#include "world/world_options.h"

static const int flock_sizes[] = {10, 20, 40, 100, 200, 500, 1000, 2000, 5000, 20000, 100000};
static const int bot_counts[] = {0, 1, 2, 3, 4, 5, 6, 7, 11, 15, 31, 63};

/* In versus, filler bots even the teams. */
static int suggest_bots(const ScenarioSummary *summary, int sheep)
{
    const int crew = sheep > 0 ? crew_for_flock(summary->listing.crew, summary->sheep, sheep)
                               : summary->listing.crew;
    const bool needs_none = summary->listing.group == GROUP_LAB ||
                            (summary->listing.group == GROUP_VERSUS && crew <= 2);
    return needs_none ? 0 : max_int(crew - 1, 0);
}

void game_choice_set(Preferences *choice, const ScenarioSummary *summary)
{
    const bool is_daily = summary->is_built_in && strcmp(summary->level, summary->name) != 0;
    const char *day = is_daily ? summary->level : "";
    if (strcmp(choice->scenario, summary->name) != 0 ||
        (is_daily && strcmp(choice->day, day) != 0)) {
        memcpy(choice->scenario, summary->name, sizeof choice->scenario);
        choice->sheep = 0;
        choice->bots = suggest_bots(summary, 0);
    }
    snprintf(choice->day, sizeof choice->day, "%s", day);
}

const ScenarioSummary *game_choice_update(const Menu *menu, Preferences *choice)
{
    const ScenarioList *list = &menu->view->scenarios;
    const ScenarioSummary *summary = scenario_list_find(list, choice->scenario);
    summary = summary ? summary : list->items;
    game_choice_set(choice, summary);
    return summary;
}

void game_choice_store(Menu *menu, const Preferences *choice)
{
    Preferences *preferences = menu->preferences;
    memcpy(preferences->scenario, choice->scenario, sizeof choice->scenario);
    memcpy(preferences->day, choice->day, sizeof choice->day);
    preferences->sheep = choice->sheep;
    preferences->bots = choice->bots;
    preferences->skill = choice->skill;
}

bool game_choice_suits_room(const ScenarioSummary *summary, const RoomState *room)
{
    return !*room->code.text || summary->sheep <= room->max_sheep;
}

const char *game_choice_room_name(const ScenarioSummary *summary)
{
    const char *slash = strrchr(summary->name, '/');
    return slash ? slash + 1 : summary->name;
}

static bool choose_number(Widgets *widgets, Box box, const char *label, const char *shown,
                          const int *numbers, int count, int *number)
{
    int index = 0;
    while (index < count - 1 && numbers[index] < *number) {
        index++;
    }
    const bool has_changed = widgets_chooser(widgets, box, label, shown, &index, count);
    *number = has_changed ? numbers[index] : *number;
    return has_changed;
}

void game_choice_flock_rows(Menu *menu, LayoutColumn *column, Preferences *choice)
{
    static const char *const skills[] = {"Easy", "Normal", "Hard"};
    Widgets *widgets = &menu->widgets;
    const ScenarioSummary *summary = game_choice_update(menu, choice);
    /* Outside the Lab, only flocks that the suggested crew can bring home are offered. */
    int sizes[COUNT_OF(flock_sizes) + 1];
    int count = 0;
    for (int i = 0; i < COUNT_OF(flock_sizes) && flock_sizes[i] < summary->sheep; i++) {
        sizes[count++] = flock_sizes[i];
    }
    sizes[count++] = summary->sheep;
    for (int i = 0; i < COUNT_OF(flock_sizes); i++) {
        if (flock_sizes[i] > summary->sheep &&
            (summary->listing.group == GROUP_LAB ||
             flock_sizes[i] <= crew_largest_flock(summary->sheep))) {
            sizes[count++] = flock_sizes[i];
        }
    }
    int sheep = choice->sheep > 0 ? choice->sheep : summary->sheep;
    char shown[32];
    snprintf(shown, sizeof shown, sheep == summary->sheep ? "%d (usual)" : "%d", sheep);
    if (choose_number(widgets, page_row(menu, column), "Sheep", shown, sizes, count, &sheep)) {
        choice->sheep = sheep == summary->sheep ? 0 : sheep;
        choice->bots = suggest_bots(summary, choice->sheep);
    }
    const bool is_suggested = choice->bots == suggest_bots(summary, choice->sheep);
    snprintf(shown, sizeof shown, is_suggested ? "%d (suggested)" : "%d", choice->bots);
    choose_number(widgets, page_row(menu, column), "Bots", shown, bot_counts, COUNT_OF(bot_counts),
                  &choice->bots);
    int skill = SKILL_EASY - choice->skill; /* a Skill counts down from hard */
    widgets_chooser(widgets, page_row(menu, column), "Their skill", skills[skill], &skill,
                    COUNT_OF(skills));
    choice->skill = SKILL_EASY - skill;
}

void game_choice_scenario_rows(Menu *menu, LayoutColumn *column, Preferences *choice)
{
    Widgets *widgets = &menu->widgets;
    const ScenarioList *list = &menu->view->scenarios;
    const ScenarioSummary *summary = game_choice_update(menu, choice);
    int index = (int)(summary - list->items);
    if (widgets_chooser(widgets, page_row(menu, column), "Scenario", summary->title, &index,
                        max_int(list->count, 1))) {
        game_choice_set(choice, &list->items[index]);
    }
    LayoutColumn beside = {column->left + 90, column->width - 90, column->y};
    scenario_picture_draw(widgets->canvas, box_at(column->left, column->y, 80, 50), summary);
    page_paragraph(menu, &beside, (TextStyle){THEME_DIM, .size = 12}, summary->description);
    column->y = max_float(column->y + 60, beside.y);
}
