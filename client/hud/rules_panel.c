#include "hud/rules_panel.h"

#include <stdio.h>

#include "base/memory.h"
#include "ui/theme.h"

/* After the noise, each rule has a slider for its weight and then one for its radius. */
enum { NOISE, ALIGNMENT_RADIUS = 4, SLIDERS = 1 + 2 * RULE_COUNT, SAVE = SLIDERS };

static const struct {
    const char *title, *section;
    Colour colour;
} rule_table[RULE_COUNT] = {
    {"Cohesion", "cohesion", 0xFFE14DFF},
    {"Alignment", "alignment", 0x6FD3FFFF},
    {"Separation", "separation", 0xFF7AC8FF},
    {"Fear", "fear", 0xFF6A3DFF},
    {"Goal", "goal", 0xFFFFFFFF},
    {"Avoid", "avoid", 0xB79CFFFF},
};

static const float full_width = 420;
static const Vec2 compact_size = {280, 104};
static const float target = 52;       /* 44 CSS pixels on a phone */
static const float key_step = 0.025F; /* of a slider's length */

Colour rules_panel_colour(int rule)
{
    return rule_table[rule].colour;
}

static int rule_of(int slider)
{
    return (slider - 1) / 2;
}

static bool is_radius(int slider)
{
    return slider != NOISE && slider % 2 == 0;
}

static Box part(const RulesPanel *panel, float left, float top, float width, float height)
{
    const float unit = panel->unit;
    return box_at(panel->box.low.x + left * unit, panel->box.low.y + top * unit, width * unit,
                  height * unit);
}

/* Of a rule's row in the full panel, under the noise if there is any. */
static float row_top(const RulesPanel *panel, int rule)
{
    return 30 + 26 * (float)rule + (panel->has_noise ? 30.0F : 0);
}

static Box slider_box(const RulesPanel *panel, int slider)
{
    if (panel->is_compact) {
        return part(panel, 20, target, 176, target);
    }
    return slider == NOISE ? part(panel, 118, 8, 238, 26)
                           : part(panel, is_radius(slider) ? 268 : 118,
                                  row_top(panel, rule_of(slider)), 88, 26);
}

static Box save_box(const RulesPanel *panel)
{
    return panel->is_compact ? part(panel, 216, target, 64, target)
                             : part(panel, 264, row_top(panel, RULE_COUNT) + 6, 144, 26);
}

/* In the compact panel: to the previous slider, or the next. */
static Box arrow_box(const RulesPanel *panel, int step)
{
    return part(panel, step < 0 ? 0 : compact_size.x - target, 0, target, target);
}

/* Of the three social rules, the Vicsek model reads only the radius of alignment. */
static bool is_listed(const RulesPanel *panel, int slider)
{
    const bool is_ignored = rule_of(slider) < RULE_FEAR && slider != ALIGNMENT_RADIUS;
    return slider == NOISE ? panel->has_noise : !(panel->is_vicsek && is_ignored);
}

static bool is_shown(const RulesPanel *panel, int slider)
{
    return panel->is_compact ? slider == min_int(panel->chosen, SLIDERS - 1)
                             : is_listed(panel, slider);
}

static float value_of(const RulesPanel *panel, const RuleRanges *rules, int slider)
{
    if (slider == panel->chosen && panel->fresh_frames > 0) {
        return panel->value;
    }
    return slider == NOISE ? rules->noise
                           : (is_radius(slider) ? rules->radii : rules->weights)[rule_of(slider)];
}

/* A rule's value goes by the square of the position, for fine control near 0. */
static float fraction_of(const RulesPanel *panel, const RuleRanges *rules, int slider)
{
    const float fraction =
        clamp_float(value_of(panel, rules, slider) / panel->limits[slider], 0, 1);
    return slider == NOISE ? fraction : sqrtf(fraction);
}

static void choose(RulesPanel *panel, int slider)
{
    panel->fresh_frames = slider == panel->chosen ? panel->fresh_frames : 0;
    panel->chosen = slider;
}

/* Goes round the first `count`, which may include SAVE. */
static void choose_next(RulesPanel *panel, int step, int count)
{
    do {
        choose(panel, (panel->chosen + count + step) % count);
    } while (!is_listed(panel, panel->chosen));
}

void rules_panel_take_keys(RulesPanel *panel, InputState *input)
{
    static const Button keys[][2] = {{KEY_UP, PAD_DPAD_UP},
                                     {KEY_DOWN, PAD_DPAD_DOWN},
                                     {KEY_LEFT, PAD_DPAD_LEFT},
                                     {KEY_RIGHT, PAD_DPAD_RIGHT},
                                     {KEY_ENTER, PAD_A}};
    for (int i = 0; i < COUNT_OF(keys) - (panel->chosen != SAVE); i++) {
        input->held[keys[i][0]] = input->held[keys[i][1]] = false;
        if (input->stroke == keys[i][0] || input->stroke == keys[i][1]) {
            panel->key = keys[i][0];
            input->stroke = BUTTON_NONE;
        }
    }
}

static void press(RulesPanel *panel, Vec2 cursor)
{
    for (int slider = 0; slider < SLIDERS; slider++) {
        const Box box = slider_box(panel, slider);
        if (panel->is_editable && is_shown(panel, slider) &&
            box_contains((Box){{box.low.x - 12, box.low.y}, {box.high.x + 12, box.high.y}},
                         cursor)) {
            choose(panel, slider);
            panel->is_dragged = true;
        }
    }
    for (int step = -1; panel->is_compact && step <= 1; step += 2) {
        if (box_contains(arrow_box(panel, step), cursor)) {
            choose_next(panel, step, SLIDERS);
        }
    }
    panel->is_save_held = panel->is_editable && box_contains(save_box(panel), cursor);
}

RulesEdit rules_panel_input(RulesPanel *panel, const Canvas *canvas, const RuleRanges *rules,
                            const InputState *input)
{
    const Vec2 cursor = canvas_from_pixel(canvas, input->cursor);
    const Button key = panel->key;
    panel->key = BUTTON_NONE;
    panel->fresh_frames = max_int(panel->fresh_frames - 1, 0);
    panel->limits[NOISE] = 360;
    for (int slider = 0; slider < SLIDERS; slider++) {
        if (panel->limits[slider] == 0) {
            panel->limits[slider] =
                clamp_float(4 * value_of(panel, rules, slider), is_radius(slider) ? 20 : 2, 1e4F);
        }
    }
    panel->is_dragged &= input->held[MOUSE_LEFT];
    if (input_state_pressed(input, MOUSE_LEFT)) {
        press(panel, cursor);
    } else if ((key == KEY_UP || key == KEY_DOWN) && !panel->is_dragged) {
        choose_next(panel, key == KEY_UP ? -1 : 1, SAVE + 1);
    }
    const bool is_clicked =
        input->is_released && panel->is_save_held && box_contains(save_box(panel), cursor);
    RulesEdit edit = {panel->is_dragged || (input->has_cursor && box_contains(panel->box, cursor)),
                      .saves = is_clicked || (key == KEY_ENTER && !input->is_repeat)};
    panel->is_save_held &= input->held[MOUSE_LEFT];

    const int slider = panel->chosen;
    if (slider == SAVE || !(panel->is_dragged || key == KEY_LEFT || key == KEY_RIGHT)) {
        return edit;
    }
    const Box box = slider_box(panel, slider);
    const float step = key == KEY_LEFT ? -key_step : key_step;
    const float fraction =
        clamp_float(panel->is_dragged ? (cursor.x - box.low.x) / (box.high.x - box.low.x)
                                      : fraction_of(panel, rules, slider) + step,
                    0, 1);
    const float value = panel->limits[slider] * fraction * (slider == NOISE ? 1 : fraction);
    if (value != value_of(panel, rules, slider) && slider == NOISE) {
        snprintf(edit.assignment, sizeof edit.assignment, "motion.noise=%.0f", (double)value);
    } else if (value != value_of(panel, rules, slider)) {
        snprintf(edit.assignment, sizeof edit.assignment, "%s.%s=%.3g",
                 rule_table[rule_of(slider)].section, is_radius(slider) ? "radius" : "weight",
                 (double)value);
    }
    panel->value = value;
    panel->fresh_frames = 60;
    panel->was_edited = true;
    return edit;
}

static void draw_slider(Canvas *canvas, const RulesPanel *panel, const RuleRanges *rules,
                        int slider)
{
    const Box box = slider_box(panel, slider);
    const float y = box_middle(box).y;
    const float value = value_of(panel, rules, slider);
    const Colour colour = panel->is_editable && slider == panel->chosen ? THEME_GOLD : THEME_CREAM;
    if (panel->is_editable && panel->limits[slider] > 0) {
        const float fraction = fraction_of(panel, rules, slider);
        theme_bar(canvas, (Box){{box.low.x, y - 3}, {box.high.x, y + 3}}, fraction,
                  slider == NOISE ? THEME_DIM : rule_table[rule_of(slider)].colour);
        canvas_disc(canvas, (Vec2){vec2_lerp(box.low, box.high, fraction).x, y},
                    panel->is_compact ? 13.0F : 7.0F, colour);
    }
    const Vec2 at = panel->is_compact ? box_middle(part(panel, 0, 26, compact_size.x, 24))
                                      : (Vec2){box.high.x + 52, y};
    const TextStyle style = {colour, 12, panel->is_compact ? ALIGN_CENTRE : ALIGN_RIGHT,
                             .is_bold = true};
    if (slider == NOISE) {
        text_draw_format(canvas, at, style, panel->is_compact ? "%.0f°, order %.2f" : "%.0f°",
                         (double)value, (double)panel->order);
    } else {
        text_draw_format(canvas, at, style,
                         value < 0.1F  ? "%.3f"
                         : value < 100 ? "%.3g"
                                       : "%.0f",
                         (double)value);
    }
}

/* The length of the mean of the sheep's directions. */
static float measure_order(const SheepVisuals *flock)
{
    Vec2 sum = {0, 0};
    float count = 0;
    for (const SheepVisual *sheep = flock->visuals; sheep < flock->visuals + flock->count;
         sheep++) {
        if (sheep->phase == SHEEP_PHASE_TRACKED) {
            sum = vec2_add(sum, vec2_unit(sheep->velocity));
            count++;
        }
    }
    return vec2_length(sum) / max_float(count, 1);
}

static void draw_compact_labels(Canvas *canvas, const RulesPanel *panel)
{
    const int slider = min_int(panel->chosen, SLIDERS - 1);
    const int rule = rule_of(slider);
    const TextStyle style = {slider == NOISE ? THEME_CREAM : rule_table[rule].colour, 14,
                             ALIGN_CENTRE, 190 * panel->unit, .is_bold = true};
    char title[32] = "Noise";
    if (slider != NOISE) {
        snprintf(title, sizeof title, "%s %s", rule_table[rule].title,
                 is_radius(slider) ? "radius, m" : "weight");
    }
    text_draw_fitted(canvas, box_middle(part(panel, 0, 6, compact_size.x, 24)), style, title, 10);
    for (int step = -1; step <= 1; step += 2) {
        theme_arrowhead(canvas, box_middle(arrow_box(panel, step)), 14, (Vec2){(float)step, 0},
                        THEME_CREAM);
    }
}

static void draw_labels(Canvas *canvas, const RulesPanel *panel, const RuleRanges *rules)
{
    const float left = panel->box.low.x + 14;
    const TextStyle heading = {THEME_DIM, 12, ALIGN_RIGHT, .is_bold = true};
    const TextStyle title = {THEME_CREAM, 14, .align = ALIGN_LEFT};
    text_draw(canvas, part(panel, 30, 21, 0, 0).low, title, panel->has_noise ? "Noise" : "");
    text_draw(canvas, part(panel, 258, row_top(panel, 0) - 12, 0, 0).low, heading, "WEIGHT");
    text_draw(canvas, part(panel, 408, row_top(panel, 0) - 12, 0, 0).low, heading, "RADIUS, M");
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        const float y = box_middle(slider_box(panel, 1 + 2 * rule)).y;
        canvas_disc(canvas, (Vec2){left + 5, y}, 5, rule_table[rule].colour);
        text_draw(canvas, (Vec2){left + 16, y}, title, rule_table[rule].title);
    }
    text_draw_format(canvas, (Vec2){left, box_middle(save_box(panel)).y},
                     (TextStyle){THEME_DIM, 12, .align = ALIGN_LEFT},
                     "View %.0f°. Click to choose a sheep", (double)rules->view);
}

void rules_panel_draw(HudLayout *layout, RulesPanel *panel, const HudContext *ctx)
{
    Canvas *canvas = layout->canvas;
    const RuleRanges *rules = &ctx->scene->game_state->rules;
    panel->has_noise = rules->has_noise;
    if (!is_listed(panel, panel->chosen)) {
        choose_next(panel, 1, SLIDERS);
    }
    panel->order += (measure_order(&ctx->scene->sheep_visuals) - panel->order) / 10;
    panel->is_compact =
        panel->is_vicsek || ctx->is_on_touch || canvas->size.x < 440 || canvas->size.y < 380;
    /* The compact panel has no room to grow with the text. */
    panel->unit = panel->is_compact ? 1 / max_float(canvas->zoom, 1) : 1;
    const Vec2 size = vec2_scale(compact_size, panel->unit);
    Placement place = {
        .box = panel->is_compact
                   ? box_at(canvas->size.x - size.x - 6, 6, size.x, size.y)
                   : box_at(THEME_MARGIN, 84, full_width, row_top(panel, RULE_COUNT) + 40)};
    hud_layout_place(layout, &place, (HudItem){place.box, .may_cover = LAYER_HUD});
    panel->box = place.box;
    canvas_box(canvas, panel->box, THEME_ROUNDING, THEME_GLASS);
    if (panel->is_compact) {
        draw_compact_labels(canvas, panel);
    } else {
        draw_labels(canvas, panel, rules);
    }
    for (int slider = 0; slider < SLIDERS; slider++) {
        if (is_shown(panel, slider) && (rules->has_weights || is_radius(slider))) {
            draw_slider(canvas, panel, rules, slider);
        }
    }
    if (panel->is_editable) {
        const Box save = box_grow(save_box(panel), panel->is_compact ? -4 : 0);
        const bool is_chosen = panel->chosen == SAVE;
        canvas_box(canvas, save, 8, is_chosen ? THEME_GOLD : THEME_BUTTON);
        text_draw(
            canvas, box_middle(save),
            (TextStyle){is_chosen ? THEME_INK : THEME_CREAM, 13, ALIGN_CENTRE, .is_bold = true},
            panel->is_compact ? "Save" : "Save as scenario");
    }
}
