/* One match: a game, the host that serves it, and the flow of its rounds. A room knows no file,
 * socket or clock, and never loads a scenario: it asks its caller for one. */
#pragma once

#include "host/host.h"

enum { ROOM_SAME_SCENARIO = -1 };

typedef struct Room Room;

/* Where rounds are kept. Both are called on the room's thread, and must not wait. */
typedef struct ResultHooks {
    void *context;
    void (*save_round)(void *context, Room *room);
    /* Takes a ROOM_COMMAND_TIMES, to be answered later. */
    bool (*ask)(void *context, Room *room, int player, const RoomCommand *command, Error *error);
} ResultHooks;

/* The caller's side of a room. Any may be NULL. A load that starts ends in room_finish_load. */
typedef struct RoomHooks {
    void *context;
    /* Starts to load that entry of the rotation, or ROOM_SAME_SCENARIO. False if it is busy. */
    bool (*load_entry)(void *context, int entry);
    /* Starts to load a scenario by a name or a farm's link that a player gave, which must never
     * become a path. */
    bool (*load_listed)(void *context, const char *name, Error *error);
    /* Saves the scenario with the rules in force. `reply` says where, or why not. */
    bool (*save)(const Scenario *scenario, const Rules *rules, Error *reply);
} RoomHooks;

typedef struct Rotation {
    int count; /* with under 2, a round that ends is played again */
    int loop;  /* the entry that follows the last */
    int next;
} Rotation;

typedef enum RoomLoad {
    ROOM_LOAD_NONE,
    ROOM_LOAD_SAME, /* the present scenario, which is out of date */
    ROOM_LOAD_NEXT, /* of the rotation */
} RoomLoad;

/* Read the first group freely. */
struct Room {
    Game *game;
    Host *host;
    Rotation rotation;     /* the caller may set it, if it has the hook load_entry */
    ResultHooks results;   /* the caller may set them, and the next */
    bool has_sheep_option; /* --sheep was applied to the game's scenario */

    RoomHooks hooks;
    bool is_loading;          /* an entry; play goes on meanwhile */
    RoomLoad next_round_load; /* what the next round needs, however it comes to start */
    RoomLoad wanted_load;     /* for the hook, which has not yet taken it */
    bool waits_for_start;
    char *farm;        /* the parts of a link so far, or NULL */
    Tick next_restart; /* the first tick at which a player may restart again */
};

/* Takes over the game. The transport must outlive the room. `hooks` may be NULL. */
Room *room_create(Game *game, Transport *transport, const HostSettings *settings,
                  const RoomHooks *hooks);
void room_destroy(Room *room);

/* As host_configure. */
void room_configure(Room *room, const HostSettings *settings, Seconds now);

/* Makes the next round load a scenario. That is at once if nobody is connected. */
void room_load_for_next_round(Room *room, RoomLoad load);

/* Handles incoming packets, the owner's commands among them, and timeouts. */
void room_receive(Room *room, Seconds now);

/* Steps the game once, and starts the next round when that is due. Call host_send next. */
void room_step(Room *room);

/* room_step, then host_send. */
void room_tick(Room *room, Seconds now);

/* Starts a new round now, or once its scenario has loaded. */
void room_restart(Room *room);

/* Starts a round of a new game, which it takes over, with the old one's players and bots. After a
 * load that failed, give NULL: if a round was due, the present scenario is played again. */
void room_finish_load(Room *room, Game *game);

/* As ROOM_COMMAND_PLAY, but the name may be a link of any length. */
bool room_play(Room *room, const char *name, Error *reply);

/* Whoever gave the command must have the right to. `reply` says what was done, or why not. */
bool room_command(Room *room, const RoomCommand *command, Seconds now, Error *reply);

/* Ticks after which the rotation leaves a scenario whose round cannot end. */
Tick room_endless_round_ticks(const Scenario *scenario);
