#include "hud/hud.h"

#include "base/text.h"
#include "hud/markers.h"
#include "hud/minimap.h"
#include "hud/net_graph.h"
#include "hud/rules_overlay.h"
#include "hud/scoreboard.h"
#include "hud/status_bar.h"
#include "scene/ease.h"

static const float learning_time = 45;

void hud_control(Hud *hud, const Sight *sight, const Bindings *bindings, const Devices *devices)
{
    hud->shows_scores = bindings_held(bindings, devices, ACTION_SCORES);
    hud->shows_keys ^= bindings_pressed(bindings, devices, ACTION_HELP);
    hud->shows_link ^= bindings_pressed(bindings, devices, ACTION_LINK);
    if (bindings_pressed(bindings, devices, ACTION_SENSES)) {
        hud->shows_senses = !hud->shows_senses;
        hud->chosen_sheep = senses_choose(&sight->scene->herd, sight->focus);
    }
    Vec2 ground;
    if (hud->shows_senses && devices_pressed(devices, BUTTON_MOUSE) &&
        lens_pick(sight->lens, devices->cursor, &ground)) {
        hud->chosen_sheep = senses_choose(&sight->scene->herd, ground);
    }
    if (sight->session && bindings_pressed(bindings, devices, ACTION_CHAT)) {
        hud->chat = (ChatBox){.is_open = true};
    }
}

void hud_tell(Hud *hud, const char *text, float seconds)
{
    text_copy_plain(hud->told, sizeof hud->told, text);
    hud->told_for = seconds;
}

void hud_update(Hud *hud, const Sight *sight, float dt)
{
    const News *news = sight->scene->news;
    const bool is_running = news->round.outcome == OUTCOME_RUNNING;
    hud->age += dt;
    hud->told_for -= dt;
    hud->results_age = is_running ? 0 : hud->results_age + dt;
    hud->frame_time = ease(hud->frame_time, dt, 3, dt);
    hud->glow = news_sheep_home(news) > hud->home ? 1 : approach(hud->glow, 0, 3 * dt);
    hud->home = news_sheep_home(news);
    survey_update(&hud->survey, sight, dt);
    if (is_running) {
        hints_update(&hud->hints, sight, &hud->survey, dt);
    }
}

/* While it is getting its breath back. */
static void draw_horn(Canvas *canvas, const Sight *sight)
{
    const int ticks = sight->own >= 0 ? sight->scene->machines[sight->own].body.horn : 0;
    const Box minimap = minimap_box(canvas, sight->scene->map);
    const Box box = box_at(minimap.high.x + 5 - 150, minimap.low.y - 39, 150, 28);
    const float y = box_middle(box).y;
    canvas->opacity = ease_step(0, 5, (float)ticks);
    canvas_box(canvas, box, 9, THEME_GLASS);
    pen_write(canvas, (Vec2){box.low.x + 10, y}, (Pen){THEME_CREAM, 13, .is_bold = true}, "Horn");
    theme_bar(canvas, (Box){{box.low.x + 54, y - 4}, {box.high.x - 10, y + 4}},
              1 - (float)ticks / HORN_CYCLE_TICKS, THEME_GOLD);
    canvas->opacity = 1;
}

static void draw_told(Canvas *canvas, const Hud *hud)
{
    const Pen pen = {THEME_CREAM, 15, ALIGN_CENTRE, .is_bold = true};
    const float width = pen_width(canvas, pen, hud->told) + 32;
    const Box box = box_at((canvas->size.x - width) / 2, 80, width, 32);
    canvas->opacity = ease_step(0, 0.5F, hud->told_for);
    canvas_box(canvas, box, THEME_ROUNDING, THEME_CARD);
    pen_write(canvas, box_middle(box), pen, hud->told);
    canvas->opacity = 1;
}

/* Only one of these at a time. */
static void draw_middle(Canvas *canvas, const Hud *hud, const Sight *sight, Legend legend,
                        bool shows_hints)
{
    if (sight->session && !session_is_live(sight->session, sight->now)) {
        link_panel_warn(canvas, sight->session, sight->now);
    } else if (hud->shows_keys) {
        legend_draw_all(canvas, legend, sight);
    } else if (hud->shows_scores) {
        scoreboard_draw(canvas, sight);
    } else if (hud->results_age > 0) {
        /* The last sheep is seen through the door first. */
        canvas->opacity = ease_step(0.6F, 1, hud->results_age);
        scoreboard_draw_results(canvas, sight, &hud->podium);
        canvas->opacity = 1;
    } else if (shows_hints) {
        hints_draw(canvas, &hud->hints, legend, sight);
    }
}

void hud_draw(Canvas *canvas, Hud *hud, const Sight *sight, const Preferences *preferences,
              bool is_on_pad)
{
    const Legend legend = {&preferences->bindings, is_on_pad};
    if (hud->shows_senses && !senses_draw(canvas, sight, hud->chosen_sheep)) {
        hud->chosen_sheep = senses_choose(&sight->scene->herd, sight->focus);
    }
    markers_draw(canvas, sight, &hud->survey);
    banner_draw(canvas, sight, hud->glow);
    minimap_draw(canvas, sight, &hud->survey);
    const float learning = preferences->shows_hints ? learning_time - hud->age : 0;
    legend_draw_strip(canvas, legend, sight, sight->own < 0 ? 1 : ease_step(0, 1, learning));
    chat_box_draw(canvas, &hud->chat, sight);
    if (hud->shows_link && sight->session) {
        link_panel_draw(canvas, sight->session, hud->frame_time);
    }
    draw_horn(canvas, sight);
    draw_told(canvas, hud);
    draw_middle(canvas, hud, sight, legend, preferences->shows_hints);
}
