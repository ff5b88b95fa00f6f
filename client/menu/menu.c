#include "menu/menu.h"

#include <assert.h>

#include "base/memory.h"

static const Seconds interruption_time = 1.5;

void menu_free(Menu *menu)
{
    for (int i = 0; i < MENU_MAX_STATES; i++) {
        free(menu->states[i].state);
    }
}

/* True if it was laid out for a height that it no longer has. */
static bool run_page(Menu *menu, Canvas *canvas, const InputState *input, float dt)
{
    const int top = menu->depth - 1;
    Widgets *widgets = &menu->widgets;
    if (menu->is_new) {
        widgets_new_page(widgets, menu->stack[top].focus, menu->stack[top].scroll_offset);
        menu->opened_at = widgets->now + dt;
    }
    menu->is_new = false;
    const float height = widgets->scroll.height;
    menu->last_footer_height = menu->footer_height;
    menu->footer_height = 0;
    widgets_begin(widgets, canvas, input, dt);
    menu->stack[top].page(menu);
    widgets_end(widgets);
    if (widgets->was_cut) {
        error_format(&menu->notice, "%s takes plain text of up to %zu bytes, so some was left out",
                     widgets->edited.label, widgets->edited.size - 1);
    }
    menu->stack[top].focus = widgets->focus;
    menu->stack[top].scroll_offset = widgets->scroll.offset;
    if (widgets->command == NAV_BACK) {
        menu_back(menu);
    }
    return fabsf(widgets->scroll.height - height) > 0.5F ||
           menu->footer_height != menu->last_footer_height;
}

/* What a press changes is drawn in the same frame, so that the next frame's input is read for it.
 * So is a page that has just found out how tall it is. */
MenuRequest menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt)
{
    Widgets *widgets = &menu->widgets;
    menu->request = (MenuRequest){0};
    const Canvas before = *canvas;
    bool is_expected = widgets->is_expected;
    bool is_stale = run_page(menu, canvas, input, dt);
    const bool was_used = widgets->was_used;
    for (int runs = 0; runs < 3 && (is_stale || widgets->is_expected) && menu->depth > 0; runs++) {
        const InputState rest = input_state_at_rest(input);
        widgets->is_expected = is_expected = is_expected || widgets->is_expected;
        canvas_rewind(canvas, &before);
        is_stale = run_page(menu, canvas, &rest, 0);
    }
    widgets->was_used = was_used;
    widgets->is_expected = false;
    return menu->request;
}

void menu_open(Menu *menu, Page *page)
{
    assert(menu->depth < MENU_DEPTH);
    menu->stack[menu->depth].scroll_offset = 0;
    menu->stack[menu->depth++].page = page;
    menu_focus(menu, 0);
    menu->notice = (Error){0};
}

void menu_interrupt(Menu *menu, Page *page)
{
    menu_open(menu, page);
    widgets_hold_off(&menu->widgets, interruption_time);
}

void menu_back(Menu *menu)
{
    menu->depth--;
    menu->is_new = true;
    menu->notice = (Error){0};
}

void menu_close(Menu *menu)
{
    menu->depth = 0;
}

void menu_focus(Menu *menu, int widget)
{
    menu->stack[menu->depth - 1].focus = widget;
    menu->is_new = true;
}

bool menu_has(const Menu *menu, Page *page)
{
    bool has = false;
    for (int i = 0; i < menu->depth; i++) {
        has |= menu->stack[i].page == page;
    }
    return has;
}

void *menu_state(Menu *menu, Page *page, size_t size)
{
    int i = 0;
    for (; menu->states[i].page && menu->states[i].page != page; i++) {
        assert(i + 1 < MENU_MAX_STATES);
    }
    if (!menu->states[i].page) {
        menu->states[i].page = page;
        menu->states[i].state = memory_new(1, size);
    }
    return menu->states[i].state;
}
