/* Buttons, choosers and fields that are declared afresh each frame, and answer at once. The mouse,
 * the keyboard and a pad all move one focus: Tab in the order declared, and arrows by where things
 * are. */
#pragma once

#include <stddef.h>

#include "input/input_state.h"
#include "ui/theme.h"

/* What a key or a pad's button asks of a menu. */
typedef enum NavCommand {
    MOVE_NONE,
    MOVE_UP,
    MOVE_DOWN,
    MOVE_LEFT,
    MOVE_RIGHT,
    MOVE_NEXT,
    MOVE_PREVIOUS,
    MOVE_ACCEPT,
    MOVE_BACK,
} NavCommand;

enum { WIDGETS_MAX = 128 };

/* Zero it to start. */
typedef struct Widgets {
    Canvas *canvas;
    const InputState *input;
    NavCommand move; /* until a widget uses it up */
    int focus;
    bool is_typing;     /* the focus is on a field */
    bool was_worked;    /* in this frame, so that it can be heard */
    const char *edited; /* the text that the caret is in */
    size_t caret;
    bool is_sliding;
    Box boxes[WIDGETS_MAX];
    bool is_field[WIDGETS_MAX];
    int count;
} Widgets;

void widgets_begin(Widgets *widgets, Canvas *canvas, const InputState *input);

/* Moves the focus, if no widget wanted the move for itself. */
void widgets_end(Widgets *widgets);

/* A bare widget, for a caller that draws its own. */
typedef struct WidgetState {
    bool has_focus, is_pointed_at;
    bool is_clicked, is_activated; /* by a click or otherwise */
} WidgetState;

WidgetState widgets_custom(Widgets *widgets, Box box);

/* With `detail`, the label is on the left and that is on the right. */
bool widgets_button(Widgets *widgets, Box box, const char *label, const char *detail);

/* Steps `index` round `count` choices; `shown` is the present one. True if it changed. */
bool widgets_chooser(Widgets *widgets, Box box, const char *label, const char *shown, int *index,
                     int count);
void widgets_switch(Widgets *widgets, Box box, const char *label, bool *is_on);
void widgets_slider(Widgets *widgets, Box box, const char *label, int *percent);

typedef struct TextField {
    const char *label, *placeholder;
    char *text;
    size_t size;
    bool is_secret;
} TextField;

/* True when Enter is pressed in it. */
bool widgets_field(Widgets *widgets, Box box, TextField field);
