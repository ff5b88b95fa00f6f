/* Joins the menu to a room: opens the lobby and the results, and shows the replies to commands. */
#pragma once

#include "app/frontend.h"

/* Once a frame, for a match that has started. */
void lobby_update(Frontend *frontend, Match *match);

/* In a game with no owner, it is only the page of the players. */
static inline bool lobby_is_the_menu(const MenuView *view)
{
    return view->host && (view->game->room.owner != 0 || *view->game->room.code.text);
}

/* One of the player's own files goes as its link, unless the server is the player's own too. */
void lobby_send_command(Frontend *frontend, Session *session, const RoomCommand *command);
