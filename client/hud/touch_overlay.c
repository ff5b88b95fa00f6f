#include "hud/touch_overlay.h"

#include "input/touch.h"
#include "ui/theme.h"

static void draw_stick(Canvas *canvas, const InputState *input)
{
    const Vec2 centre = input->touch_stick;
    const Vec2 tilt = {input->sticks.left.x, -input->sticks.left.y};
    const float reach = 0.6F * TOUCH_STICK_RADIUS / max_float(vec2_length(tilt), 1);
    canvas_disc(canvas, centre, TOUCH_STICK_RADIUS, colour_fade(THEME_GLASS, 0.6F));
    for (int i = 0; i < 4; i++) {
        const Vec2 direction = vec2_from_angle(PI / 2 * (float)i);
        theme_arrowhead(canvas, vec2_mul_add(centre, 0.76F * TOUCH_STICK_RADIUS, direction), 9,
                        direction, THEME_DIM);
    }
    canvas_disc(canvas, vec2_mul_add(centre, reach, tilt), 27, colour_fade(THEME_CREAM, 0.9F));
}

static void draw_button(Canvas *canvas, TouchButton button, bool is_held)
{
    const bool is_arrow = button.button == TOUCH_SWING_LEFT || button.button == TOUCH_SWING_RIGHT;
    const TextStyle style = {is_held ? THEME_INK : THEME_CREAM,
                             (is_arrow ? 1 : 0.5F) * button.radius, ALIGN_CENTRE,
                             1.8F * button.radius, .is_bold = true};
    canvas_disc(canvas, button.centre, button.radius, is_held ? THEME_GOLD : THEME_GLASS);
    text_draw_fitted(canvas, button.centre, style, button.label, 9);
}

void touch_overlay_draw(HudLayout *layout, const HudContext *ctx, const InputState *input,
                        bool offers_rules)
{
    Canvas *canvas = layout->canvas;
    const float scale = canvas->scale;
    const bool drives = ctx->own >= 0;
    const bool horn_is_ready = !drives || ctx->scene->excavators[ctx->own].body.horn == 0;
    const Vec2 size = vec2_scale(canvas->pixels, 1 / input->touch_scale);
    for (int i = -1; i < TOUCH_BUTTONS; i++) {
        TouchButton button = touch_button(max_int(i, 0), size);
        const bool is_horn = button.button == TOUCH_HORN;
        const bool is_bucket = button.button >= TOUCH_RAISE && button.button <= TOUCH_SWING_RIGHT;
        if ((is_bucket && !drives) || (button.button == TOUCH_RULES && !offers_rules) ||
            (button.button == TOUCH_RECENTRE && !ctx->is_camera_moved)) {
            continue;
        }
        const int first = canvas->count;
        button.label = is_horn && !drives ? "Next" : button.label;
        canvas->opacity = is_horn && !horn_is_ready ? 0.5F : 1;
        canvas->scale = input->touch_scale;
        if (i < 0) {
            draw_stick(canvas, input);
        } else {
            draw_button(canvas, button, input->held[button.button]);
        }
        canvas->scale = scale;
        hud_layout_take_drawn(layout, first);
    }
    canvas->opacity = 1;
}
