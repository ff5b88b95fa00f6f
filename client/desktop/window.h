/* The one window, its OpenGL context, and the devices that report to it. */
#pragma once

#include <GLFW/glfw3.h>

#include "base/error.h"
#include "input/gamepads.h"

typedef struct WindowDef {
    int width, height;
    bool is_fullscreen;
    bool is_hidden;
    bool is_unpaced; /* it does not wait for the screen */
} WindowDef;

/* It must not move once open. */
typedef struct Window {
    InputState input;
    Vec2 pixels;       /* of the framebuffer, which on a dense screen are more than its size */
    int width, height; /* when it is not full screen */
    bool is_visible;   /* false while it is minimised, hidden, or has no area */
    bool is_fullscreen;
    Seconds frame_period; /* of the fastest screen */

    GLFWwindow *handle;
    Gamepads gamepads;
    int left, top;
    Vec2 size;
    bool has_lost_focus;
} Window;

/* Close it even after a failure. */
bool window_open(Window *window, const WindowDef *def, Error *error);
void window_close(Window *window);

/* Takes in what has happened, and starts the devices' frame. False once it is asked to close. */
bool window_poll(Window *window, bool is_typing, Seconds now);

void window_set_fullscreen(Window *window, bool is_fullscreen);
void window_present(const Window *window);
