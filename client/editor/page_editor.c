/* The editor's screen: the map, with the commands above it, and the tools beside or under it. */
#include "base/memory.h"
#include "editor/edit.h"
#include "editor/editor.h"
#include "hud/icons.h"

static const float gap = 4;

static const struct {
    const char *name, *hint;
} tools[TOOL_COUNT] = {
    {"Move", "Drag anything to move it. Scroll or pinch to zoom."},
    {"Fence", "Drag across the field to draw a fence."},
    {"Gate", "Press a fence to cut a gate in it."},
    {"Pond", "Press to dig a pond, or drag out its size."},
    {"Rock", "Press to put down a rock, or drag out its size."},
    {"Flock", "Press to add sheep, or drag for more of them."},
    {"House", "Press to build a house for the sheep to go to."},
    {"Start", "Press where an excavator is to start."},
};

typedef enum { BACK, UNDO, REDO, SETUP, MEDALS, COPY_LINK, PLAY, COMMAND_COUNT } EditorCommand;

static const struct {
    const char *name, *glyph;
} commands[COMMAND_COUNT] = {{"Back", "←"},  {"Undo", "↶"},        {"Redo", "↷"}, {"Setup", "Aa"},
                             {"Medals", ""}, {"Copy link", "://"}, {"Play", ""}};

typedef struct EditorLayout {
    Box commands[COMMAND_COUNT], tools[TOOL_COUNT];
    Box hint, map;
} EditorLayout;

static EditorLayout lay_out(Canvas *canvas)
{
    const bool is_upright = canvas->size.x < canvas->size.y;
    canvas_fit(canvas, is_upright ? (Vec2){420, 420} : (Vec2){760, 300});
    const Vec2 size = canvas->size;
    const float side = size.y < 600 ? 58 : 66;
    const float width = is_upright ? size.x / COMMAND_COUNT : min_float(76, size.x / 12);
    const int columns = is_upright ? TOOL_COUNT : size.y < side * (TOOL_COUNT + 1) ? 2 : 1;
    const float tool_width = is_upright ? size.x / TOOL_COUNT : width;
    EditorLayout layout = {
        .hint = {{width * SETUP, 0}, {size.x - width * (COMMAND_COUNT - SETUP), side}},
        .map = {{width * (float)columns, side}, size}};
    if (is_upright) {
        layout.hint = box_at(0, size.y - 2 * side, size.x, side);
        layout.map = (Box){{0, side}, {size.x, layout.hint.low.y}};
    }
    for (int i = 0; i < COMMAND_COUNT; i++) {
        const float left = width * (float)i + (i < SETUP ? 0 : size.x - width * COMMAND_COUNT);
        layout.commands[i] = box_at(left, 0, width, side);
    }
    for (int i = 0; i < TOOL_COUNT; i++) {
        const div_t place = div(i, columns);
        const float top = is_upright ? size.y - side : side * (float)(1 + place.quot);
        layout.tools[i] = box_at(tool_width * (float)place.rem, top, tool_width, side);
    }
    return layout;
}

static Vec2 icon_of(Box button)
{
    return (Vec2){box_middle(button).x, box_middle(button).y - 8};
}

/* Where the glyph is empty, the caller draws an icon at `icon_of`. */
static bool run_button(Widgets *widgets, Box box, const char *label, const char *glyph,
                       bool is_chosen)
{
    Canvas *canvas = widgets->canvas;
    const WidgetState state = widgets_custom(widgets, box_grow(box, -0.25F), label);
    const bool is_lit = state.has_focus && !widgets->input->is_on_touch;
    box = box_grow(box, -gap / 2);
    canvas_box(canvas, box, 10, is_chosen ? THEME_GOLD : is_lit ? THEME_DIM : THEME_ROW);
    canvas_box(canvas, box_grow(box, -2.5F), 8, is_chosen || is_lit ? THEME_BUTTON : THEME_ROW);
    const TextStyle style = {is_chosen ? THEME_GOLD : THEME_CREAM, 13, ALIGN_CENTRE,
                             box.high.x - box.low.x - gap, .is_bold = true};
    text_draw_fitted(canvas, (Vec2){box_middle(box).x, box.high.y - 12}, style, label, 9);
    text_draw(canvas, icon_of(box), (TextStyle){THEME_CREAM, 24, ALIGN_CENTRE, .is_bold = true},
              glyph);
    return state.is_activated;
}

/* Z undoes, and Y or Shift+Z redoes, with or without Ctrl. */
static EditorCommand read_shortcut(const Widgets *widgets)
{
    const bool *held = widgets->input->held;
    const ButtonText key = button_label(widgets->stroke);
    const bool is_z = !strcmp(key.text, "Z");
    const bool redoes = is_z ? held[KEY_LEFT_SHIFT] || held[KEY_RIGHT_SHIFT]
                             : !strcmp(key.text, "Y") && !button_is_pad(widgets->stroke);
    return redoes ? REDO : is_z ? UNDO : COMMAND_COUNT;
}

static EditorCommand run_commands(Menu *menu, const EditorLayout *layout)
{
    Canvas *canvas = menu->widgets.canvas;
    EditorCommand pressed = read_shortcut(&menu->widgets);
    for (EditorCommand i = 0; i < COMMAND_COUNT; i++) {
        const Box box = layout->commands[i];
        canvas->opacity =
            draft_can_step(&menu->editor->draft, (i == REDO) - (i == UNDO)) ? 1 : 0.35F;
        if (run_button(&menu->widgets, box, commands[i].name, commands[i].glyph, false)) {
            pressed = i;
        }
    }
    icons_medal(canvas, icon_of(layout->commands[MEDALS]), 12, MEDAL_GOLD);
    theme_arrowhead(canvas, icon_of(layout->commands[PLAY]), 15, (Vec2){1, 0}, THEME_GOLD);
    return pressed;
}

static void carry_out(Menu *menu, EditorCommand command)
{
    Editor *editor = menu->editor;
    menu->notice = editor->news = (Error){0};
    map_pointer_let_go(editor);
    if (command == BACK) {
        menu->widgets.command = NAV_BACK;
    } else if (command == UNDO || command == REDO) {
        draft_step(&editor->draft, command == UNDO ? -1 : 1);
    } else if (command == SETUP) {
        menu_open(menu, page_farm_setup);
        menu_focus(menu, menu->widgets.input->is_on_touch); /* or the keyboard would cover it */
    } else if (command == MEDALS) {
        page_playtest_open(menu);
    } else if (command == COPY_LINK) {
        editor_copy_link(menu);
    } else {
        editor_play(menu, NULL);
    }
}

/* In the middle of the box, and smaller if it would not fit. */
static void draw_lines(Canvas *canvas, Box box, Colour colour, const char *text)
{
    TextStyle style = {colour, 16, ALIGN_CENTRE, .max_width = box.high.x - box.low.x - 16};
    while (style.size > 9 &&
           text_draw_paragraph_height(canvas, style, text) > box.high.y - box.low.y) {
        style.size--;
    }
    const float drop = text_draw_paragraph_height(canvas, style, text) -
                       text_draw_paragraph_height(canvas, style, "A");
    text_draw_paragraph(canvas, (Vec2){box_middle(box).x, box_middle(box).y - drop / 2}, style,
                        text);
}

/* Takes a button's room from the right of the box. */
static Box cut_button(Box *box)
{
    box->high.x -= 66;
    return (Box){{box->high.x - gap, box->low.y}, {box->high.x + 66 - gap, box->high.y}};
}

static void run_selection(Menu *menu, Box box)
{
    Widgets *widgets = &menu->widgets;
    MapPointer *pointer = &menu->editor->pointer;
    Scenario *farm = &menu->editor->draft.farm;
    ScenarioObject *object = &farm->objects[pointer->selected];
    const bool deletes = run_button(widgets, cut_button(&box), "Delete", "×", false) ||
                         widgets->stroke == KEY_DELETE || widgets->stroke == KEY_BACKSPACE;
    bool swaps = false;
    if (object->kind != OBJECT_OBSTACLE &&
        (farm->mode == MODE_VERSUS || object->tribe != TRIBE_NONE)) {
        const Box button = cut_button(&box);
        swaps = run_button(widgets, button, "Team", "", false);
        icons_team(widgets->canvas, icon_of(button), 10, (Tribe)object->tribe,
                   icons_accent((Tribe)object->tribe));
    }
    char text[96];
    snprintf(text, sizeof text,
             object->kind == OBJECT_FLOCK       ? "%d sheep. Drag the handle for more or fewer."
             : object->kind == OBJECT_EXCAVATOR ? "Drag it to move it."
                                                : "Drag it to move it, or a handle to resize it.",
             object->count);
    draw_lines(widgets->canvas, box, THEME_CREAM, text);
    if (pointer->drag != DRAG_NONE || !(deletes || swaps)) {
        return;
    }
    if (swaps) {
        object->tribe = object->tribe == TRIBE_RED ? TRIBE_BLUE : TRIBE_RED;
    } else if (edit_delete(farm, pointer->selected)) {
        pointer->selected = -1;
    } else {
        error_format(&menu->notice,
                     "a farm needs sheep: add another flock before you delete this one");
    }
    editor_commit(menu);
}

/* Marks each warning that has a place. Returns the one nearest to the pointer, or -1. */
static int mark_warnings(const MapPicture *picture, const Scenario *farm, Vec2 pointer)
{
    int nearest = farm->warning_count > 0 ? 0 : -1;
    float least = INFINITY;
    for (int i = 0; i < farm->warning_count; i++) {
        const WarningPlace *place = &farm->warning_places[i];
        if (place->object >= 0) {
            const Vec2 at = vec2_add(map_picture_point(picture, place->position), (Vec2){0, -18});
            theme_triangle(picture->canvas, at, (Vec2){0, -17}, 0.95F, THEME_INK);
            theme_triangle(picture->canvas, at, (Vec2){0, -13}, 0.95F, THEME_ALARM);
            text_draw(picture->canvas, at,
                      (TextStyle){THEME_INK, 14, ALIGN_CENTRE, .is_bold = true}, "!");
            nearest = vec2_distance(place->position, pointer) < least ? i : nearest;
            least = min_float(least, vec2_distance(place->position, pointer));
        }
    }
    return nearest;
}

/* A warning names sections, which the player has not seen: "[flock 2]" becomes "the flock". */
static Error without_headings(const char *text)
{
    Error plain = {0};
    for (const char *open; (open = strchr(text, '[')) && strchr(open, ']');) {
        const Error before = plain;
        const char *word = strncmp(open, "[excavator", 10) ? open + 1 : "start";
        error_format(&plain, "%s%.*sthe %.*s", before.text, (int)(open - text), text,
                     (int)strcspn(word, " ]"), word);
        text = strchr(open, ']') + 1;
    }
    strncat(plain.text, text, sizeof plain.text - 1 - strlen(plain.text));
    return plain;
}

/* The most urgent thing that there is to say, at the foot of the map. */
static void draw_status(const Menu *menu, Box room, int warning)
{
    const Editor *editor = menu->editor;
    const Draft *draft = &editor->draft;
    const Scenario *farm = &draft->farm;
    const char *news = *editor->news.text ? editor->news.text : editor_copy_news(menu);
    Error text = *menu->notice.text ? menu->notice : draft->unsaved;
    Colour colour = THEME_ALARM;
    if (news && !*menu->notice.text) {
        error_format(&text, "%s", news);
        colour = THEME_GOLD;
    } else if (!*text.text && warning >= 0) {
        text = without_headings(farm->warnings[warning].text + farm->warning_places[warning].cause);
    } else if (!*text.text) {
        error_format(&text, "%s: %g × %g m, %d sheep%s", farm->title, (double)farm->size.x,
                     (double)farm->size.y, scenario_sheep_count(farm),
                     *draft->path.text ? ". Saved in My farms" : "");
        colour = THEME_DIM;
    }
    Canvas *canvas = menu->widgets.canvas;
    const TextStyle style = {colour, 16, .max_width = room.high.x - room.low.x - 16};
    const float height = min_float(text_draw_paragraph_height(canvas, style, text.text), 64);
    room.low.y = room.high.y - height - 8;
    canvas_rect(canvas, room, colour == THEME_GOLD ? THEME_GOLD : THEME_CARD);
    draw_lines(canvas, room, colour == THEME_GOLD ? THEME_INK : colour,
               colour == THEME_DIM ? text.text : page_sentence(&text).text);
}

void page_editor_open(Menu *menu)
{
    menu->editor->pointer = (MapPointer){TOOL_FENCE, .selected = -1, .zoom = 1};
    menu->editor->news = (Error){0};
    menu_open(menu, page_editor);
}

void page_editor(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    Canvas *canvas = widgets->canvas;
    MapPointer *pointer = &menu->editor->pointer;
    const Scenario *farm = &menu->editor->draft.farm;
    const EditorLayout layout = lay_out(canvas);
    const Box room = {layout.map.low, {layout.map.high.x, layout.map.high.y - 28}};
    const MapPicture picture = map_pointer_run(menu, room);
    canvas_rect(canvas, (Box){{0, 0}, canvas->size}, THEME_CARD | 0xFF);
    canvas_clip(canvas, &layout.map);
    canvas_rect(canvas, layout.map, EDITOR_BACKGROUND);
    map_drawing_farm(picture, farm);
    const int warning = mark_warnings(&picture, farm, pointer->at);
    map_drawing_pointer(&picture, farm, pointer);
    draw_status(menu, layout.map, warning);
    canvas_clip(canvas, NULL);

    const bool is_dragging = pointer->drag != DRAG_NONE;
    for (Tool tool = 0; tool < TOOL_COUNT; tool++) {
        if (run_button(widgets, layout.tools[tool], tools[tool].name, "", tool == pointer->tool)) {
            map_pointer_let_go(menu->editor);
            pointer->tool = tool;
            menu->notice = (Error){0};
        }
        map_drawing_tool(canvas, icon_of(layout.tools[tool]), 13, tool);
    }
    const EditorCommand command = run_commands(menu, &layout);
    if (pointer->selected >= 0 && pointer->tool != TOOL_GATE) {
        run_selection(menu, layout.hint);
    } else {
        draw_lines(canvas, layout.hint, THEME_CREAM,
                   pointer->stroke_count > 0 && !is_dragging ? "Now press where the fence ends."
                                                             : tools[pointer->tool].hint);
    }
    /* Escape first lets go of whatever is held or selected. */
    if ((is_dragging || pointer->stroke_count > 0 || pointer->selected >= 0) &&
        widgets_take(widgets, NAV_BACK)) {
        map_pointer_let_go(menu->editor);
    } else if (command != COMMAND_COUNT) {
        carry_out(menu, command);
    }
}
