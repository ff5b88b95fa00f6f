/* The title page. */
#include "menu/game_choice.h"
#include "menu/pages.h"

/* It is 330 units wide, times `zoom`. */
static void draw_logo(Canvas *canvas, Vec2 left, float zoom, Seconds time)
{
    TextStyle style = {0x12200FA0, 84 * zoom, .is_bold = true};
    text_draw(canvas, icon_point(left, zoom, 0, 5), style, "Muster");
    style.colour = THEME_CREAM;
    const float width = text_draw(canvas, left, style, "Muster") / zoom;
    const float hop = (float)fmax(sin(time * 2.2), 0.8) - 0.8F;
    theme_sheep(canvas, icon_point(left, zoom, width - 72, -37 - 60 * hop), 26 * zoom, THEME_CREAM);
    text_draw(canvas, icon_point(left, zoom, 6, 62),
              (TextStyle){THEME_GOLD, 18 * zoom, .is_bold = true, .has_shadow = true},
              "Herd sheep. With an excavator.");
}

static void run_button(Menu *menu, LayoutColumn *column, const char *label, MenuAction action,
                       Page *page)
{
    const bool is_pressed = widgets_button(&menu->widgets, page_row(menu, column), label, "");
    menu->request.action = is_pressed ? action : menu->request.action;
    if (is_pressed && page) {
        menu_open(menu, page);
    }
}

static void run_buttons(Menu *menu, LayoutColumn *column)
{
    const MenuView *view = menu->view;
    Preferences choice = *menu->preferences;
    const ScenarioSummary *summary = game_choice_update(menu, &choice);
    const int sheep = choice.sheep;
    if (!*menu->notice.text && !scenario_list_find(&view->scenarios, menu->preferences->scenario)) {
        error_format(&menu->notice, "the game that you last chose is not in the list: %s",
                     menu->preferences->scenario);
    }
    char game[TITLE_SIZE + 64];
    snprintf(game, sizeof game, "%s, %d sheep", summary->title, sheep > 0 ? sheep : summary->sheep);
    if (widgets_button(&menu->widgets, layout_row(column, 64), "Play", game)) {
        menu->request.action = MENU_PLAY;
    }
    run_button(menu, column, "Choose a game", MENU_REFRESH, page_game);
    if (!view->is_in_browser) {
        run_button(menu, column, "Host", MENU_REFRESH, page_host);
        run_button(menu, column, "Join", MENU_NONE, page_join);
        run_button(menu, column, "Replays", MENU_REFRESH, page_replays);
    } else if (view->has_page_server) {
        run_button(menu, column, "Join", MENU_QUIT, NULL);
    }
    run_button(menu, column, "Settings", MENU_NONE, page_settings);
    if (!view->is_in_browser) {
        run_button(menu, column, "Quit", MENU_QUIT, NULL);
    }
}

/* On a phone's side, the buttons are beside the logo. */
void page_title(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    Canvas *canvas = widgets->canvas;
    const Vec2 size = canvas->size;
    const bool is_beside = page_is_low(menu) && size.x > size.y;
    const float width = min_float((is_beside ? size.x / 2 : size.x) - 2 * THEME_MARGIN, 330);
    const float left = min_float(((is_beside ? size.x / 2 : size.x) - width) / 2, 64);
    const float shade = is_beside ? left + width + 260 : 260;
    const Colour dusk = 0x0F1F14D0;
    canvas_gradient(canvas, box_at(0, 0, shade, size.y), dusk, colour_fade(dusk, 0.8F));
    canvas_gradient(canvas, box_at(shade, 0, 320, size.y), colour_fade(dusk, 0.8F),
                    colour_fade(dusk, 0));
    const float logo_y = is_beside ? size.y / 2 - 62 : max_float(size.y / 2 - 250, 80);
    draw_logo(canvas, (Vec2){left - 6, logo_y}, width / 330,
              preferences_reduces_motion(menu->preferences) ? 0 : widgets->now);

    const Vec2 corner = is_beside ? (Vec2){2 * left + width, max_float(size.y / 2 - 160, 8)}
                                  : (Vec2){left, logo_y + 92};
    const Box view = {corner, {corner.x + width + 14, size.y - 8}};
    LayoutColumn column = {corner.x, width, widgets_scroll_begin(widgets, view)};
    run_buttons(menu, &column);
    widgets_scroll_end(widgets, column.y - LAYOUT_GAP);
    page_notice_strip(menu);
    widgets_take(&menu->widgets, NAV_BACK); /* there is no page under it */
}
