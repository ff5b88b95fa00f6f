/* The editor's two dialogs: the title, field and mode; and the bots' test, which sets the medals.
 */
#include "base/text.h"
#include "editor/edit.h"
#include "editor/editor.h"
#include "os/clock.h"
#include "session/round_stats.h"

enum { SIDE_STEP = 20, MIN_SIDE = 40, SIDES = 19, TICKS_PER_SLICE = 8 };

static const Seconds work_per_frame = 0.04;

static bool choose_side(Menu *menu, LayoutColumn *column, const char *label, float *metres)
{
    char shown[32];
    snprintf(shown, sizeof shown, "%g m", (double)*metres);
    int index = clamp_int((int)lrintf((*metres - MIN_SIDE) / SIDE_STEP), 0, SIDES - 1);
    const bool has_changed =
        widgets_chooser(&menu->widgets, page_row(menu, column), label, shown, &index, SIDES);
    *metres = has_changed ? (float)(MIN_SIDE + SIDE_STEP * index) : *metres;
    return has_changed;
}

/* Typing saves at once, and a run of it is undone as one. An empty field keeps the old title. */
static void run_title(Menu *menu, LayoutColumn *column)
{
    Editor *editor = menu->editor;
    char *title = editor->draft.farm.title;
    if (menu_has_just_opened(menu)) {
        memcpy(editor->title, title, TITLE_SIZE);
        editor->joins_last = false;
    }
    if (widgets_field(&menu->widgets, page_row(menu, column),
                      (TextField){"Title", title, editor->title, TITLE_SIZE, false})) {
        menu->widgets.command = NAV_BACK;
    }
    char typed[TITLE_SIZE];
    const char *trimmed = text_trim(memcpy(typed, editor->title, TITLE_SIZE));
    if (*trimmed && strcmp(trimmed, title) != 0) {
        memcpy(title, trimmed, strlen(trimmed) + 1);
        draft_commit(&editor->draft, editor->joins_last, &menu->notice);
        editor->joins_last = true;
    }
}

void page_farm_setup(Menu *menu)
{
    static const char *const modes[] = {[MODE_TOGETHER] = "Together",
                                        [MODE_VERSUS] = "Red against blue",
                                        [MODE_FREE] = "Free play"};
    Scenario *farm = &menu->editor->draft.farm;
    Canvas *canvas = menu->widgets.canvas;
    const Box screen = {{0, 0}, canvas->size};
    canvas_rect(canvas, screen, EDITOR_BACKGROUND);
    map_drawing_farm(map_picture_fit(canvas, &(Map){.size = farm->size}, box_grow(screen, -20)),
                     farm);
    LayoutColumn column = page_card(menu, "Set up the farm", 520);
    run_title(menu, &column);
    Vec2 size = farm->size;
    bool is_resized = choose_side(menu, &column, "Width", &size.x);
    is_resized |= choose_side(menu, &column, "Height", &size.y);
    int mode = farm->mode;
    if (widgets_chooser(&menu->widgets, page_row(menu, &column), "Mode", modes[mode], &mode, 3)) {
        edit_set_mode(farm, (GameMode)mode);
        editor_commit(menu);
    } else if (is_resized) {
        edit_set_size(farm, size);
        editor_commit(menu);
    }
    menu->editor->joins_last &= !menu->widgets.was_used;
    LayoutGrid footer = page_footer(menu, &column, 1);
    page_back(menu, layout_cell(&footer), "Done");
}

void page_playtest_open(Menu *menu)
{
    Editor *editor = menu->editor;
    playtest_destroy(editor->playtest);
    editor->playtest = NULL;
    if (editor->draft.farm.mode != MODE_TOGETHER) {
        error_format(&menu->notice, "medals are for the mode Together, which is under Setup");
    } else if ((editor->playtest =
                    playtest_create(&editor->draft.farm, (PlaytestDef){0}, &menu->notice))) {
        menu_open(menu, page_playtest);
    }
}

static void set_medals(Menu *menu, PlaytestResult result)
{
    Listing *listing = &menu->editor->draft.farm.listing;
    const float *times = result.medal_times;
    if (result.won == 0) {
        error_format(
            &menu->notice,
            "the bots could not get every sheep home, so no medals were set. Try wider gates");
        return;
    }
    *listing = (Listing){listing->group, .crew = listing->crew};
    memcpy(listing->medal_times, times, sizeof listing->medal_times);
    draft_commit(&menu->editor->draft, false, &menu->notice);
    error_format(&menu->editor->news,
                 "The bots won %d of %d. Gold is now %s, silver %s and bronze %s.", result.won,
                 result.runs, round_stats_clock(times[MEDAL_GOLD], false).text,
                 round_stats_clock(times[MEDAL_SILVER], false).text,
                 round_stats_clock(times[MEDAL_BRONZE], false).text);
}

void page_playtest(Menu *menu)
{
    Playtest *test = menu->editor->playtest;
    Canvas *canvas = menu->widgets.canvas;
    bool goes_on = true;
    for (const Seconds end = clock_now() + work_per_frame; goes_on && clock_now() < end;) {
        goes_on = playtest_step(test, TICKS_PER_SLICE);
    }
    canvas_rect(canvas, (Box){{0, 0}, canvas->size}, EDITOR_BACKGROUND);
    LayoutColumn column = page_card(menu, "The bots are playing your farm", 520);
    theme_bar(canvas, layout_row(&column, 16), playtest_progress(test), THEME_GOLD);
    page_note(menu, &column, "Their times will set gold, silver and bronze.");
    page_back(menu, page_row(menu, &column), "Cancel");
    if (!goes_on && menu->widgets.command != NAV_BACK) {
        menu_back(menu);
        set_medals(menu, playtest_result(test));
    }
}
