/* One farm, of the player's own or from a link, and what can be done with it. */
#include "base/memory.h"
#include "base/text.h"
#include "editor/editor.h"
#include "local/own_farms.h"
#include "menu/game_choice.h"
#include "scenario/farm_link.h"

/* Makes it the draft, and the farm that the page shows. */
static bool load(Editor *editor, const char *source)
{
    char *copy = memory_copy_text(source);
    free(editor->source);
    editor->source = copy;
    editor->failure = (Error){0};
    return draft_open(&editor->draft, copy, &editor->failure);
}

bool page_own_farm_open(Menu *menu, const char *source)
{
    menu_open(menu, page_own_farm);
    editor_set_page_url(menu->editor, menu->view->is_in_browser ? NULL : source);
    return load(menu->editor, source);
}

void page_own_farm_import(Menu *menu, const char *path)
{
    Editor *editor = menu->editor;
    char *text = page_own_farm_open(menu, path) ? own_farms_read(path, &editor->failure) : NULL;
    const Scenario opened = editor->draft.farm;
    XdgPath kept = {""};
    if (text && own_farms_save(&kept, text, &editor->failure) && load(editor, kept.text) &&
        strcmp(opened.title, editor->draft.farm.title) != 0) {
        own_farms_rename(kept.text, opened.title, &menu->notice); /* it went by its file's name */
        load(editor, kept.text);
    }
    free(text);
}

static void page_rename(Menu *menu)
{
    Editor *editor = menu->editor;
    Draft *draft = &editor->draft;
    LayoutColumn column = page_card(menu, "Rename the farm", 520);
    const bool is_entered =
        widgets_field(&menu->widgets, page_row(menu, &column),
                      (TextField){"Title", "", editor->title, TITLE_SIZE, false});
    if (!page_buttons(menu, &column, "Rename") && !is_entered) {
        return;
    }
    const char *title = text_trim(memcpy(draft->farm.title, editor->title, TITLE_SIZE));
    memmove(draft->farm.title, title, strlen(title) + 1);
    Error error = {.text = "a farm needs a title"};
    const bool is_renamed =
        *draft->farm.title &&
        (*draft->path.text ? draft_commit(draft, false, &error) && !*(error = draft->unsaved).text
                           : own_farms_rename(editor->source, draft->farm.title, &error));
    load(editor, editor->source);
    menu->notice = error;
    if (is_renamed) {
        menu_back(menu);
    }
}

/* Cancel has the focus, so that a stray Enter deletes nothing. */
static void page_delete(Menu *menu)
{
    const char *path = menu->editor->source;
    LayoutColumn column = page_card(menu, "Delete this farm?", 520);
    page_note(menu, &column, "It cannot be brought back. Links to it go on working.");
    LayoutGrid footer = page_footer(menu, &column, 2);
    page_back(menu, layout_cell(&footer), "Cancel");
    if (widgets_button(&menu->widgets, layout_cell(&footer), "Delete", NULL) &&
        own_farms_delete(path, &menu->notice)) {
        if (!strcmp(menu->preferences->scenario, path)) {
            game_choice_set(menu->preferences, menu->view->scenarios.items);
        }
        menu_back(menu);
        menu_back(menu);
    }
}

static void show_failure(Menu *menu)
{
    const Editor *editor = menu->editor;
    const bool is_listed = scenario_list_find(&menu->view->scenarios, editor->source) != NULL;
    const bool is_link = farm_link_is(editor->source);
    LayoutColumn column =
        page_card(menu, is_link ? "That link does not open" : "That file does not open", 640);
    page_paragraph(menu, &column, (TextStyle){THEME_ALARM, 17, .align = ALIGN_CENTRE},
                   is_link ? page_sentence(&editor->failure).text : editor->failure.text);
    LayoutGrid footer = page_footer(menu, &column, 1 + is_listed);
    page_back(menu, layout_cell(&footer), "Back");
    if (is_listed) {
        page_link(menu, layout_cell(&footer), "Delete", page_delete);
    }
}

void page_own_farm(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    Editor *editor = menu->editor;
    Draft *draft = &editor->draft;
    if (*editor->failure.text) {
        show_failure(menu);
        return;
    }
    const bool is_link = farm_link_is(editor->source);
    LayoutColumn column = page_card(menu, draft->farm.title, page_is_low(menu) ? 900 : 580);
    const Box room = box_grow(layout_row(&column, page_is_low(menu) ? 150 : 260), -4);
    map_drawing_farm(map_picture_fit(widgets->canvas, &(Map){.size = draft->farm.size}, room),
                     &draft->farm);
    const char *news = editor_copy_news(menu);
    page_note(menu, &column,
              news      ? news
              : is_link ? "This farm came as a link. Keep adds it to My farms."
              : *draft->path.text
                  ? "It is in My farms."
                  : "It is in My farms. Edit makes a copy, and leaves this one as it is.");
    const bool saves_files = !is_link && menu->view->is_in_browser;
    LayoutGrid footer = page_footer(menu, &column, 6 - is_link + saves_files);
    if (widgets_button(widgets, layout_cell(&footer), "Play", NULL)) {
        editor_play(menu, editor->source);
    }
    const bool edits = widgets_button(widgets, layout_cell(&footer), "Edit", NULL);
    if (widgets_button(widgets, layout_cell(&footer), "Copy link", NULL)) {
        editor_copy_link(menu);
    }
    if (saves_files) {
        page_action(menu, layout_cell(&footer), "Save a file", MENU_EXPORT);
    }
    if (!is_link) {
        memcpy(editor->title, draft->farm.title, TITLE_SIZE);
        page_link(menu, layout_cell(&footer), "Rename", page_rename);
        page_link(menu, layout_cell(&footer), "Delete", page_delete);
    } else if (widgets_button(widgets, layout_cell(&footer), "Keep", NULL) || edits) {
        const bool is_kept = draft_save(draft);
        menu->notice = draft->unsaved;
        if (is_kept) {
            load(editor, draft->path.text);
        }
    }
    page_back(menu, layout_cell(&footer), "Back");
    if (edits) {
        menu_back(menu);
        page_editor_open(menu);
    }
}
