/* A round's clock, leader and ranking, computed from the game state. */
#pragma once

#include "session/game_state.h"

typedef struct ClockText {
    char text[24];
} ClockText;

/* "4:07" or "1:04:07"; with tenths, "4:07.3". */
ClockText round_stats_clock(Seconds seconds, bool has_tenths);

/* A difference of either sign, without the sign: "12.4 s", or from a minute on, "1:12". */
ClockText round_stats_gap(Seconds seconds);

/* The most that have driven at once, as far as the server says. */
int round_stats_crew(const GameState *state);

/* The largest crew that can earn a medal; 0 if none can. */
int round_stats_medal_crew(const Listing *listing);

/* For the round's crew, by Medal. All are 0 if this round can earn none. */
const float *round_stats_medal_times(const GameState *state);

/* Stops when the round ends. */
Seconds round_stats_elapsed(const GameState *state, TickTime tick);
Seconds round_stats_until_next_round(const GameState *state, TickTime tick);

/* How many sheep of exactly this tribe there are, home or not. */
int round_stats_flock_size(const GameState *state, Tribe tribe);

/* The sheep not yet home, of those that a driver of this tribe herds. */
int round_stats_sheep_out(const GameState *state, Tribe tribe);

/* The winner, once the server has named one; else the team ahead. TRIBE_NONE for a draw. */
Tribe round_stats_leader(const GameState *state);

/* Whether a driver of this tribe won the round. */
bool round_stats_is_won(const GameState *state, Tribe tribe);

/* Fills in the drivers' ids, the highest score first, and returns how many there are. */
int round_stats_rank(const GameState *state, int ids[EXCAVATOR_MAX]);

const char *round_stats_team_name(Tribe team);
