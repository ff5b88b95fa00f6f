/* The ground. Grass is the clear colour, with flat facets over about half of it, because a software
 * renderer clears a pixel far faster than it fills one. Tufts and flowers add detail close up. */
#include <stb_perlin.h>

#include "base/memory.h"
#include "render/draw.h"
#include "scene/backdrop.h"
#include "scene/ease.h"

enum { SALT_CORNER = 20, SALT_FACET, SALT_TUFT, FURROWS = 7 };

static const Colour grass = 0x7FBA4BFF;
static const float facet_size = 3.6F;
static const float facet_reach = 62;
static const float min_patch = 0.2F;
static const float tuft_cell = 2.1F;

/* From above the land is dark, so that every tribe stands out from it by lightness alone. */
static Colour land_colour(const Camera *camera, Colour colour)
{
    return camera->is_overhead ? colour_mix(colour, 0x14423AFF, 0.75F) : colour;
}

Colour draw_grass_colour(const Camera *camera)
{
    return land_colour(camera, grass);
}

static Vec2 corner(int column, int row, float size)
{
    Random rng = props_cell_rng(column, row, SALT_CORNER);
    const Vec2 exact = {(float)column * size, (float)row * size};
    return vec2_lerp(exact, props_scatter(column, row, size, &rng), 0.7F);
}

/* From about -1 where the grass is dry, to 1 where it is lush. */
static float lushness_at(Vec2 at, float scale)
{
    return stb_perlin_noise3(at.x / scale, at.y / scale, 0.5F, 0, 0, 0);
}

static void draw_facet(const DrawContext *draw, const Vec2 corners[3], float strength, Random *rng)
{
    const Vec2 middle =
        vec2_scale(vec2_add(vec2_add(corners[0], corners[1]), corners[2]), 1.0F / 3);
    const float lushness = lushness_at(middle, 4 * facet_size) + random_between(rng, -0.07F, 0.07F);
    if (fabsf(lushness) > min_patch) {
        const Colour colour = colour_mix(grass, lushness > 0 ? 0x58A548FF : 0xAECD58FF,
                                         (fabsf(lushness) - min_patch * 0.6F) * 1.7F * strength);
        triangle_batch_fan(draw->triangles, corners, 3, colour);
    }
}

static void draw_facets(const DrawContext *draw)
{
    const float size = facet_size;
    const float reach = facet_reach * draw->detail + draw->camera->eye.z;
    const Camera *camera = draw->camera;
    const Cells cells = props_cells(box_around(camera->centre, reach + size), size);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            const Vec2 middle = {((float)column + 0.85F) * size, ((float)row + 0.85F) * size};
            const float distance = vec2_distance(middle, camera->centre);
            const float strength = ease_step(reach, reach / 2, distance);
            if (strength < 0.1F || !draw_sees(draw, middle, 0, 1.3F * size)) {
                continue;
            }
            Vec2 round[6] = {corner(column, row, size), corner(column + 1, row, size),
                             corner(column + 1, row + 1, size), corner(column, row + 1, size)};
            round[4] = round[0];
            round[5] = round[1];
            Random rng = props_cell_rng(column, row, SALT_FACET);
            const int cut = random_below(&rng, 2);
            draw_facet(draw, round + cut, strength, &rng);
            draw_facet(draw, round + cut + 2, strength, &rng);
        }
    }
}

static void draw_box(const DrawContext *draw, Box box, Colour colour)
{
    const Vec2 corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    triangle_batch_fan(draw->triangles, corners, 4, colour);
}

/* The overhead grid: squares of 10 m, or of 100 m or 1 km when zoomed out. */
static void draw_chequer(const DrawContext *draw)
{
    const Camera *camera = draw->camera;
    const float size = powf(10, max_float(ceilf(log10f(camera->reach / 28)), 1));
    const Colour colour = colour_mix(draw_grass_colour(camera), grass, 0.06F);
    const Cells cells = props_cells(box_around(camera->centre, camera->reach), size);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left + ((cells.left + row) & 1); column <= cells.right;
             column += 2) {
            const Vec2 low = {(float)column * size, (float)row * size};
            draw_box(draw, (Box){low, {low.x + size, low.y + size}}, colour);
        }
    }
}

static void draw_surround(const DrawContext *draw)
{
    const Colour colour = land_colour(draw->camera, 0x3A7038FF);
    const Box field = map_field(draw->scene->map);
    const Box all = box_union(field, box_around(draw->camera->centre, draw->camera->reach));
    draw_box(draw, (Box){all.low, {all.high.x, field.low.y}}, colour);
    draw_box(draw, (Box){{all.low.x, field.high.y}, all.high}, colour);
    draw_box(draw, (Box){{all.low.x, field.low.y}, {field.low.x, field.high.y}}, colour);
    draw_box(draw, (Box){{field.high.x, field.low.y}, {all.high.x, field.high.y}}, colour);
}

/* A crop is stripes of two colours, or their blend when the stripes are too fine to see. */
static void draw_plot(void *context, const Plot *plot)
{
    static const Colour colours[][2] = {
        [CROP_PASTURE] = {0x97C653FF, 0x8CC050FF},
        [CROP_WHEAT] = {0xEBCF6BFF, 0xDDBB58FF},
        [CROP_GREENS] = {0x5FA848FF, 0x9A7F4EFF},
        [CROP_WOOD] = {0x599F49FF, 0x599F49FF},
    };
    const DrawContext *draw = context;
    const Box bed = box_grow(plot->box, -2);
    const Vec2 middle = vec2_lerp(bed.low, bed.high, 0.5F);
    if (!draw_sees(draw, middle, 0, vec2_distance(middle, bed.low))) {
        return;
    }
    const Colour *pair = colours[plot->crop];
    const float contrast = ease_step(4, 6, draw_lod_scale(draw, middle)) / 2;
    const int stripes = contrast > 0 && pair[0] != pair[1] ? 2 * FURROWS + 1 : 1;
    const float width = (bed.high.y - bed.low.y) / (float)stripes;
    for (int i = 0; i < stripes; i++) {
        const float y = bed.low.y + ((float)i + 0.5F) * width;
        const Colour colour = colour_mix(pair[0], pair[1], 0.5F + (i % 2 ? contrast : -contrast));
        triangle_batch_stroke(draw->triangles, (Vec2){bed.low.x, y}, (Vec2){bed.high.x, y}, width,
                              land_colour(draw->camera, colour));
    }
}

void draw_ground(const DrawContext *draw)
{
    const Camera *camera = draw->camera;
    if (camera->is_overhead) {
        draw_chequer(draw);
        draw_surround(draw);
    } else {
        draw_facets(draw);
    }
    if (camera->reach < DRAW_BACKDROP_REACH) {
        DrawContext context = *draw;
        backdrop_visit_plots(draw->scene->map, box_around(camera->centre, camera->reach), draw_plot,
                             &context);
    }
}

static bool is_grassy(const Scene *scene, Vec2 at)
{
    const Box field = map_field(scene->map);
    return box_contains(field, at) ? walls_have_room(scene->game_state->walls, at, 0.9F, NO_TRIBES)
                                   : box_contains(box_grow(field, BACKDROP_VERGE), at);
}

void draw_grass(const DrawContext *draw)
{
    const Colour petals[] = {0xFFFFFF00, 0xFFE04A00, 0xFFFFFF00, 0xF9A8D400};
    const Camera *camera = draw->camera;
    const float reach = 40 * draw->detail;
    const Cells cells = props_cells(box_around(camera->centre, reach), tuft_cell);
    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            Random rng = props_cell_rng(column, row, SALT_TUFT);
            const Vec2 at = props_scatter(column, row, tuft_cell, &rng);
            const float roll = random_unit(&rng);
            const float size = random_between(&rng, 0.8F, 1.4F) *
                               ease_step(reach, reach * 0.7F, vec2_distance(at, camera->centre));
            if (roll > 0.7F || size < 0.2F || !draw_sees(draw, at, 0, 0.6F) ||
                !is_grassy(draw->scene, at)) {
                continue;
            }
            const mat4s model = model_matrix(at, roll * 100, size);
            if (roll < 0.14F) {
                mesh_batch_add(draw->meshes, MESH_FLOWER, model,
                               petals[random_below(&rng, COUNT_OF(petals))]);
            } else {
                mesh_batch_add(draw->meshes, MESH_TUFT, model,
                               colour_mix(0x6DB84A00, 0xC2E86C00, roll));
            }
        }
    }
}
