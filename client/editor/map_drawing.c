/* The editor's map: the map picture, with everything at its true size, and what is being drawn. */
#include "base/memory.h"
#include "editor/edit.h"
#include "editor/editor.h"
#include "hud/icons.h"
#include "scene/palette.h"

enum { MAX_DOTS = 150 };

static const Colour rail = 0xE0C79AFF;
static const Colour post = 0x6B4A2BFF;
static const Colour water = 0x5FA9C9FF;
static const Colour stone = 0x9A9C92FF;

static void draw_rail(Canvas *canvas, Vec2 from, Vec2 to, float width)
{
    canvas_line(canvas, from, to, width, rail);
    for (int end = 0; end < 2; end++) {
        canvas_disc(canvas, end ? to : from, 1.2F * width, rail);
        canvas_disc(canvas, end ? to : from, 0.7F * width, post);
    }
}

static void draw_fence(const MapPicture *picture, const Vec2 *points, int count)
{
    for (int i = 0; i < count; i++) {
        draw_rail(picture->canvas, map_picture_point(picture, points[max_int(i - 1, 0)]),
                  map_picture_point(picture, points[i]), 3.5F);
    }
}

static void draw_flock(const MapPicture *picture, const ScenarioObject *flock)
{
    const Colour wool = palette_tribe((Tribe)flock->tribe);
    const int dots = min_int(flock->count, MAX_DOTS);
    if (edit_is_round(flock)) {
        canvas_disc(picture->canvas, map_picture_point(picture, flock->position),
                    flock->radius * picture->scale, colour_fade(wool, 0.16F));
    }
    for (int i = 0; i < dots; i++) {
        const Vec2 at = scenario_flock_point(flock, i, dots);
        canvas_disc(picture->canvas, map_picture_point(picture, at),
                    clamp_float(0.6F * picture->scale, 1.5F, 9), wool);
    }
}

void map_drawing_farm(MapPicture picture, const Scenario *farm)
{
    Canvas *canvas = picture.canvas;
    Map map = scenario_map(farm);
    picture.map = &map;
    canvas_box(canvas, box_grow(picture.box, 3), 7, rail);
    map_picture_draw_ground(&picture);
    for (const ScenarioObject *it = farm->objects; it < farm->objects + farm->object_count; it++) {
        const Vec2 at = map_picture_point(&picture, it->position);
        const float radius = it->radius * picture.scale;
        const Colour accent = icons_accent((Tribe)it->tribe);
        if (it->kind == OBJECT_FLOCK) {
            draw_flock(&picture, it);
        } else if (it->kind == OBJECT_HOUSE) {
            canvas_disc(canvas, at, radius, colour_fade(accent, 0.25F));
            icons_house(canvas, at, max_float(0.8F * radius, 10), (Tribe)it->tribe);
        } else if (it->kind == OBJECT_EXCAVATOR) {
            icons_excavator(canvas, at, max_float(2.5F * picture.scale, 11),
                            it->parked ? stone : accent);
        } else if (edit_is_fence(it)) {
            draw_fence(&picture, it->points.items, it->points.count);
        }
    }
    map_free(&map);
}

static void draw_ring(Canvas *canvas, Vec2 centre, float radius, Colour colour)
{
    for (int i = 0; i < 32; i++) {
        const float angle = 2 * PI * (float)i / 32;
        canvas_line(canvas, vec2_mul_add(centre, radius, vec2_from_angle(angle)),
                    vec2_mul_add(centre, radius, vec2_from_angle(angle + PI / 24)), 2, colour);
    }
}

static void draw_selection(const MapPicture *picture, ScenarioObject *object)
{
    Canvas *canvas = picture->canvas;
    if (edit_is_round(object)) {
        draw_ring(canvas, map_picture_point(picture, object->position),
                  max_float(object->radius, object->kind == OBJECT_EXCAVATOR ? 4 : 0) *
                          picture->scale +
                      4,
                  THEME_GOLD);
    }
    Vec2 at = {0};
    for (int i = 0; map_pointer_handle(object, i, picture->scale, &at); i++) {
        const Vec2 centre = map_picture_point(picture, at);
        canvas_disc(canvas, centre, 10, THEME_INK);
        canvas_disc(canvas, centre, 8.5F, THEME_GOLD);
        for (int side = -1; side <= 1 && edit_is_round(object); side += 2) {
            theme_arrowhead(canvas, icon_point(centre, 4, (float)side, 0), 4,
                            (Vec2){(float)side, 0}, THEME_INK);
        }
    }
}

void map_drawing_pointer(const MapPicture *picture, const Scenario *farm, const MapPointer *pointer)
{
    Canvas *canvas = picture->canvas;
    const Vec2 from = map_picture_point(picture, pointer->pressed_at);
    const Vec2 to = map_picture_point(picture, pointer->at);
    if (pointer->stroke_count > 0) {
        const Vec2 last = pointer->stroke[pointer->stroke_count - 1];
        for (int i = 1; i < pointer->stroke_count; i++) {
            canvas_line(canvas, map_picture_point(picture, pointer->stroke[i - 1]),
                        map_picture_point(picture, pointer->stroke[i]), 3.5F, rail);
        }
        canvas_line(canvas, map_picture_point(picture, last), to, 3.5F, rail);
        draw_fence(picture, pointer->stroke, 1);
    } else if (pointer->drag == DRAG_STROKE && pointer->tool == TOOL_GATE) {
        canvas_line(canvas, from, to, 12, colour_fade(THEME_GOLD, 0.6F));
    } else if (pointer->drag == DRAG_STROKE) {
        draw_ring(canvas, from, pointer->tool == TOOL_START ? 0 : vec2_distance(from, to),
                  THEME_CREAM);
        map_drawing_tool(canvas, from, 14, pointer->tool);
    } else if (pointer->selected >= 0) {
        draw_selection(picture, &farm->objects[pointer->selected]);
    }
}

void map_drawing_tool(Canvas *canvas, Vec2 centre, float radius, Tool tool)
{
    static const Vec2 boulder[] = {
        {-0.9F, 0.6F}, {-0.6F, -0.3F}, {0, -0.7F}, {0.7F, -0.2F}, {0.9F, 0.6F}};
    Vec2 corners[COUNT_OF(boulder)];
    for (int i = 0; i < COUNT_OF(boulder); i++) {
        corners[i] = vec2_mul_add(centre, radius, boulder[i]);
    }
    const float gap = tool == TOOL_GATE ? 0.45F : 0;
    for (int i = 0; i < 4; i++) {
        const Vec2 way = vec2_scale(vec2_from_angle(PI / 2 * (float)i), radius);
        if (tool == TOOL_MOVE) {
            canvas_line(canvas, centre, vec2_mul_add(centre, 0.6F, way), 2, THEME_CREAM);
            theme_triangle(canvas, vec2_mul_add(centre, 0.7F, way), vec2_scale(way, 0.3F), 1,
                           THEME_CREAM);
        } else if (tool < TOOL_POND && i % 2 == 0) {
            draw_rail(canvas, vec2_mul_add(centre, gap, way), vec2_mul_add(centre, 1.2F, way), 3);
        }
    }
    if (tool == TOOL_POND) {
        canvas_oval(canvas, centre, (Vec2){1.1F * radius, 0.7F * radius}, water);
    } else if (tool == TOOL_ROCK) {
        canvas_polygon(canvas, corners, COUNT_OF(corners), stone);
    } else if (tool == TOOL_FLOCK) {
        theme_sheep(canvas, centre, 1.1F * radius, THEME_CREAM);
    } else if (tool == TOOL_HOUSE) {
        icons_house(canvas, centre, radius, TRIBE_NONE);
    } else if (tool == TOOL_START) {
        icons_excavator(canvas, centre, radius, THEME_GOLD);
    }
}
