/* Loads a built-in scenario or a farm's link for a room, on a thread. It opens no file. */
#pragma once

#include "game/game.h"
#include "net/room_code.h"
#include "os/task.h"

/* Set the first group, then start it. Read the second once task_poll is true. */
typedef struct RoomLoader {
    RoomCode room; /* that it is for; empty for a room yet to open */
    char name[SCENARIO_NAME_SIZE];
    char *link; /* instead of the name, or NULL; the loader frees it */
    int max_sheep;
    Day today;

    Game *game; /* for the caller to take over; NULL on failure */
    Error error;

    Task task;
} RoomLoader;

/* A room yet to open gets `paddock`, with no more than `max_sheep`. */
void room_loader_start(RoomLoader *loader);
