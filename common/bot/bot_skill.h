/* Handicaps that make a bot easier to keep up with. It plans the same at every level. */
#pragma once

#include "world/excavator.h"
#include "world/world_options.h"

/* The controls that a bot of this skill manages at this tick of the round. `id` staggers the
 * pauses of a crew. SKILL_HARD changes nothing. */
Controls bot_skill_apply(Skill skill, Controls controls, Tick tick, int id);
