#include "hud/icons.h"

#include "base/memory.h"
#include "scene/palette.h"

Colour icons_accent(Tribe tribe)
{
    return tribe == TRIBE_NONE ? THEME_GOLD : palette_tribe(tribe);
}

static Box icon_box(Vec2 centre, float radius, Box box)
{
    return (Box){vec2_mul_add(centre, radius, box.low), vec2_mul_add(centre, radius, box.high)};
}

void icons_excavator(Canvas *canvas, Vec2 centre, float radius, Colour paint)
{
    const struct {
        Box box;
        Colour colour;
    } parts[] = {
        {{{-0.95F, 0.42F}, {0.3F, 0.8F}}, 0x9A9A94FF},
        {{{-0.95F, -0.05F}, {0.15F, 0.36F}}, paint},
        {{{-0.55F, -0.55F}, {0.1F, 0.2F}}, paint},
        {{{-0.38F, -0.42F}, {-0.02F, -0.06F}}, 0xD8F0F8FF},
        {{{0.62F, 0.28F}, {1, 0.66F}}, 0x9A9A94FF},
    };
    const Vec2 elbow = icon_point(centre, radius, 0.55F, -0.6F);
    canvas_line(canvas, icon_point(centre, radius, 0.05F, 0.15F), elbow, 0.2F * radius, paint);
    canvas_line(canvas, elbow, icon_point(centre, radius, 0.88F, 0.35F), 0.16F * radius, paint);
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const Box box = icon_box(centre, radius, parts[i].box);
        canvas_box(canvas, box, (i == 0 ? 0.2F : 0.08F) * radius, parts[i].colour);
    }
}

void icons_house(Canvas *canvas, Vec2 centre, float radius, Tribe tribe)
{
    const Vec2 gable[] = {icon_point(centre, radius, -0.95F, -0.05F),
                          icon_point(centre, radius, 0, -0.9F),
                          icon_point(centre, radius, 0.95F, -0.05F)};
    canvas_rect(canvas, icon_box(centre, radius, (Box){{-0.62F, -0.1F}, {0.62F, 0.72F}}),
                THEME_CREAM);
    canvas_rect(canvas, icon_box(centre, radius, (Box){{-0.2F, 0.16F}, {0.2F, 0.72F}}), THEME_INK);
    canvas_polygon(canvas, gable, COUNT_OF(gable), icons_accent(tribe));
}

void icons_dart(Canvas *canvas, Vec2 centre, float radius, Vec2 direction, Colour colour)
{
    theme_triangle(canvas, centre, vec2_scale(direction, radius), 0.66F, colour);
}

void icons_team(Canvas *canvas, Vec2 centre, float radius, Tribe tribe, Colour colour)
{
    if (tribe == TRIBE_RED) {
        theme_triangle(canvas, icon_point(centre, radius, 0, 0.15F), (Vec2){0, -1.2F * radius},
                       0.92F, colour);
    } else if (tribe == TRIBE_BLUE) {
        canvas_box(canvas, box_around(centre, 0.9F * radius), 1, colour);
    } else {
        canvas_disc(canvas, centre, radius, colour);
    }
}

void icons_medal(Canvas *canvas, Vec2 centre, float radius, Medal medal)
{
    static const Colour metals[] = {THEME_GOLD, 0xD5DCE4FF, 0xD08A4EFF, THEME_WELL};
    canvas_disc(canvas, centre, radius,
                colour_mix(metals[medal], 0x30180000 | (metals[medal] & 0xFF), 0.35F));
    canvas_disc(canvas, centre, 0.8F * radius, metals[medal]);
    if (medal != MEDAL_NONE) {
        text_draw_format(canvas, centre,
                         (TextStyle){THEME_INK, radius, ALIGN_CENTRE, .is_bold = true}, "%d",
                         medal + 1);
    }
}
