#include "profile/preferences.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "profile/ini_schema.h"
#include "world/map.h"
#include "world/world_options.h"

static const char *const smoothing_names[] = {"auto", "off", "on", NULL};
static const char *const detail_names[] = {"low", "normal", "high", NULL};

#define OF(member) FIELD_OF(Preferences, member)

static const Field fields[] = {
    {"player", "name", FIELD_TEXT, OF(name)},
    {"player", "hints", FIELD_FLAG, OF(shows_hints)},
    {"sound", "volume", FIELD_WHOLE, OF(volume), .high = 100},
    {"sound", "mute", FIELD_FLAG, OF(is_muted)},
    {"window", "width", FIELD_WHOLE, OF(width), WINDOW_LEAST_SIDE, .high = WINDOW_MOST_SIDE},
    {"window", "height", FIELD_WHOLE, OF(height), WINDOW_LEAST_SIDE, .high = WINDOW_MOST_SIDE},
    {"window", "fullscreen", FIELD_FLAG, OF(is_fullscreen)},
    {"window", "multisampling", FIELD_CHOICE, OF(smoothing), .choices = smoothing_names},
    {"window", "detail", FIELD_CHOICE, OF(detail), .choices = detail_names},
    {"game", "scenario", FIELD_TEXT, OF(scenario)},
    {"game", "sheep", FIELD_WHOLE, OF(sheep), .high = MAP_MAX_SHEEP},
    {"game", "bots", FIELD_WHOLE, OF(bots), .high = WORLD_MAX_BOTS},
};

Preferences preferences_default(void)
{
    return (Preferences){
        .name = "Herder",
        .shows_hints = true,
        .volume = 70,
        .width = 1280,
        .height = 720,
        .detail = DETAIL_NORMAL,
        .scenario = "paddock",
        .bindings = bindings_default(),
    };
}

Store preferences_store(void)
{
    return store_find("XDG_CONFIG_HOME", ".config", "settings.ini");
}

static bool take_server(Preferences *preferences, const char *address, Error *error)
{
    for (int i = 0; i < PREFERENCES_RECENT; i++) {
        if (!preferences->recent[i][0]) {
            return store_take_text(preferences->recent[i], SERVER_ADDRESS_SIZE, address, error);
        }
    }
    return true;
}

static bool take_line(void *context, const IniLine *line, Error *error)
{
    Preferences *preferences = context;
    if (!line->key) {
        return true;
    }
    if (text_equal(line->section, "recent") && text_equal(line->key, "server")) {
        return take_server(preferences, line->value, error);
    }
    for (Action action = 0; text_equal(line->section, "keys") && action < ACTION_COUNT; action++) {
        if (text_equal(line->key, action_name(action))) {
            return bindings_parse(&preferences->bindings, action, line->value, error);
        }
    }
    return fields_take(fields, COUNT_OF(fields), preferences, line, error);
}

bool preferences_load(Preferences *preferences, Store *store, Error *error)
{
    *preferences = preferences_default();
    if (store_read(store, take_line, preferences, error)) {
        return true;
    }
    preferences_save(preferences, store, &(Error){""});
    return false;
}

static void print(FILE *file, const void *context)
{
    const Preferences *preferences = context;
    fputs("; Muster's settings. The game rewrites this file when one of them changes.\n", file);
    fields_print(fields, COUNT_OF(fields), preferences, file);
    fputs("\n[recent]\n", file);
    for (int i = 0; i < PREFERENCES_RECENT && preferences->recent[i][0]; i++) {
        store_print_text(file, "server", preferences->recent[i]);
    }
    fputs("\n; A key is named for what a US keyboard has in its place.\n[keys]\n", file);
    for (Action action = 0; action < ACTION_COUNT; action++) {
        char list[SLOT_COUNT * (sizeof(ButtonText) + 2)];
        bindings_format(&preferences->bindings, action, list, sizeof list);
        store_print_text(file, action_name(action), list);
    }
}

bool preferences_save(const Preferences *preferences, const Store *store, Error *error)
{
    return store_write(store, print, preferences, error);
}

bool preferences_equal(const Preferences *a, const Preferences *b)
{
    char *first = store_text(print, a);
    char *second = store_text(print, b);
    const bool are_equal = !strcmp(first, second);
    free(first);
    free(second);
    return are_equal;
}

void preferences_note_server(Preferences *preferences, const char *address)
{
    char copy[SERVER_ADDRESS_SIZE];
    text_copy_plain(copy, sizeof copy, address);
    address = text_trim(copy);
    int place = 0;
    while (place < PREFERENCES_RECENT - 1 && !text_equal(preferences->recent[place], address)) {
        place++;
    }
    memmove(preferences->recent + 1, preferences->recent, (size_t)place * SERVER_ADDRESS_SIZE);
    text_copy_plain(preferences->recent[0], SERVER_ADDRESS_SIZE, address);
}
