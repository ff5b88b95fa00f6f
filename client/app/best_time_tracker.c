#include "app/best_time_tracker.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "session/round_stats.h"

bool best_time_tracker_update(BestTimeTracker *tracker, const GameState *state, int own,
                              bool is_driving, BestTime *time)
{
    const RoundState *round = &state->round;
    if (!tracker->has_round || tracker->level_generation != state->level_generation ||
        tracker->round != round->number ||
        (tracker->is_over && round->outcome == OUTCOME_RUNNING)) {
        *tracker = (BestTimeTracker){.has_round = true,
                                     .level_generation = state->level_generation,
                                     .round = round->number,
                                     .is_eligible = game_state_sheep_home(state) == 0};
    }
    if (tracker->is_over) {
        return false;
    }
    tracker->is_eligible &= own >= 0;
    tracker->has_driven |= is_driving;
    tracker->drivers = max_int(tracker->drivers, game_state_driver_count(state));
    tracker->is_over = round->outcome != OUTCOME_RUNNING;
    if (!tracker->is_over) {
        return false;
    }
    *time =
        (BestTime){.sheep = map_sheep_count(&state->level_info.map), .drivers = tracker->drivers};
    memcpy(time->scenario, state->level_info.name, TITLE_SIZE);
    const bool has_herded =
        tracker->is_eligible &&
        (state->rules.follows_pointer || (tracker->has_driven && state->scores[own] > 0));
    if (has_herded && round->outcome == OUTCOME_ALL_HOME &&
        state->level_info.mode == MODE_TOGETHER) {
        time->milliseconds = (int)fmin(rint(1000 * round_stats_elapsed(state, 0)), INT_MAX);
        const Listing *listing = &state->level_info.listing;
        const Medal medal = listing_medal(listing, round_stats_elapsed(state, 0));
        if (medal != MEDAL_NONE && tracker->drivers <= listing->crew) {
            utf8_copy_plain(time->medal, sizeof time->medal, medal_names[medal]);
        }
    }
    return true;
}

void best_time_tracker_describe_checksum(BestTime *time, uint32_t checksum)
{
    snprintf(time->changes, sizeof time->changes, "checksum %08" PRIx32, checksum);
}

void best_time_tracker_describe_changes(BestTime *time, const LevelInfo *level,
                                        const WorldOptions *world)
{
    if (level->source != LEVEL_CUSTOM) {
        return;
    }
    char list[2 * sizeof time->changes] = "";
    const bool is_by_options =
        world && (world->sets.count > 0 || world->sheep > 0) &&
        text_equal(world->scenario ? world->scenario : "paddock", level->name);
    if (!is_by_options) {
        best_time_tracker_describe_checksum(time, level->checksum);
        return;
    }
    for (int i = 0; i < world->sets.count; i++) {
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, " %s", world->sets.items[i]);
    }
    utf8_copy_plain(time->changes, sizeof time->changes, list + strspn(list, " "));
    text_trim(time->changes); /* as it will be when it is read back */
}
