/* The title page. */
#include <string.h>

#include "hud/icons.h"
#include "menu/game_choice.h"
#include "menu/pages.h"
#include "menu/scenario_picture.h"
#include "session/round_stats.h"

static const float daily_height = 80;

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
    }
    run_button(menu, column, "Make a farm", MENU_MY_FARMS, NULL);
    if (view->is_in_browser && view->has_page_server) {
        run_button(menu, column, "Join", MENU_QUIT, NULL);
    }
    run_button(menu, column, "Settings", MENU_NONE, page_settings);
    if (!view->is_in_browser) {
        run_button(menu, column, "Quit", MENU_QUIT, NULL);
    }
}

/* The farm of the day, with the streak. Once it is won, the result can be copied. */
static void run_daily(Menu *menu, Box box)
{
    Canvas *canvas = menu->widgets.canvas;
    const ScenarioSummary *farm = scenario_list_find(&menu->view->scenarios, "daily");
    if (!farm) {
        return;
    }
    const DailyRecord *daily = &menu->view->daily;
    const bool is_won = daily->best.milliseconds > 0;
    const Box copy = {{box.high.x - 76, box.low.y}, box.high};
    box.high.x = is_won ? copy.low.x - LAYOUT_GAP : box.high.x;
    const WidgetState state = widgets_custom(&menu->widgets, box, "daily");
    canvas_box(canvas, box, 10, state.has_focus ? THEME_GOLD : THEME_BUTTON);
    Vec2 at = {box.low.x + 14, box.low.y + 18};
    if (box.high.x - box.low.x > 220) {
        scenario_picture_draw(canvas, box_at(box.low.x + 6, box.low.y + 6, 84, daily_height - 12),
                              farm);
        at.x += 84;
    }
    TextStyle style = {state.has_focus ? THEME_INK : THEME_CREAM, 16,
                       .max_width = box.high.x - at.x - 6, .is_bold = true};
    text_draw_fitted(canvas, at, style, farm->title, 11);
    style.size = 13;
    style.is_bold = false;
    if (is_won) {
        icons_medal(canvas, (Vec2){at.x + 9, at.y + 23}, 9, best_times_medal(&daily->best));
    }
    text_draw(canvas, (Vec2){at.x + (is_won ? 24.0F : 0), at.y + 23}, style,
              is_won ? round_stats_clock(daily->best.milliseconds / 1000.0, true).text
                     : farm->level + strlen("daily-"));
    style.colour = state.has_focus ? THEME_INK : THEME_GOLD;
    char streak[32];
    snprintf(streak, sizeof streak, daily->streak > 0 ? "%d-day streak" : "Win to start a streak",
             daily->streak);
    text_draw(canvas, (Vec2){at.x, at.y + 45}, style, streak);
    if (state.is_activated) {
        page_setup_open(menu, farm);
    }
    if (is_won) {
        page_copy_result(menu, copy, "Copy", &daily->best);
    }
}

/* On a phone's side, the buttons are beside the logo, and the farm of the day is under it.
 * Otherwise that is beside Play if there is room, or last. */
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
    const Vec2 daily = is_beside ? (Vec2){left, logo_y + 90} : (Vec2){left + width + 24, corner.y};
    const bool is_last = daily.x + width > size.x;
    if (is_last) {
        column.y += 12;
        run_daily(menu, layout_row(&column, daily_height));
    }
    widgets_scroll_end(widgets, column.y - LAYOUT_GAP);
    if (!is_last) {
        run_daily(menu, box_at(daily.x, daily.y, width, daily_height));
    }
    page_notice_strip(menu);
    widgets_take(&menu->widgets, NAV_BACK); /* there is no page under it */
}
