/* The rooms that players have opened, beside the server's own game. They are stepped on every core,
 * and play built-in scenarios and farms' links, never a file. A room ends when nobody is in it, or
 * may reconnect to it. */
#pragma once

#include "recorder/recorder.h"
#include "room/room.h"
#include "room_table/room_loader.h"

enum { ROOM_TABLE_MAX_ROOMS = 4096, ROOM_TABLE_MAX_BOTS = 16 };

typedef struct RoomLimits {
    int max_rooms;
    int rooms_per_address; /* loopback has no such limit */
    int seats, max_sheep;  /* of each room */
} RoomLimits;

typedef struct OpenRoom {
    RoomCode code;
    Room *room;
    Address opened_from;
    Recorder *recorder;              /* may be NULL */
    char wanted[SCENARIO_NAME_SIZE]; /* the scenario to load; empty for none */
    Error load_error;                /* of the last load; empty if it succeeded */

    char *wanted_link; /* until the loader takes it; `wanted` is then FARM_LINK_NAME */
    Transport *view;
    Day day_of_daily;   /* 0 unless `daily` is being played */
    Seconds paid_up_at; /* when its share of a core will have covered its work */
} OpenRoom;

/* Read the first group freely. Between ticks, a room may be used too. */
typedef struct RoomTable {
    RoomLimits limits;
    OpenRoom **rooms; /* in the order that they opened */
    int count;
    bool is_draining;                   /* set it to open no more */
    RecorderQueue *recordings;          /* set it to record new rooms; the table destroys it */
    int record_sheep;                   /* set it to leave out larger rounds; 0 for no limit */
    int64_t refusals[DISCONNECT_COUNT]; /* by the rooms that have ended */
    ResultHooks results;                /* set them before a room opens */

    int capacity;
    Transport *hub;
    Workers *workers;
    HostSettings settings; /* of each room; its strings are the caller's */
    RoomLoader loader;
    int next_to_load;
    Game *spare; /* for the next room, so that opening one never waits for a load on the tick */
} RoomTable;

static inline RoomLimits room_limits_default(void)
{
    return (RoomLimits){.rooms_per_address = 32, .seats = 8, .max_sheep = 5000};
}

/* The most connections that a server with these limits can have. */
int room_limits_max_peers(const RoomLimits *limits);

/* `hub` is a transport switch. It and the workers, which may be NULL, must outlive the table.
 * Configure it next. */
RoomTable *room_table_create(Transport *hub, Workers *workers);

/* Disconnects everyone. NULL is fine. */
void room_table_destroy(RoomTable *table);

/* Rooms take the name, the message of the day, the bans and the rate from the server's settings,
 * whose strings must last until the next call. No player is dropped, unless banned. */
void room_table_configure(RoomTable *table, const RoomLimits *limits, const HostSettings *settings,
                          Seconds now);

/* Starts and finishes loads. Call it often while `loader.task.is_busy`. */
void room_table_update(RoomTable *table, Day today);

/* Has each room read its packets and step, on the workers. */
void room_table_step(RoomTable *table, Seconds now);

/* Records a tick of any game, within `record_sheep`. `recorder` may be NULL. */
void room_table_record(const RoomTable *table, const Room *room, Recorder *recorder, Seconds now);

/* Sends what the rooms have written, and ends those that are empty. */
void room_table_send(RoomTable *table, Seconds now);

/* A new room, which ends at the next tick unless someone is in it. NULL while there is no game for
 * it yet. It checks no limit. */
OpenRoom *room_table_open(RoomTable *table, Address from);

/* NULL if there is none. */
OpenRoom *room_table_find(const RoomTable *table, const RoomCode *code);

/* Makes this thread's log lines name the room; with NULL, none. */
void room_table_log_as(const OpenRoom *open);
