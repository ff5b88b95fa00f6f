#include "web/events.h"

#include <emscripten/html5.h>
#include <string.h>

#include "base/utf8.h"
#include "web/keymap.h"
#include "web/window.h"

static void (*tap_handler)(void); /* NULL while events are ignored */
static void (*press_handler)(void);

static void push(InputEvent event)
{
    input_state_push(&window.state.input, event);
}

/* 0 for a named key, such as "Enter". */
static uint32_t character_of(const char *key)
{
    const uint32_t character = *key ? utf8_next(&key) : 0;
    return *key ? 0 : character;
}

static EM_BOOL on_key(int type, const EmscriptenKeyboardEvent *event, void *unused)
{
    (void)unused;
    const Button key = keymap_from_code(event->code);
    if (type == EMSCRIPTEN_EVENT_KEYUP) {
        /* A Mac reports no releases while Command is held. */
        const bool is_command = !strcmp(event->key, "Meta");
        push((InputEvent){is_command ? INPUT_FOCUS_LOST : INPUT_RELEASE, .button = key});
        return false;
    }
    /* Shortcuts but for undo, reloading, full screen and the developer tools stay the browser's.
     * Windows reports AltGr as Control and Alt. */
    const uint32_t character = character_of(event->key);
    const bool is_undo =
        !window.has_composer && character < 128 && character && strchr("zZy", (int)character);
    const bool is_shortcut =
        !is_undo && (event->metaKey || (character && event->ctrlKey && !event->altKey));
    if (!tap_handler || is_shortcut || key == KEY_F1 + 4 || key == KEY_F11 || key == KEY_F11 + 1) {
        return false;
    }
    window.state.awaits_gesture &= key == KEY_ESCAPE;
    window.state.input.is_on_touch = false;
    push((InputEvent){event->repeat ? INPUT_REPEAT : INPUT_PRESS, .button = key});
    if (character && !window.has_composer) {
        push((InputEvent){INPUT_CHARACTER, .character = character});
    }
    if (character && !event->shiftKey && !event->altKey) {
        keymap_learn_label(event->code, event->key);
    }
    if (key == KEY_ENTER && !window.has_composer) {
        press_handler();
    }
    return !window.has_composer || !(character || key <= KEY_KP_ADD);
}

void events_type(const char *text)
{
    while (tap_handler && *text) {
        push((InputEvent){INPUT_CHARACTER, .character = utf8_next(&text)});
    }
}

static Vec2 to_pixels(long x, long y)
{
    return vec2_scale((Vec2){(float)x, (float)y}, window.pixel_ratio);
}

static EM_BOOL on_mouse(int type, const EmscriptenMouseEvent *event, void *unused)
{
    (void)unused;
    static const Button buttons[] = {MOUSE_LEFT, MOUSE_MIDDLE, MOUSE_RIGHT, MOUSE_OTHER};
    const Button button = buttons[min_int(event->button, 3)];
    if (type == EMSCRIPTEN_EVENT_MOUSELEAVE) {
        push((InputEvent){.kind = INPUT_CURSOR_GONE});
        return false;
    }
    push((InputEvent){INPUT_CURSOR, .position = to_pixels(event->clientX, event->clientY)});
    if (type == EMSCRIPTEN_EVENT_MOUSEDOWN) {
        window.state.awaits_gesture = window.state.input.is_on_touch = false;
        push((InputEvent){INPUT_PRESS, .button = button});
    } else if (type == EMSCRIPTEN_EVENT_MOUSEUP) {
        push((InputEvent){INPUT_RELEASE, .button = button});
        press_handler();
    }
    return false;
}

static EM_BOOL on_wheel(int type, const EmscriptenWheelEvent *event, void *unused)
{
    (void)type, (void)unused;
    const double per_notch = event->deltaMode == DOM_DELTA_PIXEL ? 100 : 3;
    push((InputEvent){INPUT_WHEEL, .position = {0, (float)(-event->deltaY / per_notch)}});
    return true;
}

static EM_BOOL on_touch(int type, const EmscriptenTouchEvent *event, void *unused)
{
    (void)unused;
    if (!tap_handler) {
        return false;
    }
    Touch *touch = &window.touch;
    InputState *input = &window.state.input;
    input->is_on_touch = true;
    for (int i = 0; i < event->numTouches; i++) {
        const EmscriptenTouchPoint *point = &event->touches[i];
        const Vec2 at = vec2_scale(to_pixels(point->clientX, point->clientY), 1 / touch->scale);
        if (point->isChanged && type == EMSCRIPTEN_EVENT_TOUCHSTART) {
            touch_press(touch, input, point->identifier, at);
        } else if (point->isChanged && type == EMSCRIPTEN_EVENT_TOUCHMOVE) {
            touch_move(touch, input, point->identifier, at);
        } else if (point->isChanged && type == EMSCRIPTEN_EVENT_TOUCHEND) {
            touch_release(touch, input, point->identifier);
        } else if (point->isChanged) {
            touch_cancel(touch, input, point->identifier);
        }
    }
    if (type == EMSCRIPTEN_EVENT_TOUCHEND) {
        window.state.awaits_gesture = false;
        tap_handler();
    }
    return type != EMSCRIPTEN_EVENT_TOUCHCANCEL; /* which cannot be prevented */
}

static EM_BOOL on_focus(int type, const EmscriptenFocusEvent *event, void *unused)
{
    (void)event, (void)unused;
    window.has_lost_focus = type == EMSCRIPTEN_EVENT_BLUR;
    if (window.has_lost_focus) {
        push((InputEvent){.kind = INPUT_FOCUS_LOST});
    }
    return false;
}

void events_listen(void (*on_tap)(void), void (*on_press)(void))
{
    const char *page = EMSCRIPTEN_EVENT_TARGET_WINDOW; // NOLINT(performance-no-int-to-ptr)
    static bool is_listening;
    tap_handler = on_tap;
    press_handler = on_press;
    if (is_listening) {
        return;
    }
    is_listening = true;
    emscripten_set_keydown_callback(page, NULL, false, on_key);
    emscripten_set_keyup_callback(page, NULL, false, on_key);
    emscripten_set_focus_callback(page, NULL, false, on_focus);
    emscripten_set_blur_callback(page, NULL, false, on_focus);
    emscripten_set_mouseup_callback(page, NULL, false, on_mouse);
    emscripten_set_mousedown_callback(CANVAS_ELEMENT, NULL, false, on_mouse);
    emscripten_set_mousemove_callback(CANVAS_ELEMENT, NULL, false, on_mouse);
    emscripten_set_mouseleave_callback(CANVAS_ELEMENT, NULL, false, on_mouse);
    emscripten_set_wheel_callback(CANVAS_ELEMENT, NULL, false, on_wheel);
    emscripten_set_touchstart_callback(CANVAS_ELEMENT, NULL, false, on_touch);
    emscripten_set_touchmove_callback(CANVAS_ELEMENT, NULL, false, on_touch);
    emscripten_set_touchend_callback(CANVAS_ELEMENT, NULL, false, on_touch);
    emscripten_set_touchcancel_callback(CANVAS_ELEMENT, NULL, false, on_touch);
}

void events_ignore(void)
{
    tap_handler = NULL;
}
