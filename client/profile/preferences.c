#include "profile/preferences.h"

#include <string.h>

#include "base/ini_schema.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "os/file.h"
#include "world/map.h"
#include "world/world_options.h"

static const char *const smoothing_names[] = {"auto", "off", "on", NULL};
static const char *const detail_names[] = {"low", "normal", "high", NULL};
static const char *const camera_names[] = {"auto", "herding", "chase", "overhead", NULL};
static const char *const steering_names[] = {"auto", "turn", "point", NULL};
static const char *const motion_names[] = {"auto", "full", "reduced", NULL};
static const char *const text_size_names[] = {"normal", "large", "largest", NULL};
static const char *const percent_units[] = {"%", NULL};

#define OF(member) INI_MEMBER(Preferences, member)

static const IniKey schema[] = {
    {"player", "name", INI_TEXT, OF(name)},
    {"player", "hints", INI_BOOL, OF(shows_hints)},
    {"player", "learnt", INI_TEXT, OF(learnt)},
    {"player", "ghost", INI_BOOL, OF(shows_ghost)},
    {"player", "steering", INI_CHOICE, OF(steering), .choices = steering_names},
    {"sound", "volume", INI_INT, OF(volume), .high = 100, .units = percent_units},
    {"sound", "mute", INI_BOOL, OF(is_muted)},
    {"window", "width", INI_INT, OF(width), .low = WINDOW_MIN_SIDE, .high = WINDOW_MAX_SIDE},
    {"window", "height", INI_INT, OF(height), .low = WINDOW_MIN_SIDE, .high = WINDOW_MAX_SIDE},
    {"window", "fullscreen", INI_BOOL, OF(is_fullscreen)},
    {"window", "multisampling", INI_CHOICE, OF(smoothing), .choices = smoothing_names},
    {"window", "detail", INI_CHOICE, OF(detail), .choices = detail_names},
    {"window", "camera", INI_CHOICE, OF(camera), .choices = camera_names},
    {"window", "motion", INI_CHOICE, OF(motion), .choices = motion_names},
    {"window", "text", INI_CHOICE, OF(text_size), .choices = text_size_names},
    {"game", "scenario", INI_TEXT, OF(scenario)},
    {"game", "day", INI_TEXT, OF(day)},
    {"game", "sheep", INI_INT, OF(sheep), .high = MAP_MAX_SHEEP},
    {"game", "bots", INI_INT, OF(bots), .high = WORLD_MAX_BOTS},
    {"game", "skill", INI_CHOICE, OF(skill), .choices = skill_names},
    {0},
};

Preferences preferences_default(void)
{
    return (Preferences){
        .name = "Herder",
        .shows_hints = true,
        .shows_ghost = true,
        .volume = 70,
        .width = 1280,
        .height = 720,
        .detail = DETAIL_NORMAL,
        .scenario = "lesson",
        .skill = SKILL_NORMAL,
        .bindings = bindings_default(),
    };
}

UserFile preferences_file(void)
{
    return user_file_find(XDG_CONFIG, "settings.ini");
}

static bool add_server(Preferences *preferences, const char *address, Error *error)
{
    for (int i = 0; i < PREFERENCES_RECENT; i++) {
        if (!preferences->recent[i][0]) {
            return text_copy_checked(preferences->recent[i], SERVER_ADDRESS_SIZE, address, error);
        }
    }
    return true;
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    Preferences *preferences = context;
    if (!line->key) {
        return true;
    }
    if (text_equal(line->section, "recent") && text_equal(line->key, "server")) {
        return add_server(preferences, line->value, error);
    }
    for (Action action = 0; text_equal(line->section, "keys") && action < ACTION_COUNT; action++) {
        if (text_is_key(line->key, action_name(action))) {
            return bindings_parse(&preferences->bindings, action, line->value, error);
        }
    }
    return ini_schema_read(schema, preferences, line, error);
}

typedef struct Loading {
    Preferences *preferences;
    const char *path;
    bool is_cleared[ACTION_COUNT]; /* its own line gives it no key */
    int lines[ACTION_COUNT +
              COUNT_OF(schema)]; /* where each action, and then each key, was given */
} Loading;

static void warn_if_repeated(Loading *loading, const IniLine *line)
{
    for (int i = 0; line->key && i < COUNT_OF(loading->lines) - 1; i++) {
        const IniKey *key = i < ACTION_COUNT ? NULL : &schema[i - ACTION_COUNT];
        if (text_equal(line->section, key ? key->section : "keys") &&
            text_is_key(line->key, key ? key->name : action_name((Action)i))) {
            if (loading->lines[i] != 0) {
                log_warning("%s:%d: '%s' replaces the value on line %d", loading->path,
                            line->number, line->key, loading->lines[i]);
            }
            loading->lines[i] = line->number;
        }
    }
}

static bool load_line(void *context, const IniLine *line, Error *error)
{
    Loading *loading = context;
    warn_if_repeated(loading, line);
    const bool ok = read_line(loading->preferences, line, error);
    for (Action action = 0; line->key && action < ACTION_COUNT; action++) {
        if (text_is_key(line->key, action_name(action))) {
            loading->is_cleared[action] =
                !bindings_shown(&loading->preferences->bindings, action, false);
        }
    }
    return ok;
}

bool preferences_load(Preferences *preferences, UserFile *file, Error *error)
{
    *preferences = preferences_default();
    Loading loading = {preferences, .path = file->path};
    const bool is_whole = user_file_read(file, load_line, &loading, error);
    for (Action action = 0; action < ACTION_COUNT; action++) {
        if (!loading.is_cleared[action] && !bindings_shown(&preferences->bindings, action, false)) {
            log_warning("%s: '%s' has no key, as another action was given it", file->path,
                        action_name(action));
        }
    }
    return is_whole || preferences_save(preferences, preferences, file, error);
}

static void print(FILE *file, const Preferences *preferences)
{
    fputs("; Muster's settings. The game rewrites this file when one of them changes.\n", file);
    ini_schema_print(schema, preferences, file);
    fputs("\n[recent]\n", file);
    for (int i = 0; i < PREFERENCES_RECENT && preferences->recent[i][0]; i++) {
        user_file_print_text(file, "server", preferences->recent[i]);
    }
    fputs("\n; A key is named for what a US keyboard has in its place.\n[keys]\n", file);
    for (Action action = 0; action < ACTION_COUNT; action++) {
        char list[SLOT_COUNT * (sizeof(ButtonText) + 2)];
        bindings_format(&preferences->bindings, action, list, sizeof list);
        user_file_print_text(file, action_name(action), list);
    }
}

/* One client's changes, and the file that they go into, which another may have changed. */
typedef struct Merge {
    const Preferences *before, *after;
    Preferences on_disk;
} Merge;

static bool read_merge_line(void *context, const IniLine *line, Error *error)
{
    return read_line(&((Merge *)context)->on_disk, line, error);
}

static void add_first_recent(Preferences *to, const Preferences *from, int count)
{
    while (count-- > 0) {
        if (from->recent[count][0]) {
            preferences_add_recent(to, from->recent[count]);
        }
    }
}

/* How many of the latest servers were visited between the two. */
static int count_visits(const Preferences *before, const Preferences *after)
{
    for (int count = 0; count < PREFERENCES_RECENT; count++) {
        Preferences replayed = *before;
        add_first_recent(&replayed, after, count);
        bool matches = true;
        for (int i = 0; i < PREFERENCES_RECENT; i++) {
            matches &= !strcmp(replayed.recent[i], after->recent[i]);
        }
        if (matches) {
            return count;
        }
    }
    return PREFERENCES_RECENT;
}

static bool is_same_value(const IniKey *key, const Preferences *a, const Preferences *b)
{
    const char *first = (const char *)a + key->offset;
    const char *second = (const char *)b + key->offset;
    return key->type == INI_TEXT ? !strcmp(first, second) : !memcmp(first, second, key->size);
}

static void print_merged(FILE *file, const void *context)
{
    const Merge *merge = context;
    Preferences merged = merge->on_disk;
    for (const IniKey *key = schema; key->name; key++) {
        if (!is_same_value(key, merge->before, merge->after)) {
            memcpy((char *)&merged + key->offset, (const char *)merge->after + key->offset,
                   key->size);
        }
    }
    for (Action action = 0; action < ACTION_COUNT; action++) {
        /* Whole, as the file does not keep the place of an empty slot. */
        const Button *after = merge->after->bindings.buttons[action];
        if (memcmp(after, merge->before->bindings.buttons[action], sizeof(Button[SLOT_COUNT])) !=
            0) {
            memcpy(merged.bindings.buttons[action], after, sizeof(Button[SLOT_COUNT]));
        }
    }
    add_first_recent(&merged, merge->after, count_visits(merge->before, merge->after));
    print(file, &merged);
}

bool preferences_save(const Preferences *before, const Preferences *after, const UserFile *file,
                      Error *error)
{
    Merge merge = {before, after, file_exists(file->path) ? preferences_default() : *before};
    return user_file_update(file, read_merge_line, print_merged, &merge, error);
}

bool preferences_equal(const Preferences *a, const Preferences *b)
{
    bool are_equal =
        count_visits(a, b) == 0 && !memcmp(&a->bindings, &b->bindings, sizeof a->bindings);
    for (const IniKey *key = schema; key->name; key++) {
        are_equal &= is_same_value(key, a, b);
    }
    return are_equal;
}

void preferences_add_recent(Preferences *preferences, const char *address)
{
    char copy[SERVER_ADDRESS_SIZE];
    utf8_copy_plain(copy, sizeof copy, address);
    address = text_trim(copy);
    int index = 0;
    while (index < PREFERENCES_RECENT - 1 && !text_equal(preferences->recent[index], address)) {
        index++;
    }
    memmove(preferences->recent + 1, preferences->recent, (size_t)index * SERVER_ADDRESS_SIZE);
    utf8_copy_plain(preferences->recent[0], SERVER_ADDRESS_SIZE, address);
}
