#include "game/teams.h"

static Tribe rival_of(Tribe team)
{
    return team == TRIBE_RED ? TRIBE_BLUE : TRIBE_RED;
}

static bool is_member(const ExcavatorEntity *entity, Tribe team)
{
    return entity->driver > DRIVER_PARKED && !entity->is_filler && entity->tribe == team;
}

/* How many more members the team's rival has. */
static int shortfall(const EntityTable *table, Tribe team)
{
    int count = 0;
    for (int id = 0; id < table->end; id++) {
        const ExcavatorEntity *entity = &table->excavators[id];
        count += is_member(entity, rival_of(team)) - is_member(entity, team);
    }
    return count;
}

Tribe teams_smaller(const EntityTable *table)
{
    return shortfall(table, TRIBE_BLUE) > 0 ? TRIBE_BLUE : TRIBE_RED;
}

int teams_fillers_wanted(const EntityTable *table, Tribe team)
{
    for (int id = 0; id < table->end; id++) {
        if (table->excavators[id].driver >= DRIVER_PLAYER) {
            return max_int(shortfall(table, team), 0);
        }
    }
    return 0;
}

void teams_even_out(EntityTable *table)
{
    const Tribe smaller = teams_smaller(table);
    for (int id = table->end - 1; id >= 0 && shortfall(table, smaller) > 1; id--) {
        if (is_member(&table->excavators[id], rival_of(smaller))) {
            table->excavators[id].tribe = smaller;
        }
    }
}
