/* The menus. They edit the preferences and return what the player asks for; they start nothing. */
#pragma once

#include "menu/menu_state.h"

/* One frame, while it is open. */
MenuAction menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt);
