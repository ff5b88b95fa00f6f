/* What a room's owner, or the server's admin, can ask of a room. room_command carries
 * each one out. */
#pragma once

enum { ROOM_COMMAND_TEXT_SIZE = 256 };

/* These numbers are on the wire, so a new kind goes last. */
typedef enum RoomCommandKind {
    ROOM_COMMAND_UNKNOWN, /* any kind from a later release */
    ROOM_COMMAND_START,   /* a round that is waiting or paused */
    ROOM_COMMAND_PAUSE,
    ROOM_COMMAND_RESTART,
    ROOM_COMMAND_PLAY,     /* `text` is the name of a scenario that the server lists */
    ROOM_COMMAND_BOTS,     /* `number` is how many */
    ROOM_COMMAND_KICK,     /* `number` is the player's id, and `text` their name */
    ROOM_COMMAND_SET_RULE, /* `text` is "SECTION.KEY=VALUE" */
    ROOM_COMMAND_SAVE,     /* the scenario, with the rules in force, to the Lab */
    /* These are only for a room that a player has opened. */
    ROOM_COMMAND_LOCK,   /* `number` is 1 or 0 */
    ROOM_COMMAND_PUBLIC, /* `number` is 1 or 0 */
    ROOM_COMMAND_DRIVE,  /* anyone may give it; `number` is 1 to take a seat, or 0 to watch */
    /* Anyone may ask for a board: `text` is a built-in farm, or empty for the present one. */
    ROOM_COMMAND_TIMES,
    /* `text` is the part of a farm's link at offset `number`. One that is not full ends it. */
    ROOM_COMMAND_FARM,
    ROOM_COMMAND_COUNT,
} RoomCommandKind;

/* The number of ROOM_COMMAND_TIMES is period + TIMES_CREW * crew + TIMES_SERIAL * any serial. */
typedef enum TimesPeriod { TIMES_TODAY, TIMES_WEEK, TIMES_ALL, TIMES_PERIODS } TimesPeriod;
enum { TIMES_CREW = 4, TIMES_SERIAL = 4096, TIMES_PER_SECOND = 3, TIMES_TOP_ROWS = 7 };

typedef struct RoomCommand {
    RoomCommandKind kind;
    int number; /* never negative */
    char text[ROOM_COMMAND_TEXT_SIZE];
} RoomCommand;
