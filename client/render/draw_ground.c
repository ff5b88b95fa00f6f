/* The grass is the colour that the frame is cleared to, with patches of flat facets on about half
 * of it: a software renderer clears a pixel for a fraction of what it pays to paint one. Tufts and
 * flowers give it detail close up. */
#include <stb_perlin.h>

#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/ease.h"

enum { SALT_CORNER = 20, SALT_FACET, SALT_TUFT, FURROWS = 7 };

static const Colour grass = 0x7FBA4BFF;
static const float facet_size = 3.6F;
static const float facet_reach = 62;
static const float least_patch = 0.2F;
static const float tuft_cell = 2.1F;

/* From above the land is dark, so that every tribe stands out from it by lightness alone. */
static Colour land_colour(const Lens *lens, Colour colour)
{
    return lens->is_overhead ? colour_mix(colour, 0x14423AFF, 0.75F) : colour;
}

Colour draw_grass_colour(const Lens *lens)
{
    return land_colour(lens, grass);
}

static Vec2 corner(int column, int row, float size)
{
    Random dice = scenery_dice(column, row, SALT_CORNER);
    const Vec2 exact = {(float)column * size, (float)row * size};
    return vec2_lerp(exact, scenery_scatter(column, row, size, &dice), 0.7F);
}

/* From about -1 where the grass is dry, to 1 where it is lush. */
static float lushness_at(Vec2 at, float scale)
{
    return stb_perlin_noise3(at.x / scale, at.y / scale, 0.5F, 0, 0, 0);
}

static void draw_facet(const Draw *draw, const Vec2 corners[3], float strength, Random *dice)
{
    const Vec2 middle =
        vec2_scale(vec2_add(vec2_add(corners[0], corners[1]), corners[2]), 1.0F / 3);
    const float lushness =
        lushness_at(middle, 4 * facet_size) + random_between(dice, -0.07F, 0.07F);
    if (fabsf(lushness) > least_patch) {
        const Colour colour = colour_mix(grass, lushness > 0 ? 0x58A548FF : 0xAECD58FF,
                                         (fabsf(lushness) - least_patch * 0.6F) * 1.7F * strength);
        paint_triangle(draw->paint, paint_at(corners[0], colour), paint_at(corners[1], colour),
                       paint_at(corners[2], colour));
    }
}

static void draw_facets(const Draw *draw)
{
    const float size = facet_size;
    const float reach = facet_reach * draw->detail + draw->lens->eye.z;
    const Lens *lens = draw->lens;
    const Cells cells = scenery_cells(box_around(lens->centre, reach + size), size);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            const Vec2 middle = {((float)column + 0.85F) * size, ((float)row + 0.85F) * size};
            const float distance = vec2_distance(middle, lens->centre);
            const float strength = ease_step(reach, reach / 2, distance);
            if (strength < 0.1F || !lens_sees(lens, lens_point(middle, 0), 1.3F * size)) {
                continue;
            }
            Vec2 round[6] = {corner(column, row, size), corner(column + 1, row, size),
                             corner(column + 1, row + 1, size), corner(column, row + 1, size)};
            round[4] = round[0];
            round[5] = round[1];
            Random dice = scenery_dice(column, row, SALT_FACET);
            const int cut = random_below(&dice, 2);
            draw_facet(draw, round + cut, strength, &dice);
            draw_facet(draw, round + cut + 2, strength, &dice);
        }
    }
}

static void paint_box(Paint *paint, Box box, Colour colour)
{
    paint_quad(paint, paint_at(box.low, colour), paint_at((Vec2){box.high.x, box.low.y}, colour),
               paint_at(box.high, colour), paint_at((Vec2){box.low.x, box.high.y}, colour));
}

/* From above the field is mown in squares of 10 m, or 100 m or 1 km when those would be too small.
 */
static void draw_chequer(const Draw *draw)
{
    const Lens *lens = draw->lens;
    const float size = powf(10, max_float(ceilf(log10f(lens->reach / 28)), 1));
    const Colour colour = colour_mix(draw_grass_colour(lens), grass, 0.06F);
    const Cells cells = scenery_cells(box_around(lens->centre, lens->reach), size);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left + ((cells.left + row) & 1); column <= cells.right;
             column += 2) {
            const Vec2 low = {(float)column * size, (float)row * size};
            paint_box(draw->paint, (Box){low, {low.x + size, low.y + size}}, colour);
        }
    }
}

static void draw_surround(const Draw *draw)
{
    const Colour colour = land_colour(draw->lens, 0x3A7038FF);
    const Box field = map_field(draw->scene->map);
    const Box all = box_union(field, box_around(draw->lens->centre, draw->lens->reach));
    paint_box(draw->paint, (Box){all.low, {all.high.x, field.low.y}}, colour);
    paint_box(draw->paint, (Box){{all.low.x, field.high.y}, all.high}, colour);
    paint_box(draw->paint, (Box){{all.low.x, field.low.y}, {field.low.x, field.high.y}}, colour);
    paint_box(draw->paint, (Box){{field.high.x, field.low.y}, {all.high.x, field.high.y}}, colour);
}

/* A crop is stripes of two colours, or one between them when they would be too fine to see. */
static void draw_plot(void *context, const Plot *plot)
{
    static const Colour colours[][2] = {
        [CROP_PASTURE] = {0x97C653FF, 0x8CC050FF},
        [CROP_WHEAT] = {0xEBCF6BFF, 0xDDBB58FF},
        [CROP_GREENS] = {0x5FA848FF, 0x9A7F4EFF},
        [CROP_WOOD] = {0x599F49FF, 0x599F49FF},
    };
    const Draw *draw = context;
    const Box bed = box_grow(plot->box, -2);
    const Vec2 middle = vec2_lerp(bed.low, bed.high, 0.5F);
    if (!lens_sees(draw->lens, lens_point(middle, 0), vec2_distance(middle, bed.low))) {
        return;
    }
    const Colour *pair = colours[plot->crop];
    const float contrast = ease_step(4, 6, draw_prominence(draw, middle)) / 2;
    const int stripes = contrast > 0 && pair[0] != pair[1] ? 2 * FURROWS + 1 : 1;
    const float width = (bed.high.y - bed.low.y) / (float)stripes;
    for (int i = 0; i < stripes; i++) {
        const float y = bed.low.y + ((float)i + 0.5F) * width;
        const Colour colour = colour_mix(pair[0], pair[1], 0.5F + (i % 2 ? contrast : -contrast));
        paint_stroke(draw->paint, (Vec2){bed.low.x, y}, (Vec2){bed.high.x, y}, width,
                     land_colour(draw->lens, colour));
    }
}

void draw_ground(const Draw *draw)
{
    const Lens *lens = draw->lens;
    if (lens->is_overhead) {
        draw_chequer(draw);
        draw_surround(draw);
    } else {
        draw_facets(draw);
    }
    if (lens->reach < DRAW_WIDEST_COUNTRY) {
        Draw context = *draw;
        country_visit_plots(draw->scene->map, box_around(lens->centre, lens->reach), draw_plot,
                            &context);
    }
}

static bool is_grassy(const Scene *scene, Vec2 at)
{
    const Box field = map_field(scene->map);
    return box_contains(field, at) ? walls_have_room(scene->news->walls, at, 0.9F, NO_TRIBES)
                                   : box_contains(box_grow(field, COUNTRY_VERGE), at);
}

void draw_grass(const Draw *draw)
{
    const Colour petals[] = {0xFFFFFF00, 0xFFE04A00, 0xFFFFFF00, 0xF9A8D400};
    const Lens *lens = draw->lens;
    const float reach = 40 * draw->detail;
    const Cells cells = scenery_cells(box_around(lens->centre, reach), tuft_cell);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            Random dice = scenery_dice(column, row, SALT_TUFT);
            const Vec2 at = scenery_scatter(column, row, tuft_cell, &dice);
            const float luck = random_unit(&dice);
            const float size = random_between(&dice, 0.8F, 1.4F) *
                               ease_step(reach, reach * 0.7F, vec2_distance(at, lens->centre));
            if (luck > 0.7F || size < 0.2F || !lens_sees(lens, lens_point(at, 0), 0.6F) ||
                !is_grassy(draw->scene, at)) {
                continue;
            }
            const mat4s place = solids_place(at, luck * 100, glms_vec3_broadcast(size));
            if (luck < 0.14F) {
                solids_add(draw->solids, PIECE_FLOWER, place,
                           petals[random_below(&dice, COUNT_OF(petals))]);
            } else {
                solids_add(draw->solids, PIECE_TUFT, place,
                           colour_mix(0x6DB84A00, 0xC2E86C00, luck));
            }
        }
    }
}
