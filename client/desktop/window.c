#include "desktop/window.h"

#include <glad/gl.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "desktop/keymap.h"

enum { MIN_REFRESH = 60 };

static void push(GLFWwindow *handle, InputEvent event)
{
    Window *window = glfwGetWindowUserPointer(handle);
    input_state_push(&window->input, event);
}

static void on_character(GLFWwindow *handle, unsigned character)
{
    push(handle, (InputEvent){INPUT_CHARACTER, .character = character});
}

/* Shortcuts go by what is printed on a key, or where the letters are not Latin, by its place. */
static bool is_paste(int key, int modifiers)
{
    const char *printed = key > 0 && key <= GLFW_KEY_WORLD_2 ? glfwGetKeyName(key, 0) : NULL;
    const bool is_v = printed && strlen(printed) == 1 ? *printed == 'v' : key == GLFW_KEY_V;
    return (is_v && (modifiers & GLFW_MOD_CONTROL)) ||
           (key == GLFW_KEY_INSERT && (modifiers & GLFW_MOD_SHIFT));
}

/* The clipboard's first line, as if it had been typed. */
static void paste(GLFWwindow *handle)
{
    const char *text = glfwGetClipboardString(handle);
    text = text ? text + strspn(text, " \t\r\n") : "";
    for (int i = 0; i < INPUT_MAX_TYPED && *text && *text != '\n'; i++) {
        on_character(handle, utf8_next(&text));
    }
}

static InputEventKind kind_of(int action)
{
    if (action == GLFW_REPEAT) {
        return INPUT_REPEAT;
    }
    return action == GLFW_PRESS ? INPUT_PRESS : INPUT_RELEASE;
}

static void on_key(GLFWwindow *handle, int key, int scancode, int action, int modifiers)
{
    (void)scancode;
    if (action == GLFW_PRESS && is_paste(key, modifiers)) {
        paste(handle);
    }
    push(handle, (InputEvent){kind_of(action), .button = keymap_from_glfw(key)});
}

static void on_mouse_button(GLFWwindow *handle, int button, int action, int modifiers)
{
    (void)modifiers;
    push(handle, (InputEvent){kind_of(action),
                              .button = (Button)min_int(MOUSE_LEFT + button, MOUSE_OTHER)});
}

static void on_cursor(GLFWwindow *handle, double x, double y)
{
    const Window *window = glfwGetWindowUserPointer(handle);
    push(handle,
         input_state_cursor_event((Vec2){(float)x, (float)y}, window->size, window->pixels));
}

static void on_cursor_enter(GLFWwindow *handle, int has_entered)
{
    if (!has_entered) {
        push(handle, (InputEvent){.kind = INPUT_CURSOR_GONE});
    }
}

static void on_scroll(GLFWwindow *handle, double x, double y)
{
    push(handle, (InputEvent){INPUT_WHEEL, .place = {(float)x, (float)y}});
}

static void on_focus(GLFWwindow *handle, int has_focus)
{
    Window *window = glfwGetWindowUserPointer(handle);
    window->has_lost_focus = !has_focus;
    if (!has_focus) {
        push(handle, (InputEvent){.kind = INPUT_FOCUS_LOST});
    }
}

static void listen_to(Window *window)
{
    GLFWwindow *handle = window->handle;
    glfwSetWindowUserPointer(handle, window);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_character);
    glfwSetMouseButtonCallback(handle, on_mouse_button);
    glfwSetCursorPosCallback(handle, on_cursor);
    glfwSetCursorEnterCallback(handle, on_cursor_enter);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetWindowFocusCallback(handle, on_focus);
}

static const char *label_key(Button key)
{
    return glfwGetKeyName(keymap_to_glfw(key), 0);
}

static const char *last_problem(void)
{
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason was given";
}

static void give_hints(const WindowDef *def)
{
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_ALPHA_BITS, 0);
    glfwWindowHint(GLFW_VISIBLE, !def->is_hidden);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "muster");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "muster");
}

static Seconds fastest_period(void)
{
    int refresh = MIN_REFRESH;
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        refresh = max_int(refresh, mode ? mode->refreshRate : 0);
    }
    return 1.0 / refresh;
}

/* GLFW knows most pads; players teach it others with the variable that SDL's games read. */
static void learn_pads(void)
{
    const char *mappings = getenv("SDL_GAMECONTROLLERCONFIG");
    if (mappings) {
        glfwUpdateGamepadMappings(mappings);
    }
}

static void measure(Window *window)
{
    int sides[4] = {0};
    glfwGetWindowSize(window->handle, &sides[0], &sides[1]);
    glfwGetFramebufferSize(window->handle, &sides[2], &sides[3]);
    window->size = (Vec2){(float)sides[0], (float)sides[1]};
    window->pixels = (Vec2){(float)sides[2], (float)sides[3]};
    window->is_visible = sides[2] > 0 && sides[3] > 0 &&
                         glfwGetWindowAttrib(window->handle, GLFW_VISIBLE) &&
                         !glfwGetWindowAttrib(window->handle, GLFW_ICONIFIED);
    if (window->is_visible && !window->is_fullscreen) {
        window->width = sides[0];
        window->height = sides[1];
    }
}

bool window_open(Window *window, const WindowDef *def, Error *error)
{
    if (!glfwInit()) {
        return FAIL(error, "there is no display to open a window on (%s)", last_problem());
    }
    give_hints(def);
    window->handle = glfwCreateWindow(def->width, def->height, "Muster", NULL, NULL);
    if (!window->handle) {
        return FAIL(error, "cannot open a window with OpenGL 3.3, which the game needs (%s)",
                    last_problem());
    }
    glfwMakeContextCurrent(window->handle);
    if (!gladLoadGL(glfwGetProcAddress) || !GLAD_GL_VERSION_3_3) {
        return FAIL(error, "the graphics driver lacks OpenGL 3.3, which the game needs");
    }
    glfwSwapInterval(!def->is_unpaced);
    listen_to(window);
    button_set_labeller(label_key);
    learn_pads();
    window->frame_period = fastest_period();
    window->width = def->width;
    window->height = def->height;
    window_set_fullscreen(window, def->is_fullscreen);
    measure(window);
    return true;
}

/* GLFW itself stays up until the process ends. Stopping it unloads the graphics driver, whose
 * globals a leak checker would then report, with no library's name to tell them from ours. */
void window_close(Window *window)
{
    if (window->handle) {
        glfwDestroyWindow(window->handle);
        window->handle = NULL;
    }
}

/* Our buttons and axes are in GLFW's order. */
static PadReading read_pad(int slot)
{
    GLFWgamepadstate state = {0};
    PadReading reading = {.is_present = glfwGetGamepadState(slot, &state)};
    for (int i = 0; i < PAD_BUTTONS; i++) {
        reading.buttons[i] = state.buttons[i];
    }
    memcpy(reading.axes, state.axes, sizeof reading.axes);
    return reading;
}

bool window_poll(Window *window, bool is_typing, Seconds now)
{
    glfwPollEvents();
    measure(window);

    /* Pads report to every program, but are meant for the one in front. */
    PadReading readings[PAD_SLOTS] = {0};
    for (int slot = 0; slot < PAD_SLOTS && !window->has_lost_focus; slot++) {
        readings[slot] = read_pad(slot);
    }
    gamepads_update(&window->gamepads, readings, &window->input, now);
    input_state_advance(&window->input, is_typing);
    return !glfwWindowShouldClose(window->handle);
}

/* The one that the window's middle is on. NULL if there is none at all. */
static GLFWmonitor *monitor_under(const Window *window)
{
    const Vec2 middle =
        vec2_mul_add((Vec2){(float)window->left, (float)window->top}, 0.5F, window->size);
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        int area[4] = {0};
        glfwGetMonitorWorkarea(monitors[i], &area[0], &area[1], &area[2], &area[3]);
        const Box box = {{(float)area[0], (float)area[1]},
                         {(float)(area[0] + area[2]), (float)(area[1] + area[3])}};
        if (box_contains(box, middle)) {
            return monitors[i];
        }
    }
    return glfwGetPrimaryMonitor();
}

void window_set_fullscreen(Window *window, bool is_fullscreen)
{
    if (is_fullscreen == window->is_fullscreen) {
        return;
    }
    window->is_fullscreen = is_fullscreen;
    if (!is_fullscreen) {
        glfwSetWindowMonitor(window->handle, NULL, window->left, window->top, window->width,
                             window->height, GLFW_DONT_CARE);
        return;
    }
    glfwGetWindowPos(window->handle, &window->left, &window->top);
    GLFWmonitor *monitor = monitor_under(window);
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (mode) {
        glfwSetWindowMonitor(window->handle, monitor, 0, 0, mode->width, mode->height,
                             mode->refreshRate);
    }
}

void window_present(const Window *window)
{
    glfwSwapBuffers(window->handle);
}
