#include "app/best_time_tracker.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "session/round_stats.h"

static void observe(BestTimeTracker *tracker, const GameState *state, int own, bool is_driving)
{
    tracker->home = game_state_sheep_home(state);
    tracker->has_watched |= own < 0;
    tracker->has_driven |= is_driving;
    /* A rejoin clears the scores for a moment, and a new round may arrive before they are reset. */
    tracker->has_scored |= own >= 0 && tracker->home > 0 && state->scores[own] > 0;
    tracker->saw_rules_change |= !message_rules_equal(&tracker->first_rules, &state->rules);
    if (state->round.play_state == PLAY_ON) {
        tracker->most_drivers = max_int(tracker->most_drivers, game_state_driver_count(state));
    }
}

/* NULL if the time counts. */
static const char *why_no_time(const BestTimeTracker *tracker, const GameState *state)
{
    const RoundState *round = &state->round;
    if (tracker->has_watched) {
        return "you were watching";
    }
    if (round->most_drivers > 0 ? round->has_altered_rules : tracker->saw_rules_change) {
        return "the rules were changed";
    }
    if (tracker->is_late) {
        return "you joined too late";
    }
    if (state->rules.follows_pointer || (tracker->has_driven && tracker->has_scored)) {
        return NULL;
    }
    return tracker->has_driven ? "you brought none home" : "you did not drive";
}

static void judge_win(BestTimeTracker *tracker, const GameState *state, BestTime *time)
{
    const char *reason = why_no_time(tracker, state);
    if (reason) {
        snprintf(tracker->refusal, sizeof tracker->refusal, "Does not count: %s", reason);
        return;
    }
    const Listing *listing = &state->level_info.listing;
    const Seconds elapsed = round_stats_elapsed(state, 0);
    const float *times = listing_medal_times(listing, time->drivers);
    const Medal medal = medal_earned(times, elapsed);
    time->milliseconds = (int)fmin(rint(1000 * elapsed), INT_MAX);
    const int limit = round_stats_medal_crew(listing);
    if (limit == 0) {
        return;
    }
    if (state->round.has_set_options) {
        snprintf(tracker->refusal, sizeof tracker->refusal, "No medal: --set has changed the farm");
    } else if (time->drivers > limit) {
        snprintf(tracker->refusal, sizeof tracker->refusal,
                 "No medal: %d drove, and the limit is %d", time->drivers, limit);
    } else if (medal != MEDAL_NONE) {
        utf8_copy_plain(time->medal, sizeof time->medal, medal_names[medal]);
    }
}

bool best_time_tracker_update(BestTimeTracker *tracker, const GameState *state, int own,
                              bool is_driving, BestTime *time)
{
    const RoundState *round = &state->round;
    if (!tracker->has_round || tracker->level_generation != state->level_generation ||
        tracker->round != round->number || game_state_sheep_home(state) < tracker->home ||
        (tracker->is_over && round->outcome == OUTCOME_RUNNING)) {
        *tracker = (BestTimeTracker){.has_round = true,
                                     .level_generation = state->level_generation,
                                     .round = round->number,
                                     .is_late = game_state_sheep_home(state) > 0,
                                     .first_rules = state->rules};
    }
    if (tracker->is_over) {
        return false;
    }
    observe(tracker, state, own, is_driving);
    tracker->is_over = round->outcome != OUTCOME_RUNNING;
    if (!tracker->is_over) {
        return false;
    }
    *time = (BestTime){.sheep = map_sheep_count(&state->level_info.map),
                       .drivers =
                           round->most_drivers > 0 ? round->most_drivers : tracker->most_drivers};
    memcpy(time->scenario, state->level_info.name, TITLE_SIZE);
    if (round->outcome == OUTCOME_ALL_HOME && state->level_info.mode == MODE_TOGETHER) {
        judge_win(tracker, state, time);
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
    if (level->source == LEVEL_BUILT_IN) {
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
