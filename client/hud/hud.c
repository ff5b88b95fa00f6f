#include "hud/hud.h"

#include <string.h>

#include "base/utf8.h"
#include "hud/minimap.h"
#include "hud/net_graph.h"
#include "hud/replay_controls.h"
#include "hud/rules_overlay.h"
#include "hud/scoreboard.h"
#include "hud/status_bar.h"
#include "hud/text_card.h"
#include "hud/touch_overlay.h"
#include "scene/ease.h"
#include "session/round_stats.h"

static const float key_strip_seconds = 45;

/* Anywhere else the rules can be seen too, but are not pointed out. */
static bool is_own_lab(const Hud *hud, const HudContext *ctx)
{
    return hud->rules_panel.is_editable &&
           ctx->scene->game_state->level_info.listing.group == GROUP_LAB;
}

void hud_take_keys(Hud *hud, InputState *input)
{
    if (hud->shows_rules && hud->rules_panel.is_editable && !hud->chat.is_open) {
        rules_panel_take_keys(&hud->rules_panel, input);
    }
}

void hud_handle_input(Hud *hud, const HudContext *ctx, const Bindings *bindings,
                      const InputState *input)
{
    hud->shows_scores = bindings_held(bindings, input, ACTION_SCORES);
    hud->shows_keys ^= bindings_pressed(bindings, input, ACTION_HELP);
    hud->shows_net_graph ^= bindings_pressed(bindings, input, ACTION_NET_GRAPH);
    if (bindings_pressed(bindings, input, ACTION_RULES_OVERLAY) &&
        (input->stroke != TOUCH_RULES || hud->shows_rules || is_own_lab(hud, ctx))) {
        hud->shows_rules = !hud->shows_rules;
        hud->chosen_sheep = rules_overlay_choose(&ctx->scene->sheep_visuals, ctx->focus);
    }
    Vec2 ground;
    if (hud->shows_rules && input_state_pressed(input, MOUSE_LEFT) &&
        camera_pick(ctx->camera, input->cursor, &ground)) {
        hud->chosen_sheep = rules_overlay_choose(&ctx->scene->sheep_visuals, ground);
        hud->hides_senses = false;
    }
    if (ctx->session && bindings_pressed(bindings, input, ACTION_CHAT)) {
        hud->chat = (ChatBox){.is_open = true};
    }
}

void hud_show_message(Hud *hud, const char *text, float seconds)
{
    utf8_copy_plain(hud->message, sizeof hud->message, text);
    hud->message_seconds = seconds;
    hud->notice = (Placement){0};
}

void hud_update(Hud *hud, const HudContext *ctx, float dt)
{
    const GameState *state = ctx->scene->game_state;
    const bool is_running = state->round.outcome == OUTCOME_RUNNING;
    /* The noise is the point of the Vicsek model, so its slider opens by itself, with no senses. */
    const bool is_vicsek = !strcmp(state->level_info.model, "vicsek");
    if (is_vicsek != hud->rules_panel.is_vicsek) {
        hud->rules_panel = (RulesPanel){hud->rules_panel.is_editable, .is_vicsek = is_vicsek};
        hud->shows_rules = hud->hides_senses = is_vicsek;
    }
    hud->age += dt;
    hud->message_seconds -= dt;
    hud->results_age = is_running ? 0 : hud->results_age + dt;
    hud->frame_time = ease(hud->frame_time, dt, 3, dt);
    hud->glow = game_state_sheep_home(state) > hud->home ? 1 : approach(hud->glow, 0, 3 * dt);
    hud->home = game_state_sheep_home(state);
    marker_targets_update(&hud->targets, ctx, dt);
    hud->hints.has_sliders = is_own_lab(hud, ctx);
    hud->hints.shows_sliders = hud->shows_rules && hud->rules_panel.is_editable;
    hud->hints.has_moved_slider = hud->rules_panel.was_edited;
    hints_update(&hud->hints, ctx, &hud->targets, dt);
}

/* The horn's cooldown, above the minimap. */
static void draw_horn(HudLayout *layout, const HudContext *ctx, Box minimap)
{
    Canvas *canvas = layout->canvas;
    const int ticks = ctx->own >= 0 ? ctx->scene->excavators[ctx->own].body.horn : 0;
    Placement place = {.box = box_at(minimap.high.x - 150, minimap.low.y - 34, 150, 28)};
    if (ticks == 0 || !hud_layout_place(layout, &place, (HudItem){.home = place.box})) {
        return;
    }
    const Box box = place.box;
    const float y = box_middle(box).y;
    canvas->opacity = ease_step(0, 5, (float)ticks);
    canvas_box(canvas, box, 9, THEME_GLASS);
    text_draw(canvas, (Vec2){box.low.x + 10, y}, (TextStyle){THEME_CREAM, 13, .is_bold = true},
              "Horn");
    theme_bar(canvas, (Box){{box.low.x + 54, y - 4}, {box.high.x - 10, y + 4}},
              1 - (float)ticks / HORN_CYCLE_TICKS, THEME_GOLD);
    canvas->opacity = 1;
}

/* They are placed before the play is marked, so they keep off each other but do not move. */
static void draw_panels(Hud *hud, const HudContext *ctx, KeyHelp help, float strip_seconds,
                        const InputState *input)
{
    HudLayout *layout = &hud->layout;
    Canvas *canvas = layout->canvas;
    int first = canvas->count;
    status_bar_draw(canvas, ctx, hud->glow);
    hud_layout_take_drawn(layout, first);
    if (ctx->is_on_touch) {
        touch_overlay_draw(layout, ctx, input, hud->shows_rules || is_own_lab(hud, ctx));
    } else {
        first = canvas->count;
        key_help_draw_strip(canvas, help, ctx, ctx->own < 0 ? 1 : ease_step(0, 1, strip_seconds));
        hud_layout_take_drawn(layout, first);
    }
    if (!ctx->session) {
        hud_layout_take(layout, replay_controls_box(canvas), LAYER_HUD);
    }
    if (hud->shows_rules) {
        rules_panel_draw(layout, &hud->rules_panel, ctx);
    }
    const Box minimap = minimap_draw(layout, ctx, &hud->targets);
    if (hud->shows_net_graph && ctx->session) {
        net_graph_draw(layout, ctx->session, hud->frame_time);
    }
    if (!ctx->is_on_touch) {
        draw_horn(layout, ctx, minimap);
    }
}

/* At most one shows at a time. False if none does. */
static bool draw_card(Hud *hud, const HudContext *ctx, KeyHelp help)
{
    Canvas *canvas = hud->layout.canvas;
    const Canvas before = *canvas;
    if (hud->shows_keys) {
        help.is_on_touch = false;
        key_help_draw_all(canvas, help, ctx);
    } else if (hud->shows_scores) {
        scoreboard_draw(canvas, ctx);
    } else if (hud->results_age > 0) {
        /* Waits 0.6 s, so that the last sheep is seen to go in. */
        canvas->opacity = ease_step(0.6F, 1, hud->results_age);
        text_draw_format(
            canvas, box_middle(scoreboard_draw_results(canvas, ctx, &hud->podium, 28)),
            (TextStyle){THEME_DIM, 14, .align = ALIGN_CENTRE}, "Next round in %.0f",
            fmax(ceil(round_stats_until_next_round(ctx->scene->game_state, ctx->tick)), 1));
        canvas->opacity = 1;
    }
    canvas->scale = before.scale; /* a card shrinks the units until it fits */
    canvas->size = before.size;
    hud_layout_take_drawn(&hud->layout, before.count);
    return canvas->count > before.count;
}

/* Whatever matters more is placed first. */
void hud_draw(Canvas *canvas, Hud *hud, const HudContext *ctx, const Preferences *preferences,
              const InputState *input)
{
    const KeyHelp help = {&preferences->bindings, input->is_on_pad, ctx->is_on_touch};
    HudLayout *layout = &hud->layout;
    if (hud->shows_rules && !hud->hides_senses &&
        !rules_overlay_draw(canvas, ctx, hud->chosen_sheep)) {
        hud->chosen_sheep = rules_overlay_choose(&ctx->scene->sheep_visuals, ctx->focus);
    }
    hud_layout_begin(layout, canvas);
    draw_panels(hud, ctx, help, preferences->shows_hints ? key_strip_seconds - hud->age : 0, input);
    const bool has_card = draw_card(hud, ctx, help);
    hud_layout_take_play(layout, ctx, &hud->targets.group);
    if (ctx->session) {
        net_graph_warn(layout, &hud->warning, ctx->session, ctx->now);
    }
    if (hud->message_seconds > 0) {
        const TextCard notice = {NULL, hud->message, 15, .home_y = 80, .may_cover = LAYER_HUD};
        canvas->opacity = ease_step(0, 0.5F, hud->message_seconds);
        text_card_draw(layout, &hud->notice, &notice, NULL);
        canvas->opacity = 1;
    }
    chat_box_draw(layout, &hud->chat, ctx);
    if (has_card) {
        return;
    }
    markers_draw_pins(layout, &hud->markers, ctx, &hud->targets);
    if (preferences->shows_hints) {
        hints_draw(layout, &hud->hints, help, ctx);
    }
    markers_draw_labels(layout, &hud->markers, ctx, &hud->targets);
}

void hud_draw_chat(Canvas *canvas, Hud *hud, const HudContext *ctx)
{
    hud_layout_begin(&hud->layout, canvas);
    chat_box_draw(&hud->layout, &hud->chat, ctx);
}
