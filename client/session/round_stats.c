#include "session/round_stats.h"

#include <stdio.h>

#include "base/memory.h"
#include "world/game_rules.h"

ClockText round_stats_clock(Seconds seconds, bool has_tenths)
{
    const int tenths = (int)(fmin(fmax(seconds, 0), 1e8) * 10 + 1e-3);
    const int total_s = tenths / 10;
    ClockText clock;
    const int length = total_s < 3600 ? snprintf(clock.text, sizeof clock.text, "%d:%02d",
                                                 total_s / 60, total_s % 60)
                                      : snprintf(clock.text, sizeof clock.text, "%d:%02d:%02d",
                                                 total_s / 3600, total_s / 60 % 60, total_s % 60);
    if (has_tenths) {
        snprintf(clock.text + length, sizeof clock.text - (size_t)length, ".%d", tenths % 10);
    }
    return clock;
}

ClockText round_stats_gap(Seconds seconds)
{
    ClockText gap = round_stats_clock(fabs(seconds), false);
    if (fabs(seconds) < 60) {
        snprintf(gap.text, sizeof gap.text, "%.1f s", fabs(seconds));
    }
    return gap;
}

int round_stats_crew(const GameState *state)
{
    const int most = state->round.most_drivers;
    const bool is_final = most > 0 && state->round.outcome != OUTCOME_RUNNING;
    return is_final ? most : max_int(most, game_state_driver_count(state));
}

int round_stats_medal_crew(const Listing *listing)
{
    int crew = max_int(listing->crew, 1 + COUNT_OF(listing->crew_times));
    while (crew > 0 && medal_earned(listing_medal_times(listing, crew), 0) == MEDAL_NONE) {
        crew--;
    }
    return crew;
}

const float *round_stats_medal_times(const GameState *state)
{
    static const float none[MEDAL_NONE];
    const RoundState *round = &state->round;
    return state->level_info.mode != MODE_TOGETHER || round->has_altered_rules ||
                   round->has_set_options
               ? none
               : listing_medal_times(&state->level_info.listing, round_stats_crew(state));
}

/* RoundState holds only the low 32 bits of a tick. */
static Seconds seconds_since(uint32_t mark, TickTime tick)
{
    return (tick - (double)message_unwrap_tick(mark, (Tick)tick)) / TICK_RATE;
}

Seconds round_stats_elapsed(const GameState *state, TickTime tick)
{
    const RoundState *round = &state->round;
    return round->outcome == OUTCOME_RUNNING && round->play_state == PLAY_ON
               ? fmax(seconds_since(round->start, tick), 0)
               : (double)(round->end - round->start) / TICK_RATE;
}

Seconds round_stats_until_next_round(const GameState *state, TickTime tick)
{
    return fmax(-seconds_since(state->round.next, tick), 0);
}

int round_stats_flock_size(const GameState *state, Tribe tribe)
{
    const Map *map = &state->level_info.map;
    int count = 0;
    for (int i = 0; i < map->flock_count; i++) {
        if (map->flocks[i].tribe == tribe) {
            count += map->flocks[i].end_id - (i > 0 ? map->flocks[i - 1].end_id : 0);
        }
    }
    return count;
}

int round_stats_sheep_out(const GameState *state, Tribe tribe)
{
    int count = 0;
    for (Tribe other = 0; other < TRIBE_COUNT; other++) {
        if (tribes_agree(tribe, other)) {
            count += round_stats_flock_size(state, other) - state->round.home[other];
        }
    }
    return count;
}

Tribe round_stats_leader(const GameState *state)
{
    static const Tribe teams[WINNER_DRAW + 1] = {
        [WINNER_RED] = TRIBE_RED, [WINNER_BLUE] = TRIBE_BLUE};
    if (state->round.winner != WINNER_NONE) {
        return teams[state->round.winner];
    }
    const int total[TRIBE_COUNT] = {[TRIBE_RED] = round_stats_flock_size(state, TRIBE_RED),
                                    [TRIBE_BLUE] = round_stats_flock_size(state, TRIBE_BLUE)};
    return game_rules_leader(state->round.home, total);
}

bool round_stats_is_won(const GameState *state, Tribe tribe)
{
    if (state->level_info.mode != MODE_VERSUS) {
        return state->round.outcome == OUTCOME_ALL_HOME;
    }
    const Tribe leader = round_stats_leader(state);
    return leader != TRIBE_NONE && tribes_agree(leader, tribe);
}

int round_stats_rank(const GameState *state, int ids[EXCAVATOR_MAX])
{
    int count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (state->players[id].driver <= DRIVER_PARKED) {
            continue;
        }
        int index = count++;
        for (; index > 0 && state->scores[ids[index - 1]] < state->scores[id]; index--) {
            ids[index] = ids[index - 1];
        }
        ids[index] = id;
    }
    return count;
}

const char *round_stats_team_name(Tribe team)
{
    return team == TRIBE_RED ? "Red" : "Blue";
}
