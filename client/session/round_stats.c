#include "session/round_stats.h"

#include <stdio.h>

ClockText round_stats_clock(Seconds seconds, bool has_tenths)
{
    const int tenths = (int)(fmin(fmax(seconds, 0), 1e8) * 10 + 1e-3);
    const int whole = tenths / 10;
    ClockText clock;
    const int length =
        whole < 3600 ? snprintf(clock.text, sizeof clock.text, "%d:%02d", whole / 60, whole % 60)
                     : snprintf(clock.text, sizeof clock.text, "%d:%02d:%02d", whole / 3600,
                                whole / 60 % 60, whole % 60);
    if (has_tenths) {
        snprintf(clock.text + length, sizeof clock.text - (size_t)length, ".%d", tenths % 10);
    }
    return clock;
}

/* The news has only the low bits of a tick. */
static Seconds since(uint32_t mark, TickTime tick)
{
    return (tick - (double)message_unwrap_tick(mark, (Tick)tick)) / TICK_RATE;
}

Seconds round_stats_elapsed(const GameState *game_state, TickTime tick)
{
    const RoundState *round = &game_state->round;
    return round->outcome == OUTCOME_RUNNING ? fmax(since(round->start, tick), 0)
                                             : (double)(round->end - round->start) / TICK_RATE;
}

Seconds round_stats_until_next_round(const GameState *game_state, TickTime tick)
{
    return fmax(-since(game_state->round.next, tick), 0);
}

int round_stats_flock(const GameState *game_state, Tribe tribe)
{
    const Map *map = &game_state->level_info.map;
    int count = 0;
    for (int i = 0; i < map->flock_count; i++) {
        if (map->flocks[i].tribe == tribe) {
            count += map->flocks[i].end_id - (i > 0 ? map->flocks[i - 1].end_id : 0);
        }
    }
    return count;
}

int round_stats_sheep_out(const GameState *game_state, Tribe tribe)
{
    int count = 0;
    for (Tribe other = 0; other < TRIBE_COUNT; other++) {
        if (tribes_agree(tribe, other)) {
            count += round_stats_flock(game_state, other) - game_state->round.home[other];
        }
    }
    return count;
}

Tribe round_stats_leader(const GameState *game_state)
{
    const int *home = game_state->round.home;
    const int64_t lead =
        (int64_t)home[TRIBE_RED] * max_int(round_stats_flock(game_state, TRIBE_BLUE), 1) -
        (int64_t)home[TRIBE_BLUE] * max_int(round_stats_flock(game_state, TRIBE_RED), 1);
    if (lead == 0) {
        return TRIBE_NONE;
    }
    return lead > 0 ? TRIBE_RED : TRIBE_BLUE;
}

bool round_stats_is_won(const GameState *game_state, Tribe tribe)
{
    if (game_state->level_info.mode != MODE_VERSUS) {
        return game_state->round.outcome == OUTCOME_ALL_HOME;
    }
    const Tribe leader = round_stats_leader(game_state);
    return leader != TRIBE_NONE && tribes_agree(leader, tribe);
}

int round_stats_rank(const GameState *game_state, int ids[EXCAVATOR_MAX])
{
    int count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (game_state->players[id].driver <= DRIVER_PARKED) {
            continue;
        }
        int place = count++;
        for (; place > 0 && game_state->scores[ids[place - 1]] < game_state->scores[id]; place--) {
            ids[place] = ids[place - 1];
        }
        ids[place] = id;
    }
    return count;
}

const char *round_stats_team_name(Tribe team)
{
    return team == TRIBE_RED ? "Red" : "Blue";
}
