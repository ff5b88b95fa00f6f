/* Saves the framebuffer as a PNG. */
#pragma once

#include "base/error.h"

/* Call it after drawing, and before the buffers are swapped. */
bool screenshot_save(const char *path, int width, int height, Error *error);
