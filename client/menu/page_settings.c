/* The pages for settings and for keys. */
#include "base/memory.h"
#include "menu/pages.h"

#define CHOOSE(menu, column, label, names, index)                                              \
    widgets_chooser(&(menu)->widgets, page_row(menu, column), label, (names)[*(index)], index, \
                    COUNT_OF(names))

typedef struct KeysPage {
    int rebinding; /* the widget, from 1, that the next press rebinds; or 0 */
} KeysPage;

static void list_general(Menu *menu, LayoutColumn *column)
{
    static const char *const smoothings[] = {"Automatic", "Off", "On"};
    static const char *const details[] = {"Low", "Normal", "High"};
    Widgets *widgets = &menu->widgets;
    Preferences *preferences = menu->preferences;
    widgets_slider(widgets, page_row(menu, column), "Volume", &preferences->volume);
    widgets_switch(widgets, page_row(menu, column), "Mute", &preferences->is_muted);
    widgets_switch(widgets, page_row(menu, column), "Full screen", &preferences->is_fullscreen);
    CHOOSE(menu, column, "Smooth edges", smoothings, &preferences->smoothing);
    CHOOSE(menu, column, "Detail", details, &preferences->detail);
    const bool showed_hints = preferences->shows_hints;
    widgets_switch(widgets, page_row(menu, column), "Hints", &preferences->shows_hints);
    if (preferences->shows_hints && !showed_hints) {
        *preferences->learnt = '\0';
    }
    widgets_field(widgets, page_row(menu, column),
                  (TextField){"Your name", "", preferences->name, sizeof preferences->name, false});
}

static void list_comfort(Menu *menu, LayoutColumn *column)
{
    static const char *const cameras[] = {"Automatic", "Herding", "Chase", "Overhead"};
    static const char *const steerings[] = {"Automatic", "Turn", "Point"};
    static const char *const motions[] = {"Automatic", "Full", "Reduced"};
    static const char *const sizes[] = {"Normal", "Large", "Largest"};
    Preferences *preferences = menu->preferences;
    CHOOSE(menu, column, "Camera", cameras, &preferences->camera);
    CHOOSE(menu, column, "Steering", steerings, &preferences->steering);
    CHOOSE(menu, column, "Motion", motions, &preferences->motion);
    CHOOSE(menu, column, "Text size", sizes, &preferences->text_size);
    widgets_switch(&menu->widgets, page_row(menu, column), "Ghost", &preferences->shows_ghost);
    page_note(menu, column,
              "Automatic steering: keys turn the excavator, and a stick points the way on the "
              "screen. Switch Hints off and on to be taught again.");
}

void page_settings(Menu *menu)
{
    LayoutColumn body = page_card(menu, "Settings", 960);
    const int columns = page_columns(&body);
    LayoutColumn first = layout_column(body, 0, columns);
    list_general(menu, &first);
    LayoutColumn second = columns > 1 ? layout_column(body, 1, columns) : first;
    list_comfort(menu, &second);
    body.y = max_float(first.y, second.y);
    if (page_buttons(menu, &body, menu->widgets.input->is_on_touch ? NULL : "Keys and pad")) {
        menu_open(menu, page_keys);
    }
}

/* The press rebinds the action, and does not also work the menu. */
static void rebind(Menu *menu, KeysPage *page)
{
    const Button button = menu->widgets.input->is_repeat ? BUTTON_NONE : menu->widgets.stroke;
    const Action action = (Action)((page->rebinding - 1) / SLOT_COUNT);
    const BindingSlot slot = (BindingSlot)((page->rebinding - 1) % SLOT_COUNT);
    menu->widgets.command = NAV_NONE;
    if (button == BUTTON_NONE || button == MOUSE_LEFT) {
        return;
    }
    if (button == KEY_BACKSPACE || button == KEY_DELETE) {
        bindings_bind(&menu->preferences->bindings, action, slot, BUTTON_NONE);
    } else if (*button_name(button).text && button_is_pad(button) == (slot == SLOT_PAD)) {
        bindings_swap(&menu->preferences->bindings, action, slot, button, &menu->notice);
    } else if (button != KEY_ESCAPE) {
        error_format(&menu->notice, "that cannot be used as a %s",
                     slot == SLOT_PAD ? "pad button" : "key");
    }
    page->rebinding = 0;
    menu->widgets.was_used = true;
}

static void binding_button(Menu *menu, KeysPage *page, Box box, Button button)
{
    Canvas *canvas = menu->widgets.canvas;
    const bool was_rebinding = page->rebinding == menu->widgets.count + 1;
    widgets_identify(&menu->widgets, was_rebinding ? "listening" : "", menu->widgets.count);
    const WidgetState touch = widgets_custom(&menu->widgets, box, "");
    page->rebinding = touch.is_activated ? menu->widgets.count : page->rebinding;
    const bool is_rebinding = page->rebinding == menu->widgets.count;
    const Colour resting = touch.has_focus && !page->rebinding ? THEME_GOLD : THEME_ROW;
    const Colour fill = is_rebinding ? THEME_CREAM : resting;
    const ButtonText label = is_rebinding ? (ButtonText){"Press…"} : button_label(button);
    const TextStyle style = {fill == THEME_ROW ? THEME_CREAM : THEME_INK, 13, ALIGN_CENTRE,
                             box.high.x - box.low.x - 4, .is_bold = true};
    canvas_box(canvas, box, 7, fill);
    text_draw_fitted(canvas, box_middle(box), style, label.text, 6);
}

/* Returns the y under them. */
static float list_actions(Menu *menu, KeysPage *page, LayoutColumn whole, Action first, Action end)
{
    static const char *const headings[SLOT_COUNT] = {"KEY", "OR", "PAD"};
    Canvas *canvas = menu->widgets.canvas;
    const float titles = 0.36F * whole.width;
    const float height = canvas->min_scale > 0 ? widgets_row_height(canvas) : 28;
    LayoutColumn column = {whole.left + titles, whole.width - titles, whole.y};
    const Box top = layout_row(&column, 12);
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        text_draw(canvas, box_middle(layout_split(top, slot, SLOT_COUNT)),
                  (TextStyle){THEME_DIM, 12, ALIGN_CENTRE, .is_bold = true}, headings[slot]);
    }
    for (Action action = first; action < end; action++) {
        const Box row = layout_row(&column, height);
        const bool has_key = bindings_shown(&menu->preferences->bindings, action, false);
        const TextStyle style = {has_key ? THEME_CREAM : THEME_ALARM, 15, .max_width = titles - 6};
        text_draw_fitted(canvas, (Vec2){whole.left, box_middle(row).y}, style, action_title(action),
                         10);
        for (int slot = 0; slot < SLOT_COUNT; slot++) {
            binding_button(menu, page, layout_split(row, slot, SLOT_COUNT),
                           menu->preferences->bindings.buttons[action][slot]);
        }
    }
    return column.y;
}

bool page_keys_is_listening(Menu *menu)
{
    return menu_is_at(menu, page_keys) && MENU_STATE(menu, page_keys, KeysPage)->rebinding;
}

void page_keys(Menu *menu)
{
    KeysPage *page = MENU_STATE(menu, page_keys, KeysPage);
    page->rebinding = menu_has_just_opened(menu) ? 0 : page->rebinding;
    if (page->rebinding) {
        rebind(menu, page);
    }
    LayoutColumn column = page_card(menu, "Keys and pad", 960);
    const int columns = page_columns(&column);
    /* The keys for replays come last, and a browser has no replays. */
    const Action end = menu->view->is_in_browser ? ACTION_PAUSE : ACTION_COUNT;
    const Action half = (end + 1) / 2;
    const float middle = list_actions(menu, page, layout_column(column, 0, columns), 0, half);
    column.y = columns > 1 ? column.y : middle;
    column.y = max_float(
        middle, list_actions(menu, page, layout_column(column, columns - 1, columns), half, end));
    page_note(menu, &column,
              page->rebinding
                  ? "Press the new key or button. Backspace clears it; Esc keeps it."
                  : "Choose one to change it. The pad's sticks and triggers always drive.");
    if (page_buttons(menu, &column, "Restore defaults")) {
        menu->preferences->bindings = bindings_default();
        menu->notice = (Error){0};
    }
}
