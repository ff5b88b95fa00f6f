#include "ui/canvas.h"

#include <assert.h>

#include "base/memory.h"

static const Vec2 solid_texel = {0.5F, 0.5F};

void canvas_free(Canvas *canvas)
{
    free(canvas->font);
    free(canvas->vertices);
}

void canvas_begin(Canvas *canvas, Vec2 pixels)
{
    if (!canvas->font) {
        canvas->font = font_create();
    }
    font_clear_if_full(canvas->font);
    canvas->pixels = pixels;
    canvas->scale = canvas_scale_for(pixels, canvas->min_scale) * max_float(canvas->zoom, 1);
    canvas->size = canvas_from_pixel(canvas, pixels);
    canvas->opacity = 1;
    canvas->count = 0;
    canvas_clip(canvas, NULL);
}

void canvas_clip(Canvas *canvas, const Box *box)
{
    canvas->clip_top = box ? roundf(box->low.y * canvas->scale) : -INFINITY;
    canvas->clip_bottom = box ? roundf(box->high.y * canvas->scale) : INFINITY;
}

void canvas_rewind(Canvas *canvas, const Canvas *before)
{
    canvas->count = before->count;
    canvas->scale = before->scale;
    canvas->size = before->size;
    canvas->opacity = before->opacity;
}

void canvas_fit(Canvas *canvas, Vec2 size)
{
    const Vec2 pixels = canvas->pixels;
    canvas->scale = min_float(canvas->scale, min_float(pixels.x / size.x, pixels.y / size.y));
    canvas->size = canvas_from_pixel(canvas, pixels);
}

static CanvasVertex solid(const Canvas *canvas, Vec2 point, Colour colour)
{
    return (CanvasVertex){vec2_scale(point, canvas->scale), solid_texel, colour};
}

/* Keeps the part of a convex polygon that is on one `side` of a row of pixels: 1 for below. */
static int cut_polygon(const CanvasVertex *corners, int count, float y, float side,
                       CanvasVertex *kept)
{
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
        const CanvasVertex from = corners[i];
        const CanvasVertex to = corners[(i + 1) % count];
        const bool is_kept = side * (from.pixel.y - y) >= 0;
        if (is_kept) {
            kept[kept_count++] = from;
        }
        if (is_kept != (side * (to.pixel.y - y) >= 0)) {
            const float t = (y - from.pixel.y) / (to.pixel.y - from.pixel.y);
            kept[kept_count++] = (CanvasVertex){vec2_lerp(from.pixel, to.pixel, t),
                                                vec2_lerp(from.texel, to.texel, t),
                                                colour_mix(from.colour, to.colour, t)};
        }
    }
    return kept_count;
}

static void add_triangle(Canvas *canvas, CanvasVertex a, CanvasVertex b, CanvasVertex c)
{
    CanvasVertex corners[6]; /* each cut may add one */
    corners[0] = a, corners[1] = b, corners[2] = c;
    int count = canvas->opacity > 0 ? 3 : 0;
    if (min_float(a.pixel.y, min_float(b.pixel.y, c.pixel.y)) < canvas->clip_top ||
        max_float(a.pixel.y, max_float(b.pixel.y, c.pixel.y)) > canvas->clip_bottom) {
        CanvasVertex lower[COUNT_OF(corners)];
        count = cut_polygon(corners, count, canvas->clip_top, 1, lower);
        count = cut_polygon(lower, count, canvas->clip_bottom, -1, corners);
    }
    for (int i = 0; canvas->opacity < 1 && i < count; i++) {
        corners[i].colour = colour_fade(corners[i].colour, canvas->opacity);
    }
    for (int i = 2; i < count; i++) {
        RESERVE(canvas->vertices, canvas->capacity, canvas->count + 3);
        canvas->vertices[canvas->count++] = corners[0];
        canvas->vertices[canvas->count++] = corners[i - 1];
        canvas->vertices[canvas->count++] = corners[i];
    }
}

static void add_quad(Canvas *canvas, CanvasVertex a, CanvasVertex b, CanvasVertex c, CanvasVertex d)
{
    add_triangle(canvas, a, b, c);
    add_triangle(canvas, a, c, d);
}

/* How far a corner moves when both of its sides move one unit to their left. */
static Vec2 mitre(Vec2 before, Vec2 corner, Vec2 after)
{
    const Vec2 mean = vec2_lerp(vec2_left(vec2_unit(vec2_sub(corner, before))),
                                vec2_left(vec2_unit(vec2_sub(after, corner))), 0.5F);
    return vec2_scale(mean, 1 / max_float(vec2_dot(mean, mean), 0.25F));
}

/* Antialiases with a one-pixel fringe that fades out. `normals` point outwards. */
static void fill(Canvas *canvas, const Vec2 *corners, const Vec2 *normals, int count, Colour colour)
{
    const float half = 0.5F / canvas->scale;
    const Colour clear = colour_fade(colour, 0);
    const CanvasVertex first = solid(canvas, vec2_mul_add(corners[0], -half, normals[0]), colour);
    for (int i = 0; i < count; i++) {
        const int next = (i + 1) % count;
        const CanvasVertex from =
            solid(canvas, vec2_mul_add(corners[i], -half, normals[i]), colour);
        const CanvasVertex to =
            solid(canvas, vec2_mul_add(corners[next], -half, normals[next]), colour);
        add_quad(canvas, from, solid(canvas, vec2_mul_add(corners[i], half, normals[i]), clear),
                 solid(canvas, vec2_mul_add(corners[next], half, normals[next]), clear), to);
        if (i > 0 && next > 0) {
            add_triangle(canvas, first, from, to);
        }
    }
}

void canvas_polygon(Canvas *canvas, const Vec2 *corners, int count, Colour colour)
{
    assert(count >= 3 && count <= CANVAS_MAX_CORNERS);
    float area = 0;
    for (int i = 2; i < count; i++) {
        area += vec2_cross(vec2_sub(corners[i - 1], corners[0]), vec2_sub(corners[i], corners[0]));
    }
    Vec2 normals[CANVAS_MAX_CORNERS];
    for (int i = 0; i < count; i++) {
        const Vec2 left =
            mitre(corners[(i + count - 1) % count], corners[i], corners[(i + 1) % count]);
        normals[i] = vec2_scale(left, area > 0 ? -1 : 1);
    }
    fill(canvas, corners, normals, count, colour);
}

static Vec2 snap_to_pixel(const Canvas *canvas, Vec2 point)
{
    return (Vec2){roundf(point.x * canvas->scale), roundf(point.y * canvas->scale)};
}

/* A quad textured from the atlas, starting at `texel`. A `stride` of 0 repeats that texel. */
static void add_patch(Canvas *canvas, Box pixels, Vec2 texel, float stride, Colour colour)
{
    const Vec2 size = vec2_sub(pixels.high, pixels.low);
    const Vec2 offsets[] = {{0, 0}, {size.x, 0}, size, {0, size.y}};
    CanvasVertex corners[COUNT_OF(offsets)];
    for (int i = 0; i < COUNT_OF(offsets); i++) {
        corners[i] = (CanvasVertex){vec2_add(pixels.low, offsets[i]),
                                    vec2_mul_add(texel, stride, offsets[i]), colour};
    }
    if (size.x > 0 && size.y > 0) {
        add_quad(canvas, corners[0], corners[1], corners[2], corners[3]);
    }
}

/* Three bands and four quarters of a disc. A fan with a fringe would cost a software renderer
 * several times as much. */
void canvas_box(Canvas *canvas, Box box, float rounding, Colour colour)
{
    const Vec2 low = snap_to_pixel(canvas, box.low);
    const Vec2 high = snap_to_pixel(canvas, box.high);
    const float max_radius = min_float(high.x - low.x, high.y - low.y) / 2;
    const int wanted = (int)min_float(rounding * canvas->scale, max_radius);
    const Glyph disc = wanted > 0 ? font_disc(canvas->font, wanted) : (Glyph){0};
    const float radius = (float)disc.width / 2;
    const Box core = box_grow((Box){low, high}, -radius);
    const Box bands[] = {{{core.low.x, low.y}, {core.high.x, core.low.y}},
                         {{low.x, core.low.y}, {high.x, core.high.y}},
                         {{core.low.x, core.high.y}, {core.high.x, high.y}}};
    for (int i = 0; i < COUNT_OF(bands); i++) {
        add_patch(canvas, bands[i], solid_texel, 0, colour);
    }
    for (int i = 0; i < 4; i++) {
        const bool is_right = i & 1;
        const bool is_bottom = i & 2;
        const Box corner =
            box_at(is_right ? core.high.x : low.x, is_bottom ? core.high.y : low.y, radius, radius);
        const Vec2 texel = {(float)disc.x + (is_right ? radius : 0),
                            (float)disc.y + (is_bottom ? radius : 0)};
        add_patch(canvas, corner, texel, 1, colour);
    }
}

void canvas_oval(Canvas *canvas, Vec2 centre, Vec2 radii, Colour colour)
{
    /* Enough to keep within a fraction of a pixel of the true curve. */
    const float radius = max_float(radii.x, radii.y) * canvas->scale;
    const int count = clamp_int((int)(5 * sqrtf(radius)), 6, CANVAS_MAX_CORNERS);
    Vec2 corners[CANVAS_MAX_CORNERS];
    for (int i = 0; i < count; i++) {
        const Vec2 direction = vec2_from_angle(2 * PI * (float)i / (float)count);
        corners[i] = (Vec2){centre.x + radii.x * direction.x, centre.y + radii.y * direction.y};
    }
    canvas_polygon(canvas, corners, count, colour);
}

void canvas_disc(Canvas *canvas, Vec2 centre, float radius, Colour colour)
{
    canvas_oval(canvas, centre, (Vec2){radius, radius}, colour);
}

void canvas_line(Canvas *canvas, Vec2 from, Vec2 to, float width, Colour colour)
{
    const Vec2 side = vec2_scale(vec2_left(vec2_unit(vec2_sub(to, from))), width / 2);
    const Vec2 corners[] = {vec2_add(from, side), vec2_add(to, side), vec2_sub(to, side),
                            vec2_sub(from, side)};
    canvas_polygon(canvas, corners, COUNT_OF(corners), colour);
}

void canvas_triangle(Canvas *canvas, Vec2 a, Vec2 b, Vec2 c, Colour colour)
{
    add_triangle(canvas, solid(canvas, a, colour), solid(canvas, b, colour),
                 solid(canvas, c, colour));
}

void canvas_gradient(Canvas *canvas, Box box, Colour left, Colour right)
{
    add_quad(canvas, solid(canvas, box.low, left),
             solid(canvas, (Vec2){box.high.x, box.low.y}, right), solid(canvas, box.high, right),
             solid(canvas, (Vec2){box.low.x, box.high.y}, left));
}

void canvas_rect(Canvas *canvas, Box box, Colour colour)
{
    canvas_gradient(canvas, box, colour, colour);
}

void canvas_glyph(Canvas *canvas, Vec2 origin, const Glyph *glyph, Colour colour)
{
    const Box pixels = box_at(origin.x + (float)glyph->left, origin.y + (float)glyph->top,
                              (float)glyph->width, (float)glyph->height);
    add_patch(canvas, pixels, (Vec2){(float)glyph->x, (float)glyph->y}, 1, colour);
}
