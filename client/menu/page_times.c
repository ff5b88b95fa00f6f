/* The server's best times, by farm, size of crew and period. It needs MenuView.game. */
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "menu/pages.h"
#include "session/round_stats.h"

enum { ROW_HEIGHT = 26, BOARD_HEIGHT = ROW_HEIGHT * (TIMES_TOP_ROWS + 1), MIN_CREW_CHOICES = 8 };

static const Seconds answer_timeout = 5; /* an answer is lost with its connection */

static const char *const period_names[] = {"Today", "The last 7 days", "All time"};

typedef struct TimesPage {
    int farm;       /* 0 for the present one, and then the built-in ones */
    int other_crew; /* the size of crew, less 1 */
    int period, serial;
    bool must_ask;
    Seconds next_ask;
} TimesPage;

/* Fills `farms` from index 1, and returns how many choices there are. */
static int list_farms(const MenuView *view, const ScenarioSummary **farms)
{
    int count = 1;
    for (int i = 0; i < view->scenarios.count; i++) {
        const ScenarioSummary *farm = &view->scenarios.items[i];
        const LevelInfo *level = &view->game->level_info;
        if (farm->is_built_in && farm->listing.group == GROUP_FARM &&
            !(level->source == LEVEL_BUILT_IN && text_equal(farm->level, level->name))) {
            farms[count++] = farm;
        }
    }
    return count;
}

static int period_for(const char *farm, int period)
{
    return !strncmp(farm, "daily", 5) ? TIMES_TODAY : period == TIMES_TODAY ? TIMES_WEEK : period;
}

static void draw_row(Canvas *canvas, Box box, const TimesRow *row)
{
    const float y = box_middle(box).y;
    TextStyle style = {row->is_own ? THEME_GOLD : THEME_CREAM, 15, ALIGN_RIGHT, .is_bold = true};
    canvas_rect(canvas, box_grow(box, -1), THEME_WELL);
    const float width = text_draw(canvas, (Vec2){box.high.x - 8, y}, style,
                                  round_stats_clock((double)row->ticks / TICK_RATE, true).text);
    style.align = ALIGN_LEFT;
    style.is_bold = row->is_own;
    style.max_width = box.high.x - box.low.x - width - 28;
    text_draw_format(canvas, (Vec2){box.low.x + 8, y}, style, "%d.  %s", row->place, row->crew);
}

static void draw_board(Canvas *canvas, Box box, const TimesBoard *board, bool is_current)
{
    const float width = box.high.x - box.low.x;
    const bool is_ready = is_current && board->is_complete;
    for (int i = 0; is_ready && i < board->count; i++) {
        draw_row(canvas, box_at(box.low.x, box.low.y + ROW_HEIGHT * (float)i, width, ROW_HEIGHT),
                 &board->rows[i]);
    }
    const Error refusal = page_sentence(&board->refusal);
    const char *none = board->count == 0 ? "No times yet for a crew of this size" : "";
    const char *waiting = is_current && *refusal.text ? refusal.text : "Asking the server";
    text_draw_paragraph(canvas, (Vec2){box_middle(box).x, box.low.y + 2 * ROW_HEIGHT},
                        (TextStyle){THEME_DIM, 15, ALIGN_CENTRE, .max_width = width},
                        is_ready ? none : waiting);
}

static void choose(Menu *menu, LayoutColumn *column, TimesPage *page,
                   const ScenarioSummary *const *farms, int farm_count)
{
    Widgets *widgets = &menu->widgets;
    const GameState *game = menu->view->game;
    if (widgets_chooser(widgets, page_row(menu, column), "Farm",
                        page->farm > 0 ? farms[page->farm]->title : game->level_info.title,
                        &page->farm, farm_count)) {
        page->period = period_for(page->farm > 0 ? farms[page->farm]->name : game->level_info.name,
                                  page->period);
        page->must_ask = true;
    }
    char crew[16];
    snprintf(crew, sizeof crew, "%d", page->other_crew + 1);
    const int most = max_int(game->room.seats + game->room.max_bots, game_state_driver_count(game));
    page->must_ask |= widgets_chooser(widgets, page_row(menu, column), "Crew", crew,
                                      &page->other_crew, max_int(most, MIN_CREW_CHOICES));
    page->must_ask |= widgets_chooser(widgets, page_row(menu, column), "When",
                                      period_names[page->period], &page->period, TIMES_PERIODS);
}

void page_times(Menu *menu)
{
    TimesPage *page = MENU_STATE(menu, page_times, TimesPage);
    const GameState *game = menu->view->game;
    if (!game) {
        menu_back(menu);
        return;
    }
    if (menu_has_just_opened(menu)) {
        const int crew = max_int(game->round.most_drivers, game_state_driver_count(game));
        *page = (TimesPage){.other_crew = max_int(crew, 1) - 1,
                            .period = period_for(game->level_info.name, TIMES_WEEK),
                            .serial = page->serial,
                            .must_ask = true};
    }
    const ScenarioSummary *farms[SCENARIO_LIST_MAX + 1];
    const int farm_count = list_farms(menu->view, farms);
    page->farm = min_int(page->farm, farm_count - 1);

    /* On a phone that lies on its side, the board goes beside the choices. */
    LayoutColumn body = page_card(menu, "Best times", page_is_low(menu) ? 780 : 560);
    const int columns = page_columns(&body);
    LayoutColumn column = layout_column(body, 0, columns);
    choose(menu, &column, page, farms, farm_count);
    const TimesBoard *board = &game->times;
    const bool is_current = !page->must_ask && board->request / TIMES_SERIAL == page->serial;
    column = columns > 1 ? layout_column(body, 1, columns) : column;
    draw_board(menu->widgets.canvas, layout_row(&column, BOARD_HEIGHT), board, is_current);
    body.y = column.y;
    page_buttons(menu, &body, NULL);

    const bool has_answer = is_current && (board->is_complete || *board->refusal.text);
    page->must_ask |= !has_answer && menu->widgets.now > page->next_ask + answer_timeout;
    /* The frame in which a page opens is drawn twice, and its request may be dropped. */
    if (page->must_ask && !menu_has_just_opened(menu) && menu->widgets.now >= page->next_ask) {
        page->must_ask = false;
        page->next_ask = menu->widgets.now + 1.0 / TIMES_PER_SECOND;
        page->serial = page->serial % UINT16_MAX + 1;
        const int number =
            page->period + TIMES_CREW * (page->other_crew + 1) + TIMES_SERIAL * page->serial;
        menu->request = (MenuRequest){MENU_COMMAND, .command = {ROOM_COMMAND_TIMES, number, ""}};
        utf8_copy_plain(menu->request.command.text, sizeof menu->request.command.text,
                        page->farm > 0 ? farms[page->farm]->name : "");
    }
}
