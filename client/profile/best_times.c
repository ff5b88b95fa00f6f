#include "profile/best_times.h"

#include <string.h>
#include <time.h>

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
    {"time", "medal", INI_TEXT, OF(medal)},
    {"time", "name", INI_TEXT, OF(name)},
    {"time", "date", INI_TEXT, OF(date)},
    {0},
};

typedef struct Times {
    BestTime *all;
    int count, capacity;
} Times;

/* A time on its way into the file. */
typedef struct Entry {
    const BestTime *time;
    Podium *podium;
    Times old;
} Entry;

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
    Times *times = &((Entry *)context)->old;
    /* A second `scenario` starts a time whose heading was lost. */
    const bool starts_time =
        line->key ? text_is_key(line->key, "scenario") &&
                        (times->count == 0 || times->all[times->count - 1].scenario[0])
                  : text_equal(line->section, "time");
    IniLine placed = *line;
    placed.section = line->section[0] ? line->section : "time";
    if (starts_time && text_equal(placed.section, "time")) {
        append(times, &(BestTime){0});
    }
    return times->count == 0 ||
           ini_schema_read(schema, &times->all[times->count - 1], &placed, error);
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

static void fill_podium(const Entry *entry)
{
    *entry->podium = (Podium){.medal = best_times_medal(entry->time), .entered = *entry->time};
    for (int i = 0; i < entry->old.count; i++) {
        if (are_comparable(&entry->old.all[i], entry->time)) {
            rank(entry->podium, &entry->old.all[i]);
        }
    }
    entry->podium->rank = rank(entry->podium, entry->time);
}

static void print(FILE *file, const void *context)
{
    const Entry *entry = context;
    fputs("; Muster's best times.\n", file);
    fill_podium(entry);
    Medal medal = MEDAL_NONE;
    for (int i = 0; i < entry->podium->count; i++) {
        medal = (Medal)min_int((int)medal, (int)best_times_medal(&entry->podium->times[i]));
    }
    /* A medal that was won when its time was easier outlasts faster runs that fall short of it. */
    for (int i = 0; i < entry->old.count; i++) {
        const BestTime *old = &entry->old.all[i];
        if (old->milliseconds > 0 &&
            (!are_comparable(old, entry->time) || best_times_medal(old) < medal)) {
            ini_schema_print(schema, old, file);
        }
    }
    for (int i = 0; i < entry->podium->count; i++) {
        ini_schema_print(schema, &entry->podium->times[i], file);
    }
}

bool best_times_enter(UserFile *file, const BestTime *time, Podium *podium, Error *error)
{
    /* The first reading takes no lock, and gives a podium even where nothing can be saved. */
    Entry entry = {.time = time, .podium = podium};
    bool ok = user_file_read(file, read_line, &entry, error);
    fill_podium(&entry);
    if (podium->rank >= 0 || !ok) {
        entry.old.count = 0;
        ok = user_file_update(file, read_line, print, &entry, error);
    }
    free(entry.old.all);
    return ok;
}

Medal best_times_medal(const BestTime *time)
{
    const int medal = text_find(medal_names, time->medal);
    return medal >= 0 ? (Medal)medal : MEDAL_NONE;
}

void best_times_visit(const UserFile *file, BestTimeVisitor *visit, void *context)
{
    Entry entry = {0};
    user_file_read(file, read_line, &entry, &(Error){0});
    for (int i = 0; i < entry.old.count; i++) {
        visit(context, &entry.old.all[i]);
    }
    free(entry.old.all);
}

static bool is_farm_of(const BestTime *time, Day day)
{
    char name[32];
    const time_t noon = (time_t)day * 86400 + 43200;
    strftime(name, sizeof name, "daily-%Y-%m-%d", gmtime_r(&noon, &(struct tm){0}));
    return !strcmp(time->scenario, name);
}

BestTime best_times_mark_other_day(BestTime time, Day started, Day ended)
{
    if (!*time.changes && !strncmp(time.scenario, "daily-", strlen("daily-")) &&
        !is_farm_of(&time, started) && !is_farm_of(&time, ended)) {
        snprintf(time.changes, sizeof time.changes, BEST_TIMES_OTHER_DAY);
    }
    return time;
}

/* NULL if that day's farm was not won as it comes. */
static const BestTime *find_daily(const Times *times, Day day)
{
    const BestTime *best = NULL;
    for (int i = 0; i < times->count; i++) {
        const BestTime *it = &times->all[i];
        if (it->milliseconds > 0 && !*it->changes && is_farm_of(it, day)) {
            const int order = best ? (int)best_times_medal(it) - (int)best_times_medal(best) : -1;
            best = order < 0 || (order == 0 && it->milliseconds < best->milliseconds) ? it : best;
        }
    }
    return best;
}

DailyRecord best_times_daily(const UserFile *file, Day today)
{
    Entry entry = {0};
    user_file_read(file, read_line, &entry, &(Error){0});
    const BestTime *best = find_daily(&entry.old, today);
    DailyRecord record = {.day = today};
    record.best = best ? *best : record.best;
    while (find_daily(&entry.old, today - !best - record.streak)) {
        record.streak++;
    }
    free(entry.old.all);
    return record;
}
