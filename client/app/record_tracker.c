#include "app/record_tracker.h"

#include <string.h>

#include "base/text.h"
#include "session/round_stats.h"

bool tally_watch(Tally *tally, const News *news, bool is_driving, BestTime *time)
{
    const RoundNews *round = &news->round;
    if (!tally->has_round || tally->settings != news->settings || tally->start != round->start ||
        (tally->is_over && round->outcome == OUTCOME_RUNNING)) {
        *tally = (Tally){true, false, news->settings, round->start, news_sheep_home(news) == 0, 0};
    }
    if (tally->is_over) {
        return false;
    }
    tally->is_earned &= is_driving;
    tally->drivers = max_int(tally->drivers, news_driver_count(news));
    tally->is_over = round->outcome != OUTCOME_RUNNING;
    if (!tally->is_over) {
        return false;
    }
    *time = (BestTime){.sheep = map_sheep_count(&news->setting.map), .drivers = tally->drivers};
    memcpy(time->scenario, news->setting.name, TITLE_SIZE);
    if (tally->is_earned && round->outcome == OUTCOME_ALL_HOME &&
        news->setting.mode == MODE_TOGETHER) {
        time->milliseconds = (int)fmin(rint(1000 * standing_elapsed(news, 0)), INT_MAX);
    }
    return true;
}

void tally_describe_changes(BestTime *time, const OptionList *sets)
{
    char list[2 * sizeof time->changes] = "";
    for (int i = 0; i < sets->count; i++) {
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, " %s", sets->items[i]);
    }
    text_copy_plain(time->changes, sizeof time->changes, list + strspn(list, " "));
    text_trim(time->changes); /* as it will be when it is read back */
}
