#include "ui/theme.h"

#include "base/memory.h"

void theme_sheep(Canvas *canvas, Vec2 centre, float radius, Colour wool)
{
    const Colour skin = 0x4A4039FF;
    const Vec2 curls[] = {
        {-0.55F, -0.02F}, {-0.3F, -0.3F}, {0.12F, -0.32F}, {0.25F, 0.12F}, {-0.25F, 0.15F}};
    for (int side = -1; side <= 1; side += 2) {
        const float x = -0.1F + 0.3F * (float)side;
        canvas_line(canvas, icon_point(centre, radius, x, 0.3F),
                    icon_point(centre, radius, x, 0.82F), 0.17F * radius, 0x8A7B6CFF);
    }
    for (int i = 0; i < COUNT_OF(curls); i++) {
        canvas_disc(canvas, vec2_mul_add(centre, radius, curls[i]), 0.4F * radius, wool);
    }
    canvas_oval(canvas, icon_point(centre, radius, 0.58F, -0.3F),
                (Vec2){0.44F * radius, 0.11F * radius}, skin);
    canvas_oval(canvas, icon_point(centre, radius, 0.58F, -0.12F),
                (Vec2){0.27F * radius, 0.35F * radius}, skin);
    canvas_oval(canvas, icon_point(centre, radius, 0.58F, -0.46F),
                (Vec2){0.24F * radius, 0.16F * radius}, wool);
    for (int side = -1; side <= 1; side += 2) {
        canvas_disc(canvas, icon_point(centre, radius, 0.58F + 0.11F * (float)side, -0.16F),
                    0.05F * radius, THEME_CREAM);
    }
}

void theme_triangle(Canvas *canvas, Vec2 centre, Vec2 ahead, float breadth, Colour colour)
{
    const Vec2 tail = vec2_mul_add(centre, -0.6F, ahead);
    const Vec2 corners[] = {vec2_add(centre, ahead), vec2_mul_add(tail, breadth, vec2_left(ahead)),
                            vec2_mul_add(tail, -breadth, vec2_left(ahead))};
    canvas_polygon(canvas, corners, COUNT_OF(corners), colour);
}

void theme_arrowhead(Canvas *canvas, Vec2 centre, float radius, Vec2 direction, Colour colour)
{
    theme_triangle(canvas, centre, vec2_scale(direction, radius * 0.75F), 1.2F, colour);
}

static TextStyle key_style(float height)
{
    return (TextStyle){THEME_INK, 0.54F * height, ALIGN_CENTRE, .is_bold = true};
}

static float key_width(const Canvas *canvas, float height, const char *label)
{
    return max_float(text_draw_width(canvas, key_style(height), label) + 0.4F * height, height);
}

float theme_key(Canvas *canvas, Vec2 left, float height, const char *label)
{
    const float width = key_width(canvas, height, label);
    Box cap = box_at(left.x, left.y - height / 2, width, height);
    canvas_box(canvas, cap, 0.22F * height, 0xB5AA8CFF);
    cap.high.y -= 0.12F * height;
    canvas_box(canvas, cap, 0.22F * height, THEME_CREAM);
    text_draw(canvas, box_middle(cap), key_style(height), label);
    return width;
}

void theme_key_at(Canvas *canvas, Vec2 centre, float height, const char *label)
{
    theme_key(canvas, (Vec2){centre.x - key_width(canvas, height, label) / 2, centre.y}, height,
              label);
}

void theme_bar(Canvas *canvas, Box box, float fraction, Colour colour)
{
    canvas_box(canvas, box, THEME_ROUNDING, 0xFFFFFF38);
    box.high.x = box.low.x + (box.high.x - box.low.x) * clamp_float(fraction, 0, 1);
    canvas_box(canvas, box, THEME_ROUNDING, colour);
}

void theme_spinner(Canvas *canvas, Vec2 centre, float radius, double seconds)
{
    const int dots = 8;
    for (int i = 0; i < dots; i++) {
        const float fraction = (float)i / (float)dots;
        const float age = (float)fmod(seconds + 1 - fraction, 1);
        canvas_disc(canvas, vec2_mul_add(centre, radius, vec2_from_angle(2 * PI * fraction)),
                    0.22F * radius, colour_fade(THEME_GOLD, 1 - 0.85F * age));
    }
}

Box theme_card(Canvas *canvas, float width, float height)
{
    canvas_fit(canvas, (Vec2){width + 8, height + 8});
    const Box card =
        box_at((canvas->size.x - width) / 2, (canvas->size.y - height) / 2, width, height);
    canvas_box(canvas, card, 1.5F * THEME_ROUNDING, THEME_CARD);
    return card;
}
