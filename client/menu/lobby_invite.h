/* The lobby's panel that says how to get in: the room's code, the links, and a QR code. */
#pragma once

#include "menu/menu.h"
#include "ui/layout.h"

void lobby_invite_run(Menu *menu, LayoutColumn *column);
