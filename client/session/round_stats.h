/* How a round stands, worked out from the news. */
#pragma once

#include "session/game_state.h"

typedef struct ClockText {
    char text[24];
} ClockText;

/* "4:07" or "1:04:07"; with tenths, "4:07.3". */
ClockText round_stats_clock(Seconds seconds, bool has_tenths);

/* It stops when the round has an outcome. */
Seconds round_stats_elapsed(const GameState *game_state, TickTime tick);
Seconds round_stats_until_next_round(const GameState *game_state, TickTime tick);

/* How many sheep of exactly this tribe there are, home or not. */
int round_stats_flock(const GameState *game_state, Tribe tribe);

/* Of those that a driver of this tribe is herding. */
int round_stats_sheep_out(const GameState *game_state, Tribe tribe);

/* The team with the greater share of its flock home; TRIBE_NONE for a draw. */
Tribe round_stats_leader(const GameState *game_state);

/* Whether the round's outcome is good news for a driver of this tribe. */
bool round_stats_is_won(const GameState *game_state, Tribe tribe);

/* Fills in the drivers' ids, the highest score first, and returns how many there are. */
int round_stats_rank(const GameState *game_state, int ids[EXCAVATOR_MAX]);

/* "Red" or "Blue". */
const char *round_stats_team_name(Tribe team);
