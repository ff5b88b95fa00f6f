/* Starts and ends games, as the command line and the menu ask. */
#pragma once

#include "app/app.h"

void doings_start(App *app, Seconds now);

/* Answers a wish on the screen at once, and keeps it to be carried out. */
void doings_take_up(App *app, MenuAction request);
void doings_carry_out(App *app, Seconds now);

/* Notices a game's first picture, and its end. */
void doings_watch(App *app);

void doings_end_match(App *app);
