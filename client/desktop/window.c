/* platform.h on the desktop: the GLFW window, its OpenGL context and its input. */
#include <GLFW/glfw3.h>
#include <stdlib.h>
#include <string.h>

#include "app/platform.h"
#include "base/utf8.h"
#include "desktop/keymap.h"
#include "input/gamepads.h"
#include "render/renderer.h"

enum { MIN_REFRESH_HZ = 60 };

static struct {
    WindowState state;
    GLFWwindow *handle;
    Gamepads gamepads;
    int left, top; /* before it went full screen */
    Vec2 size;
    bool is_fullscreen, has_lost_focus;
} window;

static void push(GLFWwindow *handle, InputEvent event)
{
    (void)handle;
    input_state_push(&window.state.input, event);
}

static void on_character(GLFWwindow *handle, unsigned character)
{
    push(handle, (InputEvent){INPUT_CHARACTER, .character = character});
}

/* Ctrl-V goes by the key's label, or by its position on a layout that is not Latin. */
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

static InputEventKind event_kind(int action)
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
    push(handle, (InputEvent){event_kind(action), .button = keymap_from_glfw(key)});
}

static void on_mouse_button(GLFWwindow *handle, int button, int action, int modifiers)
{
    (void)modifiers;
    push(handle, (InputEvent){event_kind(action),
                              .button = (Button)min_int(MOUSE_LEFT + button, MOUSE_OTHER)});
}

static void on_cursor(GLFWwindow *handle, double x, double y)
{
    push(handle,
         input_state_cursor_event((Vec2){(float)x, (float)y}, window.size, window.state.pixels));
}

static void on_cursor_enter(GLFWwindow *handle, int has_entered)
{
    if (!has_entered) {
        push(handle, (InputEvent){.kind = INPUT_CURSOR_GONE});
    }
}

static void on_scroll(GLFWwindow *handle, double x, double y)
{
    push(handle, (InputEvent){INPUT_WHEEL, .position = {(float)x, (float)y}});
}

static void on_focus(GLFWwindow *handle, int has_focus)
{
    window.has_lost_focus = !has_focus;
    if (!has_focus) {
        push(handle, (InputEvent){.kind = INPUT_FOCUS_LOST});
    }
}

static void set_callbacks(void)
{
    GLFWwindow *handle = window.handle;
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_character);
    glfwSetMouseButtonCallback(handle, on_mouse_button);
    glfwSetCursorPosCallback(handle, on_cursor);
    glfwSetCursorEnterCallback(handle, on_cursor_enter);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetWindowFocusCallback(handle, on_focus);
}

const char *platform_key_label(Button key)
{
    return glfwGetKeyName(keymap_to_glfw(key), 0);
}

static const char *last_glfw_error(void)
{
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason was given";
}

static void set_window_hints(const WindowDef *def)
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

static Seconds shortest_refresh_period(void)
{
    int refresh = MIN_REFRESH_HZ;
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        refresh = max_int(refresh, mode ? mode->refreshRate : 0);
    }
    return 1.0 / refresh;
}

/* Players add pads that GLFW does not know through SDL's variable. */
static void load_gamepad_mappings(void)
{
    const char *mappings = getenv("SDL_GAMECONTROLLERCONFIG");
    if (mappings) {
        glfwUpdateGamepadMappings(mappings);
    }
}

static void update_size(void)
{
    int sizes[4] = {0};
    glfwGetWindowSize(window.handle, &sizes[0], &sizes[1]);
    glfwGetFramebufferSize(window.handle, &sizes[2], &sizes[3]);
    window.size = (Vec2){(float)sizes[0], (float)sizes[1]};
    window.state.pixels = (Vec2){(float)sizes[2], (float)sizes[3]};
    window.state.is_visible = sizes[2] > 0 && sizes[3] > 0 &&
                              glfwGetWindowAttrib(window.handle, GLFW_VISIBLE) &&
                              !glfwGetWindowAttrib(window.handle, GLFW_ICONIFIED);
    if (window.state.is_visible && !window.is_fullscreen) {
        window.state.width = sizes[0];
        window.state.height = sizes[1];
    }
}

bool platform_open_window(const WindowDef *def, Error *error)
{
    if (!glfwInit()) {
        return FAIL(error, "there is no display to open a window on (%s)", last_glfw_error());
    }
    set_window_hints(def);
    window.handle = glfwCreateWindow(def->width, def->height, "Muster", NULL, NULL);
    if (!window.handle) {
        return FAIL(error, "cannot open a window with OpenGL 3.3, which the game needs (%s)",
                    last_glfw_error());
    }
    glfwMakeContextCurrent(window.handle);
    if (!renderer_load_gl(glfwGetProcAddress)) {
        return FAIL(error, "the graphics driver lacks OpenGL 3.3, which the game needs");
    }
    glfwSwapInterval(!def->disables_vsync);
    set_callbacks();
    load_gamepad_mappings();
    window.state.frame_period = shortest_refresh_period();
    window.state.width = def->width;
    window.state.height = def->height;
    platform_set_fullscreen(def->is_fullscreen);
    update_size();
    return true;
}

/* No glfwTerminate: it unloads the graphics driver, whose globals LeakSanitizer would then report
 * with no library name to suppress them by. */
void platform_close_window(void)
{
    if (window.handle) {
        glfwDestroyWindow(window.handle);
        window.handle = NULL;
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

bool platform_poll_input(bool is_typing, Seconds now)
{
    glfwPollEvents();
    update_size();

    /* Pads report to every program, so read them only while the window has the focus. */
    PadReading readings[PAD_SLOTS] = {0};
    for (int slot = 0; slot < PAD_SLOTS && !window.has_lost_focus; slot++) {
        readings[slot] = read_pad(slot);
    }
    gamepads_update(&window.gamepads, readings, &window.state.input, now);
    input_state_advance(&window.state.input, is_typing);
    return !glfwWindowShouldClose(window.handle);
}

/* The monitor under the window's centre. NULL if there is no monitor. */
static GLFWmonitor *monitor_under(void)
{
    const Vec2 middle =
        vec2_mul_add((Vec2){(float)window.left, (float)window.top}, 0.5F, window.size);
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

void platform_set_fullscreen(bool is_fullscreen)
{
    if (is_fullscreen == window.is_fullscreen) {
        return;
    }
    window.is_fullscreen = is_fullscreen;
    if (!is_fullscreen) {
        glfwSetWindowMonitor(window.handle, NULL, window.left, window.top, window.state.width,
                             window.state.height, GLFW_DONT_CARE);
        return;
    }
    glfwGetWindowPos(window.handle, &window.left, &window.top);
    GLFWmonitor *monitor = monitor_under();
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (mode) {
        glfwSetWindowMonitor(window.handle, monitor, 0, 0, mode->width, mode->height,
                             mode->refreshRate);
    }
}

void platform_present(void)
{
    if (window.state.is_visible) {
        glfwSwapBuffers(window.handle);
    }
}

const WindowState *platform_window(void)
{
    return &window.state;
}
