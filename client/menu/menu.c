#include "menu/menu.h"

#include <assert.h>
#include <ctype.h>

#include "base/memory.h"
#include "menu/page_parts.h"
#include "protocol/message.h"

static const float padding = 28;
static const Seconds haste = 1.5;

void menu_init(Menu *menu, Preferences *preferences)
{
    *menu = (Menu){.preferences = preferences};
    scenario_list_load(&menu->scenario_list);
    snprintf(menu->port, sizeof menu->port, "%d", DEFAULT_PORT);
}

void menu_open(Menu *menu, Page page)
{
    assert(menu->depth < MENU_DEPTH);
    menu->focuses[menu->depth] = menu->widgets.focus;
    menu->page_stack[menu->depth++] = page;
    menu->widgets.focus = 0;
    menu->widgets.is_typing = page == PAGE_JOIN;
    menu->opened_at = menu->time;
    menu->awaited = 0;
}

void menu_back(Menu *menu)
{
    menu->widgets.focus = menu->focuses[--menu->depth];
    menu->widgets.is_typing = false;
    menu->notice = (Error){""};
}

void menu_close(Menu *menu)
{
    while (menu->depth > 0) {
        menu_back(menu);
    }
}

LayoutColumn page_card(Menu *menu, const char *heading, float width, float height)
{
    Canvas *canvas = menu->widgets.canvas;
    const Box card = theme_card(canvas, width, height);
    text_draw(canvas, (Vec2){box_middle(card).x, card.low.y + 40},
              (TextStyle){THEME_CREAM, 26, ALIGN_CENTRE, .is_bold = true}, heading);
    return (LayoutColumn){card.low.x + padding, width - 2 * padding, card.low.y + 76};
}

/* An error starts in lower case, to follow a program's name. */
static Error as_sentence(Error error)
{
    error.text[0] = (char)toupper((unsigned char)error.text[0]);
    return error;
}

void page_notice(Menu *menu, LayoutColumn *column)
{
    const Box row = layout_row(column, 36);
    const Error notice = as_sentence(menu->notice);
    TextStyle style = {THEME_ALARM, 14, ALIGN_CENTRE, .room = column->width};
    while (style.size > 8 &&
           text_draw_paragraph_height(menu->widgets.canvas, style, notice.text) > 48) {
        style.size--;
    }
    const float height = text_draw_paragraph_height(menu->widgets.canvas, style, notice.text);
    const Vec2 first = {box_middle(row).x, box_middle(row).y - height / 2 + 0.7F * style.size};
    text_draw_paragraph(menu->widgets.canvas, first, style, notice.text);
}

bool page_buttons(Menu *menu, LayoutColumn *column, const char *label)
{
    const Box row = layout_row(column, 46);
    const bool is_pressed =
        label && widgets_button(&menu->widgets, layout_split(row, 0, 2), label, NULL);
    if (widgets_button(&menu->widgets, label ? layout_split(row, 1, 2) : row, "Back", NULL)) {
        menu->widgets.move = MOVE_BACK;
    }
    return is_pressed;
}

static void draw_logo(Canvas *canvas, Vec2 left, Seconds time)
{
    TextStyle style = {0x12200FA0, 84, .is_bold = true};
    text_draw(canvas, (Vec2){left.x, left.y + 5}, style, "Muster");
    style.colour = THEME_CREAM;
    const float width = text_draw(canvas, left, style, "Muster");
    const float hop = (float)fmax(sin(time * 2.2), 0.8) - 0.8F;
    theme_sheep(canvas, (Vec2){left.x + width - 72, left.y - 37 - 60 * hop}, 26, THEME_CREAM);
    text_draw(canvas, (Vec2){left.x + 6, left.y + 62},
              (TextStyle){THEME_GOLD, 18, .is_bold = true, .has_shadow = true},
              "Herd sheep. With an excavator.");
}

static MenuAction page_title(Menu *menu)
{
    static const struct {
        const char *label;
        Page page;
    } links[] = {
        {"Choose a game", PAGE_GAME},
        {"Host", PAGE_HOST},
        {"Join", PAGE_JOIN},
        {"Settings", PAGE_SETTINGS},
    };
    Widgets *widgets = &menu->widgets;
    Canvas *canvas = widgets->canvas;
    const float top = (canvas->size.y - CANVAS_HEIGHT) / 2;
    const Colour dusk = 0x0F1F14D0;
    canvas_shade(canvas, box_at(0, 0, 260, canvas->size.y), dusk, colour_fade(dusk, 0.8F));
    canvas_shade(canvas, box_at(260, 0, 320, canvas->size.y), colour_fade(dusk, 0.8F),
                 colour_fade(dusk, 0));
    draw_logo(canvas, (Vec2){58, top + 140}, menu->time);

    LayoutColumn column = {64, 330, top + 252};
    char game[TITLE_SIZE + 64];
    page_describe_game(menu, game, sizeof game);
    MenuAction request =
        widgets_button(widgets, layout_row(&column, 64), "Play", game) ? MENU_PLAY : MENU_NONE;
    for (int i = 0; i < COUNT_OF(links); i++) {
        if (widgets_button(widgets, layout_row(&column, 48), links[i].label, "")) {
            menu->notice = (Error){""};
            menu->next = links[i].page;
        }
    }
    request = widgets_button(widgets, layout_row(&column, 48), "Quit", "") ? MENU_QUIT : request;
    text_draw_paragraph(canvas, (Vec2){column.left, column.y + 16},
                        (TextStyle){THEME_ALARM, 13, .room = column.width, .has_shadow = true},
                        as_sentence(menu->notice).text);
    return request;
}

static MenuAction page_in_game(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    LayoutColumn column = page_card(menu, "Menu", 420, menu->can_restart ? 416 : 360);
    text_draw(widgets->canvas, box_middle(layout_row(&column, 32)),
              (TextStyle){THEME_DIM, 14, ALIGN_CENTRE, .room = column.width}, menu->status);
    if (widgets_button(widgets, layout_row(&column, 48), "Resume", NULL)) {
        widgets->move = MOVE_BACK;
    }
    MenuAction request = MENU_NONE;
    if (menu->can_restart &&
        widgets_button(widgets, layout_row(&column, 48), "Start again", NULL)) {
        request = MENU_RESTART;
    }
    if (widgets_button(widgets, layout_row(&column, 48), "Settings", NULL)) {
        menu->next = PAGE_SETTINGS;
    }
    request =
        widgets_button(widgets, layout_row(&column, 48), "Leave", NULL) ? MENU_LEAVE : request;
    return widgets_button(widgets, layout_row(&column, 48), "Quit", NULL) ? MENU_QUIT : request;
}

/* Enter pressed twice on Play, or the horn as the server goes, is not meant for the new page. */
static void ignore_hasty_press(Menu *menu)
{
    if (menu->widgets.move == MOVE_ACCEPT && menu->time - menu->opened_at < haste) {
        menu->widgets.move = MOVE_NONE;
    }
}

static MenuAction page_waiting(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    LayoutColumn column = page_card(menu, "", 460, 216);
    theme_spinner(widgets->canvas, (Vec2){widgets->canvas->size.x / 2, column.y - 22}, 20,
                  menu->time);
    text_draw(widgets->canvas, box_middle(layout_row(&column, 60)),
              (TextStyle){THEME_CREAM, 17, ALIGN_CENTRE, column.width, .is_bold = true},
              menu->status);
    ignore_hasty_press(menu);
    const bool is_cancelled = widgets->move == MOVE_BACK;
    widgets->move = is_cancelled ? MOVE_NONE : widgets->move;
    return widgets_button(widgets, layout_row(&column, 46), "Cancel", NULL) || is_cancelled
               ? MENU_LEAVE
               : MENU_NONE;
}

static MenuAction page_ended(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    const Error notice = as_sentence(menu->notice);
    const TextStyle style = {THEME_ALARM, 17, ALIGN_CENTRE, .room = 500};
    const float height = text_draw_paragraph_height(widgets->canvas, style, notice.text) + 16;
    LayoutColumn column = page_card(menu, "The game has ended", 560, 158 + height);
    const Box words = layout_row(&column, height);
    text_draw_paragraph(widgets->canvas, (Vec2){box_middle(words).x, words.low.y + 12}, style,
                        notice.text);
    ignore_hasty_press(menu);
    const Box row = layout_row(&column, 46);
    if (widgets_button(widgets, layout_split(row, 0, 2), "Menu", NULL)) {
        widgets->move = MOVE_BACK;
    }
    return widgets_button(widgets, layout_split(row, 1, 2), "Quit", NULL) ? MENU_QUIT : MENU_NONE;
}

MenuAction menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt)
{
    static MenuAction (*const pages[])(Menu *) = {
        [PAGE_TITLE] = page_title,     [PAGE_GAME] = page_game,         [PAGE_HOST] = page_host,
        [PAGE_JOIN] = page_join,       [PAGE_SETTINGS] = page_settings, [PAGE_KEYS] = page_keys,
        [PAGE_IN_GAME] = page_in_game, [PAGE_WAITING] = page_waiting,   [PAGE_ENDED] = page_ended,
    };
    const Page page = menu->page_stack[menu->depth - 1];
    menu->time += dt;
    menu->next = page;
    widgets_begin(&menu->widgets, canvas, input);
    const MenuAction request = pages[page](menu);
    widgets_end(&menu->widgets);
    if (menu->next != page) {
        menu_open(menu, menu->next);
    } else if (menu->widgets.move == MOVE_BACK && page != PAGE_TITLE) {
        menu_back(menu);
    }
    return request;
}
