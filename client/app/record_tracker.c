#include "app/record_tracker.h"

#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "session/round_stats.h"

bool record_tracker_update(RecordTracker *record_tracker, const GameState *game_state,
                           bool is_driving, BestTime *time)
{
    const RoundState *round = &game_state->round;
    if (!record_tracker->has_round ||
        record_tracker->level_generation != game_state->level_generation ||
        record_tracker->start != round->start ||
        (record_tracker->is_over && round->outcome == OUTCOME_RUNNING)) {
        *record_tracker = (RecordTracker){true,
                                          false,
                                          game_state->level_generation,
                                          round->start,
                                          game_state_sheep_home(game_state) == 0,
                                          0};
    }
    if (record_tracker->is_over) {
        return false;
    }
    record_tracker->is_earned &= is_driving;
    record_tracker->drivers = max_int(record_tracker->drivers, game_state_driver_count(game_state));
    record_tracker->is_over = round->outcome != OUTCOME_RUNNING;
    if (!record_tracker->is_over) {
        return false;
    }
    *time = (BestTime){.sheep = map_sheep_count(&game_state->level_info.map),
                       .drivers = record_tracker->drivers};
    memcpy(time->scenario, game_state->level_info.name, TITLE_SIZE);
    if (record_tracker->is_earned && round->outcome == OUTCOME_ALL_HOME &&
        game_state->level_info.mode == MODE_TOGETHER) {
        time->milliseconds = (int)fmin(rint(1000 * round_stats_elapsed(game_state, 0)), INT_MAX);
    }
    return true;
}

void record_tracker_describe_changes(BestTime *time, const OptionList *sets)
{
    char list[2 * sizeof time->changes] = "";
    for (int i = 0; i < sets->count; i++) {
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, " %s", sets->items[i]);
    }
    utf8_copy_plain(time->changes, sizeof time->changes, list + strspn(list, " "));
    text_trim(time->changes); /* as it will be when it is read back */
}
