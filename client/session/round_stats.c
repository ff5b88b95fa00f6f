#include "session/round_stats.h"

#include <stdio.h>

ClockText standing_clock(Seconds seconds, bool has_tenths)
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

Seconds standing_elapsed(const News *news, TickTime tick)
{
    const RoundNews *round = &news->round;
    return round->outcome == OUTCOME_RUNNING ? fmax(since(round->start, tick), 0)
                                             : (double)(round->end - round->start) / TICK_RATE;
}

Seconds standing_until_next_round(const News *news, TickTime tick)
{
    return fmax(-since(news->round.next, tick), 0);
}

int standing_flock(const News *news, Tribe tribe)
{
    const Map *map = &news->setting.map;
    int count = 0;
    for (int i = 0; i < map->flock_count; i++) {
        if (map->flocks[i].tribe == tribe) {
            count += map->flocks[i].end_id - (i > 0 ? map->flocks[i - 1].end_id : 0);
        }
    }
    return count;
}

int standing_sheep_out(const News *news, Tribe tribe)
{
    int count = 0;
    for (Tribe other = 0; other < TRIBE_COUNT; other++) {
        if (tribes_agree(tribe, other)) {
            count += standing_flock(news, other) - news->round.home[other];
        }
    }
    return count;
}

Tribe standing_leader(const News *news)
{
    const int *home = news->round.home;
    const int64_t lead = (int64_t)home[TRIBE_RED] * max_int(standing_flock(news, TRIBE_BLUE), 1) -
                         (int64_t)home[TRIBE_BLUE] * max_int(standing_flock(news, TRIBE_RED), 1);
    if (lead == 0) {
        return TRIBE_NONE;
    }
    return lead > 0 ? TRIBE_RED : TRIBE_BLUE;
}

bool standing_is_won(const News *news, Tribe tribe)
{
    if (news->setting.mode != MODE_VERSUS) {
        return news->round.outcome == OUTCOME_ALL_HOME;
    }
    const Tribe leader = standing_leader(news);
    return leader != TRIBE_NONE && tribes_agree(leader, tribe);
}

int standing_rank(const News *news, int ids[EXCAVATOR_MAX])
{
    int count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (news->players[id].driver <= DRIVER_PARKED) {
            continue;
        }
        int place = count++;
        for (; place > 0 && news->scores[ids[place - 1]] < news->scores[id]; place--) {
            ids[place] = ids[place - 1];
        }
        ids[place] = id;
    }
    return count;
}

const char *standing_team_name(Tribe team)
{
    return team == TRIBE_RED ? "Red" : "Blue";
}
