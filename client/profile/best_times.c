#include "profile/best_times.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "profile/ini_schema.h"

#define OF(member) FIELD_OF(BestTime, member)

static const Field fields[] = {
    {"time", "scenario", FIELD_TEXT, OF(scenario)},
    {"time", "changes", FIELD_TEXT, OF(changes)},
    {"time", "sheep", FIELD_WHOLE, OF(sheep), .high = INT_MAX},
    {"time", "drivers", FIELD_WHOLE, OF(drivers), .high = INT_MAX},
    {"time", "milliseconds", FIELD_WHOLE, OF(milliseconds), .high = INT_MAX},
    {"time", "name", FIELD_TEXT, OF(name)},
    {"time", "date", FIELD_TEXT, OF(date)},
};

typedef struct Times {
    BestTime *all;
    int count, capacity;
} Times;

Store best_times_store(void)
{
    return store_find("XDG_DATA_HOME", ".local/share", "best-times.ini");
}

static void append(Times *times, const BestTime *time)
{
    RESERVE(times->all, times->capacity, times->count + 1);
    times->all[times->count++] = *time;
}

static bool take_line(void *context, const IniLine *line, Error *error)
{
    Times *times = context;
    if (!line->key && text_equal(line->section, "time")) {
        append(times, &(BestTime){0});
    }
    return times->count == 0 ||
           fields_take(fields, COUNT_OF(fields), &times->all[times->count - 1], line, error);
}

static void print(FILE *file, const void *context)
{
    const Times *times = context;
    fputs("; Muster's best times.\n", file);
    for (int i = 0; i < times->count; i++) {
        fields_print(fields, COUNT_OF(fields), &times->all[i], file);
    }
}

static bool are_comparable(const BestTime *a, const BestTime *b)
{
    return !strcmp(a->scenario, b->scenario) && !strcmp(a->changes, b->changes) &&
           a->sheep == b->sheep && a->drivers == b->drivers;
}

/* Returns its place, or -1. A tie goes to whoever was there first. */
static int rank(Podium *podium, const BestTime *time)
{
    int place = 0;
    while (place < podium->count && podium->times[place].milliseconds <= time->milliseconds) {
        place++;
    }
    if (place == BEST_TIMES_KEPT || time->milliseconds == 0) {
        return -1;
    }
    podium->count += podium->count < BEST_TIMES_KEPT;
    memmove(podium->times + place + 1, podium->times + place,
            (size_t)(podium->count - place - 1) * sizeof *time);
    podium->times[place] = *time;
    return place;
}

bool best_times_enter(Store *store, const BestTime *time, Podium *podium, Error *error)
{
    Times old = {0};
    Times kept = {0};
    bool ok = store_read(store, take_line, &old, error);
    *podium = (Podium){0};
    for (int i = 0; i < old.count; i++) {
        if (are_comparable(&old.all[i], time)) {
            rank(podium, &old.all[i]);
        } else if (old.all[i].milliseconds > 0) {
            append(&kept, &old.all[i]);
        }
    }
    podium->place = rank(podium, time);
    for (int i = 0; i < podium->count; i++) {
        append(&kept, &podium->times[i]);
    }
    if (podium->place >= 0 || !ok) {
        ok &= store_write(store, print, &kept, error);
    }
    free(old.all);
    free(kept.all);
    return ok;
}
