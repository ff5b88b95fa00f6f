/* Edits one line of plain UTF-8 text. The caret is a byte offset. */
#pragma once

#include <stddef.h>

#include "input/input_state.h"
#include "ui/text_draw.h"

/* Applies a frame's typing and editing keys. What does not fit, or is not plain, is left out. */
void line_edit_apply(char *text, size_t size, size_t *caret, const InputState *input);

/* Within the pen's room, scrolled to keep the caret in view. */
void line_edit_draw(Canvas *canvas, Vec2 place, TextStyle style, const char *text, size_t caret);
