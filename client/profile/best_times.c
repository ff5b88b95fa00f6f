#include "profile/best_times.h"

#include <string.h>

#include "base/ini_schema.h"
#include "base/memory.h"
#include "base/text.h"

#define OF(member) INI_MEMBER(BestTime, member)

static const IniKey schema[] = {
    {"time", "scenario", INI_TEXT, OF(scenario)},
    {"time", "changes", INI_TEXT, OF(changes)},
    {"time", "sheep", INI_INT, OF(sheep), .high = INT_MAX},
    {"time", "drivers", INI_INT, OF(drivers), .high = INT_MAX},
    {"time", "milliseconds", INI_INT, OF(milliseconds), .high = INT_MAX},
    {"time", "name", INI_TEXT, OF(name)},
    {"time", "date", INI_TEXT, OF(date)},
    {0},
};

typedef struct Times {
    BestTime *all;
    int count, capacity;
} Times;

UserFile best_times_file(void)
{
    return user_file_find(XDG_DATA, "best-times.ini");
}

static void append(Times *times, const BestTime *time)
{
    RESERVE(times->all, times->capacity, times->count + 1);
    times->all[times->count++] = *time;
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    Times *times = context;
    if (!line->key && text_equal(line->section, "time")) {
        append(times, &(BestTime){0});
    }
    return times->count == 0 || ini_schema_read(schema, &times->all[times->count - 1], line, error);
}

static void print(FILE *file, const void *context)
{
    const Times *times = context;
    fputs("; Muster's best times.\n", file);
    for (int i = 0; i < times->count; i++) {
        ini_schema_print(schema, &times->all[i], file);
    }
}

static bool are_comparable(const BestTime *a, const BestTime *b)
{
    return !strcmp(a->scenario, b->scenario) && !strcmp(a->changes, b->changes) &&
           a->sheep == b->sheep && a->drivers == b->drivers;
}

/* Inserts a time, and returns its index or -1. The earlier of equal times ranks higher. */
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

bool best_times_enter(UserFile *file, const BestTime *time, Podium *podium, Error *error)
{
    Times old = {0};
    Times kept = {0};
    bool ok = user_file_read(file, read_line, &old, error);
    *podium = (Podium){0};
    for (int i = 0; i < old.count; i++) {
        if (are_comparable(&old.all[i], time)) {
            rank(podium, &old.all[i]);
        } else if (old.all[i].milliseconds > 0) {
            append(&kept, &old.all[i]);
        }
    }
    podium->rank = rank(podium, time);
    for (int i = 0; i < podium->count; i++) {
        append(&kept, &podium->times[i]);
    }
    if (podium->rank >= 0 || !ok) {
        ok &= user_file_write(file, print, &kept, error);
    }
    free(old.all);
    free(kept.all);
    return ok;
}
