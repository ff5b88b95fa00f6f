/* platform.h on the desktop: copying to the clipboard. */
#include <GLFW/glfw3.h>

#include "app/platform.h"

void platform_copy_text(const char *text)
{
    glfwSetClipboardString(NULL, text);
}
