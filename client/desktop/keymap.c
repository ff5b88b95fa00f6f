#include "desktop/keymap.h"

#include <GLFW/glfw3.h>

#include "base/memory.h"

/* Runs of keys that are in the same order in both. */
/* clang-format off */
#define RUN(first, last) {GLFW_KEY_##first, KEY_##first, KEY_##last - KEY_##first + 1}
#define ONE(key) RUN(key, key)
static const struct {
    int glfw, ours, count;
} runs[] = {
    RUN(A, Z), RUN(0, 9), ONE(SPACE), ONE(APOSTROPHE), RUN(COMMA, SLASH), ONE(SEMICOLON),
    ONE(EQUAL), RUN(LEFT_BRACKET, RIGHT_BRACKET), ONE(GRAVE_ACCENT), RUN(WORLD_1, WORLD_2),
    RUN(KP_0, KP_ENTER), RUN(ESCAPE, END), ONE(CAPS_LOCK), ONE(PAUSE), RUN(LEFT_SHIFT, LEFT_ALT),
    RUN(RIGHT_SHIFT, RIGHT_ALT), RUN(F1, F25),
};
/* clang-format on */

Button keymap_from_glfw(int key)
{
    for (int i = 0; i < COUNT_OF(runs); i++) {
        if (key >= runs[i].glfw && key < runs[i].glfw + runs[i].count) {
            return (Button)(runs[i].ours + key - runs[i].glfw);
        }
    }
    return key == GLFW_KEY_UNKNOWN ? BUTTON_NONE : KEY_OTHER;
}

int keymap_to_glfw(Button key)
{
    for (int i = 0; i < COUNT_OF(runs); i++) {
        if ((int)key >= runs[i].ours && (int)key < runs[i].ours + runs[i].count) {
            return runs[i].glfw + (int)key - runs[i].ours;
        }
    }
    return GLFW_KEY_UNKNOWN;
}
