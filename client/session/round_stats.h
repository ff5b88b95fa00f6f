/* How a round stands, worked out from the news. */
#pragma once

#include "session/game_state.h"

typedef struct ClockText {
    char text[24];
} ClockText;

/* "4:07" or "1:04:07"; with tenths, "4:07.3". */
ClockText standing_clock(Seconds seconds, bool has_tenths);

/* It stops when the round has an outcome. */
Seconds standing_elapsed(const News *news, TickTime tick);
Seconds standing_until_next_round(const News *news, TickTime tick);

/* How many sheep of exactly this tribe there are, home or not. */
int standing_flock(const News *news, Tribe tribe);

/* Of those that a driver of this tribe is herding. */
int standing_sheep_out(const News *news, Tribe tribe);

/* The team with the greater share of its flock home; TRIBE_NONE for a draw. */
Tribe standing_leader(const News *news);

/* Whether the round's outcome is good news for a driver of this tribe. */
bool standing_is_won(const News *news, Tribe tribe);

/* Fills in the drivers' ids, the highest score first, and returns how many there are. */
int standing_rank(const News *news, int ids[EXCAVATOR_MAX]);

/* "Red" or "Blue". */
const char *standing_team_name(Tribe team);
