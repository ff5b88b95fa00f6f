/* Turns presses and drags on the editor's map into edits, and pans and zooms it. A stroke changes
 * nothing until it ends, so the first finger of a pinch leaves no mark. */
#include "editor/edit.h"
#include "editor/editor.h"

/* In canvas units. */
static const float reach = 18;
static const float drag_distance = 7;
static const float handle_gap = 20; /* so that a small object can still be moved */
static const float margin = 14;

static const float max_zoom = 12;

bool map_pointer_handle(ScenarioObject *object, int index, float scale, Vec2 *at)
{
    const Vec2 *point = object->kind == OBJECT_EXCAVATOR ? NULL : edit_point(object, index);
    const float out = edit_is_round(object) ? object->radius + handle_gap / scale : 0;
    *at = point ? (Vec2){point->x + (point->x > 0 ? -out : out), point->y} : *at;
    return point != NULL;
}

/* The selected object's nearest handle, or -1. */
static int pick_handle(const MapPointer *pointer, Scenario *farm, float scale, Vec2 *nearest)
{
    int picked = -1;
    float least = 0.8F * reach / scale;
    Vec2 at = {0};
    for (int i = 0; pointer->selected >= 0 &&
                    map_pointer_handle(&farm->objects[pointer->selected], i, scale, &at);
         i++) {
        if (vec2_distance(at, pointer->at) < least) {
            least = vec2_distance(at, pointer->at);
            picked = i;
            *nearest = at;
        }
    }
    return picked;
}

/* The tools that place things also move what is already there, but for fences. */
static void press(MapPointer *pointer, Scenario *farm, float scale)
{
    const Tool tool = pointer->tool;
    const bool grabs = tool != TOOL_FENCE && tool != TOOL_GATE;
    Vec2 held = {0};
    pointer->handle = grabs ? pick_handle(pointer, farm, scale, &held) : -1;
    pointer->pressed_at = pointer->at;
    pointer->has_moved = false;
    if (pointer->handle < 0) {
        const float slack = (tool < TOOL_POND ? reach : reach / 2) / scale;
        const int picked = edit_pick(farm, pointer->at, slack, tool == TOOL_GATE);
        const bool takes = picked >= 0 && tool != TOOL_FENCE &&
                           (tool < TOOL_POND || !edit_is_fence(&farm->objects[picked]));
        pointer->selected = takes ? picked : -1;
    }
    if (grabs && pointer->selected >= 0) {
        ScenarioObject *object = &farm->objects[pointer->selected];
        if (pointer->handle < 0) {
            held = *edit_point(object, 0);
        } else if (edit_is_round(object)) {
            held = vec2_add(object->position,
                            vec2_cap(vec2_sub(held, object->position), object->radius));
        }
        pointer->grip = vec2_sub(held, pointer->at);
        pointer->drag = pointer->handle < 0 ? DRAG_OBJECT : DRAG_HANDLE;
    } else {
        pointer->drag = tool == TOOL_MOVE ? DRAG_PAN : DRAG_STROKE;
    }
    if (tool == TOOL_FENCE) {
        pointer->stroke[pointer->stroke_count++] = edit_snap(farm, pointer->at, reach / scale, -1);
    }
}

static void drag(MapPointer *pointer, Scenario *farm, float scale)
{
    const int selected = pointer->selected;
    const Vec2 to = vec2_add(pointer->at, pointer->grip);
    if (pointer->drag == DRAG_OBJECT) {
        edit_move(farm, selected, to);
    } else if (pointer->drag == DRAG_HANDLE) {
        const bool snaps = edit_is_fence(&farm->objects[selected]);
        edit_resize(farm, selected, pointer->handle,
                    snaps ? edit_snap(farm, to, reach / 2 / scale, selected) : to);
    } else if (pointer->tool == TOOL_FENCE && pointer->stroke_count < EDITOR_MAX_STROKE - 1 &&
               vec2_distance(pointer->at, pointer->stroke[pointer->stroke_count - 1]) * scale >
                   drag_distance) {
        pointer->stroke[pointer->stroke_count++] = pointer->at;
    }
}

/* A drag draws a fence, and so do two taps. One that ends at its start is closed. */
static void end_fence(MapPointer *pointer, Scenario *farm, float scale)
{
    Vec2 *stroke = pointer->stroke;
    const bool closes = vec2_distance(pointer->at, stroke[0]) * scale < reach;
    if (pointer->has_moved || pointer->stroke_count > 1) {
        stroke[pointer->stroke_count] =
            closes ? stroke[0] : edit_snap(farm, pointer->at, reach / scale, -1);
        edit_add_fence(farm, stroke, pointer->stroke_count + 1, 0.6F * reach / scale);
        pointer->stroke_count = 0;
    }
}

static void release(Menu *menu, float scale)
{
    MapPointer *pointer = &menu->editor->pointer;
    Scenario *farm = &menu->editor->draft.farm;
    const Vec2 from = pointer->pressed_at;
    const Vec2 to = pointer->has_moved ? pointer->at : from;
    if (pointer->tool == TOOL_FENCE) {
        end_fence(pointer, farm, scale);
    } else if (pointer->tool == TOOL_GATE && pointer->selected < 0) {
        error_format(&menu->notice, "a gate is a gap in a fence: press on a fence that you drew");
    } else if (pointer->tool == TOOL_GATE) {
        edit_cut_gate(farm, pointer->selected, from,
                      vec2_distance(from, to) * scale > reach ? to : from);
        pointer->selected = -1;
    } else if (pointer->drag == DRAG_STROKE) {
        edit_add_piece(farm, (Piece)(pointer->tool - TOOL_POND), from, vec2_distance(from, to));
        pointer->selected = farm->object_count - 1;
    }
    if (pointer->drag == DRAG_STROKE || (pointer->drag != DRAG_PAN && pointer->has_moved)) {
        editor_commit(menu);
    }
}

static Vec2 ground_under(const MapPicture *picture, Vec2 point)
{
    const Vec2 offset = vec2_sub(point, box_middle(picture->box));
    return (Vec2){offset.x / picture->scale, -offset.y / picture->scale};
}

/* Zooms about the cursor, and pans no further than the field's edges. */
static MapPicture move_view(MapPointer *pointer, const Widgets *widgets, Box room, Vec2 size)
{
    const InputState *input = widgets->input;
    Canvas *canvas = widgets->canvas;
    const float fit = map_picture_fit(canvas, &(Map){.size = size}, box_grow(room, -margin)).scale;
    const Vec2 cursor = vec2_sub(canvas_from_pixel(canvas, input->cursor), box_middle(room));
    const bool pans =
        pointer->drag == DRAG_PAN || input->held[MOUSE_RIGHT] || input->held[MOUSE_MIDDLE];
    const Vec2 before = vec2_mul_add(cursor, pans ? -1 / canvas->scale : 0, input->drag);
    const Vec2 held = vec2_mul_add(pointer->centre, 1 / (fit * pointer->zoom), before);
    pointer->zoom = clamp_float(pointer->zoom * exp2f(input->wheel / 5), 1, max_zoom);
    const float scale = fit * pointer->zoom;
    const Vec2 half = vec2_scale(size, scale / 2);
    const Vec2 slack = {max_float(half.x + margin - (room.high.x - room.low.x) / 2, 0) / scale,
                        max_float(half.y + margin - (room.high.y - room.low.y) / 2, 0) / scale};
    pointer->centre =
        box_clamp((Box){vec2_scale(slack, -1), slack}, vec2_mul_add(held, -1 / scale, cursor));
    const Vec2 middle = vec2_mul_add(box_middle(room), -scale, pointer->centre);
    return (MapPicture){canvas, .box = {vec2_sub(middle, half), vec2_add(middle, half)},
                        .scale = scale};
}

void map_pointer_let_go(Editor *editor)
{
    MapPointer *pointer = &editor->pointer;
    *pointer = (MapPointer){pointer->tool, -1, .centre = pointer->centre, .zoom = pointer->zoom};
    draft_revert(&editor->draft);
}

MapPicture map_pointer_run(Menu *menu, Box room)
{
    Widgets *widgets = &menu->widgets;
    const InputState *input = widgets->input;
    Draft *draft = &menu->editor->draft;
    MapPointer *pointer = &menu->editor->pointer;
    const MapPicture picture = move_view(pointer, widgets, room, draft->farm.size);
    pointer->at = ground_under(&picture, canvas_from_pixel(widgets->canvas, input->cursor));
    if (widgets_custom(widgets, room, "Map").is_held && widgets->stroke == MOUSE_LEFT) {
        menu->notice = menu->editor->news = (Error){0};
        if (pointer->drag != DRAG_NONE) { /* its release was never reported */
            map_pointer_let_go(menu->editor);
        }
        press(pointer, &draft->farm, picture.scale);
    }
    if (pointer->drag == DRAG_NONE) {
        return picture;
    }
    pointer->has_moved |=
        vec2_distance(pointer->at, pointer->pressed_at) * picture.scale > drag_distance;
    if (pointer->has_moved) {
        drag(pointer, &draft->farm, picture.scale);
    }
    if (input->is_released) {
        release(menu, picture.scale);
    } else if (!input->held[MOUSE_LEFT]) {
        map_pointer_let_go(menu->editor);
    }
    pointer->drag = input->held[MOUSE_LEFT] ? pointer->drag : DRAG_NONE;
    return picture;
}
