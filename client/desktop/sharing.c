/* platform.h on the desktop: passing a link on, by the clipboard or as a QR code. */
#include <GLFW/glfw3.h>
#include <qrencode.h>

#include "app/platform.h"

bool platform_copy_text(const char *text)
{
    glfwGetError(NULL);
    glfwSetClipboardString(NULL, text);
    return glfwGetError(NULL) == GLFW_NO_ERROR;
}

void platform_make_qr_code(QrCode *code, const char *text)
{
    QRcode *encoded = *text ? QRcode_encodeString8bit(text, 0, QR_ECLEVEL_M) : NULL;
    code->width = encoded && encoded->width <= QR_MAX_WIDTH ? encoded->width : 0;
    for (int i = 0; i < code->width * code->width; i++) {
        code->is_dark[i / code->width][i % code->width] = encoded->data[i] & 1;
    }
    QRcode_free(encoded);
}

const char *platform_ask_for_farm(void)
{
    const char *text = glfwGetClipboardString(NULL);
    return text ? text : "";
}

void platform_save_file(const char *name, const char *text)
{
    (void)name, (void)text;
}
