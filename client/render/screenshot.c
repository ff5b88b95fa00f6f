#include "render/screenshot.h"

#include <stb_image_write.h>

#include "base/memory.h"
#include "os/file.h"
#include "render/opengl.h"

typedef struct PngWriter {
    const char *path;
    Error *error;
    bool ok;
} PngWriter;

/* stb calls this once, with the whole file. */
static void write_png(void *context, void *bytes, int size)
{
    PngWriter *writer = context;
    writer->ok = file_replace(writer->path, bytes, (size_t)size, writer->error);
}

bool screenshot_save(const char *path, int width, int height, Error *error)
{
    unsigned char *pixels = NEW(unsigned char, 3 * width * height);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);

    PngWriter writer = {path, error, FAIL(error, "cannot encode %s", path)};
    stbi_flip_vertically_on_write(1);
    stbi_write_png_to_func(write_png, &writer, width, height, 3, pixels, 3 * width);
    free(pixels);
    return writer.ok;
}
