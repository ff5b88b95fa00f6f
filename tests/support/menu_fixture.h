/* A menu with the built-in scenarios, and a player's hands on it. */
#pragma once

#include <string.h>

#include "base/memory.h"
#include "local/scenario_catalog.h"
#include "menu/pages.h"
#include "support/fake_input.h"
#include "support/scene_fixture.h"
#include "support/testing.h"

static Preferences preferences;
static MenuView view;
static Menu menu;
static MenuRequest request; /* the latest */
static Canvas canvas;
static InputState input;
static Vec2 pixels;

/* Runs frames until every event has been seen, and for that long afterwards. Returns the last
 * action. */
static inline MenuAction run_for(Seconds seconds)
{
    request = (MenuRequest){0};
    for (int spare = 2; menu.depth > 0 && (input.queued > 0 || spare-- > 0);) {
        const float dt = input.queued > 0 ? 0.02F : (float)seconds * (float)(1 - spare);
        input_state_advance(&input, menu.widgets.is_typing && !menu.is_new);
        canvas_begin(&canvas, pixels);
        const MenuRequest made = menu_run(&menu, &canvas, &input, dt);
        request = made.action == MENU_NONE ? request : made;
    }
    return request.action;
}

/* Long enough for the player to have seen whatever has changed. */
static inline MenuAction settle(void)
{
    return run_for(0.6);
}

/* At a careful player's pace. */
static inline MenuAction tap_all(const Button *buttons)
{
    MenuRequest last = {0};
    settle();
    for (; *buttons; buttons++) {
        tap(&input, *buttons);
        last = settle() == MENU_NONE ? last : request;
    }
    request = last;
    return request.action;
}

#define TAP(...) tap_all((const Button[]){__VA_ARGS__, BUTTON_NONE})

/* In pixels. A negative widget counts from the last, and `across` is a share of its width. */
static inline Vec2 place_of(int widget, float across)
{
    const Box box = menu.widgets.items[widget < 0 ? menu.widgets.count + widget : widget].box;
    return vec2_scale((Vec2){vec2_lerp(box.low, box.high, across).x, box_middle(box).y},
                      canvas.scale);
}

static inline MenuAction click(int widget, float across)
{
    point_at(&input, place_of(widget, across));
    return TAP(MOUSE_LEFT);
}

static inline int open_title(void **state)
{
    (void)state;
    preferences = preferences_default();
    input = (InputState){0};
    pixels = (Vec2){1280, 720};
    canvas.min_scale = canvas.zoom = 0;
    scenario_list_clear(&view.scenarios);
    menu_free(&menu);
    memset(&view, 0, sizeof view);
    menu = (Menu){&view, .preferences = &preferences};
    scenario_catalog_list(&view.scenarios);
    menu_open(&menu, page_title);
    settle();
    return 0;
}

#define CASE(name) cmocka_unit_test_setup(name, open_title)
