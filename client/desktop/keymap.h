/* Converts between GLFW's codes and ours. */
#pragma once

#include "input/button.h"

/* BUTTON_NONE for GLFW_KEY_UNKNOWN. */
Button keymap_from_glfw(int key);
int keymap_to_glfw(Button key);
