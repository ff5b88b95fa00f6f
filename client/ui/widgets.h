/* Immediate-mode widgets. Mouse, keyboard and gamepad share one focus: Tab moves it in declaration
 * order, and the arrows by position.
 *
 * A press acts only on what the player has seen. A widget is known from frame to frame by its
 * label, and the focus follows that. A click is a press and a release on one widget that has not
 * moved. A widget that has just appeared or moved takes no press, and after a change that the
 * player did not ask for, nothing does until they pause. */
#pragma once

#include <stddef.h>

#include "base/tick.h"
#include "ui/scroll.h"
#include "ui/theme.h"

typedef enum NavCommand {
    NAV_NONE,
    NAV_UP,
    NAV_DOWN,
    NAV_LEFT,
    NAV_RIGHT,
    NAV_NEXT,
    NAV_PREVIOUS,
    NAV_ACCEPT,
    NAV_BACK,
} NavCommand;

enum { WIDGETS_MAX = 192 };

typedef struct TextField {
    const char *label, *placeholder;
    char *text;
    size_t size;
    bool is_secret;
} TextField;

typedef struct Widget {
    uint32_t id;
    uint32_t placed_id; /* of the id, and the pixels that it covers */
    Box box;
    bool is_field, scrolls;
    bool follows_click; /* a click brought it here */
    Seconds placed_at;
} Widget;

/* The latest press of the pointer. */
typedef struct PointerPress {
    Vec2 pixel;
    uint32_t placed_id; /* of the widget that has it; 0 for none */
    bool is_sliding;
} PointerPress;

typedef struct Widgets {
    Canvas *canvas;
    const InputState *input;
    Seconds now;
    Button stroke;      /* the input's, unless that is ignored */
    NavCommand command; /* until a widget consumes it */
    int focus;
    bool is_typing;   /* the focus is on a field */
    bool was_used;    /* in this frame */
    bool was_cut;     /* in this frame, a field dropped some of what was typed */
    bool is_expected; /* the player has asked for whatever changes in the next frame */
    Button used_by;   /* the latest button to ask for something */
    TextField edited; /* the one that the caret is in */
    size_t caret;
    Widget items[WIDGETS_MAX];
    int count;
    Scroll scroll;
    float top; /* of what scrolls, on the canvas */

    /* Only widgets.c uses these. */
    Widget previous[WIDGETS_MAX];
    int previous_count;
    uint32_t focus_id; /* 0 to go by `focus` */
    uint32_t page_id, next_id;
    PointerPress press;
    bool is_in_scroll, has_scrolled;
    float extent, shown_offset; /* the content's height so far; the offset as last drawn */
    Button last_pressed;
    Seconds held_off_until, accept_held_off_until;
} Widgets;

/* Before the first frame of a page. */
void widgets_new_page(Widgets *widgets, int focus, float scroll_offset);

/* The player has asked for the next page, by some means other than a widget. */
void widgets_expect(Widgets *widgets);

/* Ignores presses for that long, and then until the player pauses. */
void widgets_hold_off(Widgets *widgets, Seconds duration);

void widgets_begin(Widgets *widgets, Canvas *canvas, const InputState *input, float dt);

/* Widgets count from 0, in declaration order. */
void widgets_focus(Widgets *widgets, int index);

/* The next widget is known by these, and not by its label. */
void widgets_identify(Widgets *widgets, const char *name, int number);

/* Until widgets_scroll_end, what is drawn and declared scrolls in the view. A page has one such
 * view, which it may begin again. Returns the y of the content's top. */
float widgets_scroll_begin(Widgets *widgets, Box view);

/* The content reaches down to its lowest widget, and at least to `bottom`. */
void widgets_scroll_end(Widgets *widgets, float bottom);

/* Whether a row is in the view, or a step of the focus from it. A long list leaves out the rest. */
bool widgets_is_near(const Widgets *widgets, Box box);

/* Of a control: at least 44 CSS pixels in a browser. */
static inline float widgets_row_height(const Canvas *canvas)
{
    return max_float(ceilf(52 * canvas->min_scale / canvas->scale), 44);
}

/* Moves the focus, unless a widget consumed the move. */
void widgets_end(Widgets *widgets);

/* Consumes the frame's command, if it is this one. */
bool widgets_take(Widgets *widgets, NavCommand command);

typedef struct WidgetState {
    bool has_focus, is_hovered;
    bool is_held;                  /* by the pointer */
    bool is_clicked, is_activated; /* by a click or otherwise */
    Vec2 cursor, travel;           /* in units; travel is from the latest press */
} WidgetState;

/* Input handling only, for a caller that draws its own. */
WidgetState widgets_custom(Widgets *widgets, Box box, const char *label);
WidgetState widgets_declare(Widgets *widgets, Box box, const char *label, bool is_field);

/* `detail`, if not NULL, goes on the right and moves the label left. */
bool widgets_button(Widgets *widgets, Box box, const char *label, const char *detail);

/* Steps `index` among `count` choices; `shown` names the current one. The arrows stop at the ends,
 * and any other press goes round. True if it changed. */
bool widgets_chooser(Widgets *widgets, Box box, const char *label, const char *shown, int *index,
                     int count);
void widgets_switch(Widgets *widgets, Box box, const char *label, bool *is_on);
void widgets_slider(Widgets *widgets, Box box, const char *label, int *percent);

/* True when Enter is pressed in it. */
bool widgets_field(Widgets *widgets, Box box, TextField field);
