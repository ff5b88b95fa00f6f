/* The pages that choose a game, to play alone or to host. */
#include <string.h>

#include "menu/page_parts.h"

static const int flock_sizes[] = {0, 10, 20, 40, 100, 200, 500, 1000, 5000, 20000, 100000};
static const int crew_sizes[] = {0, 1, 2, 3, 4, 6, 8, 12, 16};

static const Offer *chosen_offer(const Menu *menu)
{
    return &menu->catalogue.offers[catalogue_find(&menu->catalogue, menu->preferences->scenario)];
}

void page_describe_game(const Menu *menu, char *text, size_t size)
{
    const Offer *offer = chosen_offer(menu);
    const int sheep = menu->preferences->sheep;
    snprintf(text, size, "%s, %d sheep", offer->title, sheep > 0 ? sheep : offer->sheep);
}

static void choose_number(Widgets *widgets, Box box, const char *label, const char *shown,
                          const int *numbers, int count, int *number)
{
    int index = 0;
    while (index < count - 1 && numbers[index] < *number) {
        index++;
    }
    if (widgets_chooser(widgets, box, label, shown, &index, count)) {
        *number = numbers[index];
    }
}

static void describe(Canvas *canvas, Box box, const Offer *offer)
{
    static const char *const modes[] = {
        [MODE_TOGETHER] = "TOGETHER, AGAINST THE CLOCK",
        [MODE_VERSUS] = "RED AGAINST BLUE",
        [MODE_FREE] = "FREE PLAY",
    };
    const float x = box_middle(box).x;
    pen_print(canvas, (Vec2){x, box.low.y + 12},
              (Pen){THEME_GOLD, 12, ALIGN_CENTRE, .is_bold = true}, "%s%s",
              offer->is_study ? "A FLOCKING STUDY: " : "", modes[offer->mode]);
    pen_paragraph(canvas, (Vec2){x, box.low.y + 36},
                  (Pen){THEME_DIM, 14, ALIGN_CENTRE, .room = box.high.x - box.low.x - 16},
                  offer->blurb);
}

static void choose_game(Menu *menu, Column *column)
{
    Widgets *widgets = &menu->widgets;
    Preferences *preferences = menu->preferences;
    const Offer *offer = chosen_offer(menu);
    int index = (int)(offer - menu->catalogue.offers);
    if (widgets_chooser(widgets, column_row(column, 46), "Scenario", offer->title, &index,
                        menu->catalogue.count)) {
        memcpy(preferences->scenario, menu->catalogue.offers[index].name, TITLE_SIZE);
        preferences->sheep = 0;
    }
    describe(widgets->canvas, column_row(column, 88), offer);

    char shown[32];
    snprintf(shown, sizeof shown, preferences->sheep > 0 ? "%d" : "%d (usual)",
             preferences->sheep > 0 ? preferences->sheep : offer->sheep);
    choose_number(widgets, column_row(column, 46), "Sheep", shown, flock_sizes,
                  COUNT_OF(flock_sizes), &preferences->sheep);
    snprintf(shown, sizeof shown, preferences->bots > 0 ? "%d" : "None", preferences->bots);
    choose_number(widgets, column_row(column, 46), "Bot helpers", shown, crew_sizes,
                  COUNT_OF(crew_sizes), &preferences->bots);
}

Wish page_game(Menu *menu)
{
    Column column = page_card(menu, "Choose a game", 580, 452);
    choose_game(menu, &column);
    page_notice(menu, &column);
    return page_buttons(menu, &column, "Play") ? WISH_PLAY : WISH_NONE;
}

Wish page_host(Menu *menu)
{
    Column column = page_card(menu, "Host a game", 580, 560);
    choose_game(menu, &column);
    const TextField port = {"UDP port", "", menu->port, sizeof menu->port, false};
    const TextField password = {"Password", "none: anyone may join", menu->host_password,
                                sizeof menu->host_password, true};
    bool is_ready = widgets_field(&menu->widgets, column_row(&column, 46), port);
    is_ready |= widgets_field(&menu->widgets, column_row(&column, 46), password);
    page_notice(menu, &column);
    return page_buttons(menu, &column, "Host") || is_ready ? WISH_HOST : WISH_NONE;
}
