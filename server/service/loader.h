/* Loads a game, or the settings, on a thread, so that the tick never waits for a file or for a
 * large map. It does one load at a time. */
#pragma once

#include <limits.h>

#include "base/log.h"
#include "os/task.h"
#include "scenario/farm_link.h"
#include "service/config.h"

typedef enum SourceKind {
    SOURCE_PLAYLIST, /* with the server's --set, --sheep and --seed */
    SOURCE_ADMIN,    /* a built-in name, a link or a path */
    SOURCE_PLAYER,   /* a built-in name, a link, or a name in SCENARIO_FOLDER; never a path */
} SourceKind;

/* Where a scenario comes from. */
typedef struct Source {
    SourceKind kind;
    int entry;                           /* of the playlist */
    char name[FARM_LINK_MAX_LENGTH + 1]; /* for the other kinds */
} Source;

/* A load gives a game or settings, which the caller takes over, or else an error. */
typedef struct Load {
    bool is_of_settings;
    Source source;
    int round; /* that the game will probably start at */
    Day day;   /* of a game of `daily`, which is out of date on the next; else 0 */
    Game *game;
    Config *config;
    Error error;
} Load;

typedef struct Loader {
    int argc; /* the caller sets these three */
    char **argv;
    Workers *workers;

    Task task;
    const Config *running;
    Load load;
    LogHistory logged_warnings;
} Loader;

/* On the calling thread: the settings, and a game of their first scenario, with its bots. */
Load loader_load_first(Loader *loader);

/* The loader must not be busy, and `running` must last until it is free again. A new game has no
 * bots. New settings have had each changed scenario started on trial. */
void loader_start_game(Loader *loader, const Config *running, const Source *source, int round);
void loader_start_settings(Loader *loader, const Config *running);

/* True once for each load, when it has ended. */
bool loader_poll(Loader *loader, Load *load);
