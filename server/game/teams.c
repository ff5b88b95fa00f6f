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
static int shortfall(const EntityTable *entities, Tribe team)
{
    int count = 0;
    for (int id = 0; id < entities->end; id++) {
        count += is_member(&entities->excavators[id], rival_of(team)) -
                 is_member(&entities->excavators[id], team);
    }
    return count;
}

Tribe teams_smaller(const EntityTable *entities)
{
    return shortfall(entities, TRIBE_BLUE) > 0 ? TRIBE_BLUE : TRIBE_RED;
}

int teams_fillers_wanted(const EntityTable *entities, Tribe team)
{
    for (int id = 0; id < entities->end; id++) {
        if (entities->excavators[id].driver >= DRIVER_PLAYER) {
            return max_int(shortfall(entities, team), 0);
        }
    }
    return 0;
}

void teams_even_out(EntityTable *entities)
{
    const Tribe smaller = teams_smaller(entities);
    for (int id = entities->end - 1; id >= 0 && shortfall(entities, smaller) > 1; id--) {
        if (is_member(&entities->excavators[id], rival_of(smaller))) {
            entities->excavators[id].tribe = smaller;
        }
    }
}
