/* Protocol messages; docs/protocol.md is the reference. A packet is a sequence of messages: kind,
 * length, body. A reader skips unknown kinds and trailing bytes, so both can be added without a new
 * version. */
#pragma once

#include "net/room_code.h"
#include "protocol/auth.h"
#include "protocol/disconnect.h"
#include "protocol/room_command.h"
#include "protocol/wire.h"
#include "world/bucket.h"
#include "world/game_rules.h"
#include "world/game_types.h"

enum {
    DEFAULT_PORT = 24700,
    MESSAGE_HEADER_SIZE = 3,
    CHAT_SIZE = 201,
    INPUT_MAX_CONTROLS = 8,
    ROSTER_MAX = 128,
    ROOM_LIST_MAX = 64,
    IDENTITY_SIZE = 16,
    RULE_COUNT = 6,
    RULE_FEAR = 3, /* an index in RuleRanges */
};

/* What a server accepts from one client. */
#define CHAT_BURST 5
#define CHAT_LINES_PER_SECOND 0.5

typedef enum MessageKind {
    /* From a client. */
    MESSAGE_HELLO = 1,
    MESSAGE_PROOF,
    MESSAGE_SAY,
    MESSAGE_INPUT,
    MESSAGE_COMMAND,
    /* From the server. */
    MESSAGE_CHALLENGE = 64,
    MESSAGE_WELCOME,
    MESSAGE_LEVEL_INFO_CHUNK,
    MESSAGE_RULES,
    MESSAGE_ROUND,
    MESSAGE_PLAYER,
    MESSAGE_SCORE,
    MESSAGE_CHAT,
    MESSAGE_SNAPSHOT,
    MESSAGE_DENSITY,
    MESSAGE_ROOM,
    MESSAGE_ROSTER_ENTRY,
    MESSAGE_COMMAND_REPLY,
    MESSAGE_ROOM_LISTING,
    MESSAGE_TIMES_ROW,
} MessageKind;

/* Random, and kept by a client, with a different one for each server. Zeros for none. */
typedef struct Identity {
    uint8_t bytes[IDENTITY_SIZE];
} Identity;

static inline bool identity_is_set(const Identity *identity)
{
    return !auth_equal(identity, &(Identity){0}, sizeof *identity);
}

typedef struct Hello {
    uint16_t version; /* with another version, nothing after this is read */
    bool spectates;
    char name[PLAYER_NAME_SIZE];
    uint8_t token[TOKEN_SIZE]; /* from an earlier Welcome, or zeros */
    bool has_room_fields;      /* false from release 0.2 or before */
    bool lists_rooms;          /* instead of joining */
    RoomCode room;             /* or ROOM_CODE_NEW */
    Identity identity;
} Hello;

typedef struct Challenge {
    uint8_t salt[SALT_SIZE], nonce[NONCE_SIZE];
} Challenge;

typedef struct Welcome {
    bool drives;
    uint8_t excavator;
    uint8_t token[TOKEN_SIZE];
    char server_name[PLAYER_NAME_SIZE];
    int id; /* in the roster; 0 from a server that sends none */
    RoomCode room;
} Welcome;

typedef struct LevelInfoChunk {
    uint8_t serial; /* never 0 */
    int total, offset;
    Bytes bytes;
} LevelInfoChunk;

typedef struct RuleRanges {
    float view;              /* degrees */
    float radii[RULE_COUNT]; /* cohesion, alignment, separation, fear, goal, avoid */
    bool follows_pointer;
    bool has_bucket; /* excavators can scoop sheep up */
    bool has_weights;
    float weights[RULE_COUNT];
    bool has_noise; /* the model takes noise */
    float noise;    /* degrees */
} RuleRanges;

typedef struct RoundState {
    uint16_t number;
    Outcome outcome;
    uint32_t start, end, next; /* ticks; the last two only with an outcome */
    int home[TRIBE_COUNT];
    Winner winner;        /* always WINNER_NONE from a server of the first release */
    PlayState play_state; /* out of play, the clock stands at `end` */

    /* For judging a finished round. A server of version 0.2 or earlier sends none of it. */
    int most_drivers;       /* at once, in play */
    bool has_altered_rules; /* at some time, sheep moved by other rules than the scenario's */
    bool has_set_options;   /* --set has changed the scenario itself */
} RoundState;

typedef struct PlayerInfo {
    uint8_t excavator;
    DriverKind driver;
    Tribe tribe;
    char name[PLAYER_NAME_SIZE];
    BucketState bucket;
    int sheep; /* unless the bucket is empty: the id of the one that it could scoop, or holds */
} PlayerInfo;

typedef struct ScoreUpdate {
    uint8_t excavator;
    int score;
} ScoreUpdate;

typedef struct Chat {
    char name[PLAYER_NAME_SIZE]; /* empty for the server itself; not sent in MESSAGE_SAY */
    char text[CHAT_SIZE];
} Chat;

/* The name on the operator's notices. A player's name never starts with a space. */
#define CHAT_OPERATOR " Server operator"

typedef struct RoomState {
    int owner; /* an id in the roster, or 0 */
    int bots;  /* not counting those that fill a team */

    /* Only of a room that a player has opened. */
    RoomCode code;
    bool is_locked, is_public;
    int seats, max_bots, max_sheep;
} RoomState;

/* A public room. One with no code ends the list. */
typedef struct RoomListing {
    RoomCode code;
    int drivers, seats;
    bool is_playing;
    char owner[PLAYER_NAME_SIZE], title[TITLE_SIZE];
} RoomListing;

/* One of a farm's best times. One with no place ends the board. */
typedef struct TimesRow {
    int request; /* the command's number */
    int place, ticks;
    bool is_own;
    char crew[CHAT_SIZE]; /* "Ann, Bob, 2 bots" */
} TimesRow;

/* A person in the room. */
typedef struct RosterEntry {
    int id;        /* from 1 to ROSTER_MAX */
    int excavator; /* -1 for a spectator */
    bool is_present, is_away;
    char name[PLAYER_NAME_SIZE];
} RosterEntry;

typedef struct CommandReply {
    RoomCommandKind kind;
    bool is_done;
    char text[2 * ROOM_COMMAND_TEXT_SIZE]; /* what was done, or why not */
} CommandReply;

typedef struct InputMessage {
    uint8_t level_serial; /* of the level info that it has in full, or 0 */
    bool has_ack[2];
    uint16_t ack[2];   /* the newest even and odd ticks that it has decoded */
    uint16_t received; /* snapshot count, from which the server measures loss */
    uint16_t sequence; /* of controls[0] */
    int control_count;
    Controls controls[INPUT_MAX_CONTROLS]; /* the newest first */
    bool has_pointer, has_focus;
    Vec2 pointer, focus;
} InputMessage;

typedef struct SnapshotMessage {
    uint32_t tick;
    uint16_t round;
    uint8_t level_serial;
    uint8_t baseline_age; /* in ticks; 0 for none */
    uint16_t checksum;
    bool is_complete; /* every sheep is tracked, so density has nothing to add */
    bool has_own, has_sequence;
    uint16_t sequence; /* of the last input applied */
    Excavator own;     /* exactly, for prediction */
    Bytes delta;
} SnapshotMessage;

typedef struct DensityRow {
    uint16_t round;
    uint8_t row;
    Bytes cells;
} DensityRow;

/* Any Bytes in a message that was read point into the packet. */
typedef struct Message {
    MessageKind kind;
    union {
        Hello hello;
        uint8_t proof[PROOF_SIZE];
        InputMessage input;
        Challenge challenge;
        Welcome welcome;
        LevelInfoChunk level_chunk;
        RuleRanges rules;
        RoundState round;
        PlayerInfo player;
        ScoreUpdate score;
        Chat chat;
        SnapshotMessage snapshot;
        DensityRow density;
        RoomCommand command;
        RoomState room;
        RosterEntry roster_entry;
        CommandReply reply;
        RoomListing listing;
        TimesRow times_row;
    };
} Message;

bool message_rules_equal(const RuleRanges *a, const RuleRanges *b);

/* False, with the packet as it was, if the message does not fit. */
bool message_write(Wire *packet, const Message *message);

/* The next message of a known kind. False at the end, or with `packet->failed` at a bad one. */
bool message_read(Wire *packet, Message *message);

/* The tick nearest to `near` that has these low 32 bits. */
static inline Tick message_unwrap_tick(uint32_t low_bits, Tick near)
{
    return near + (int32_t)(low_bits - (uint32_t)near);
}

/* How far sequence number `a` is ahead of `b`, across wrap-around. */
static inline int message_sequence_lead(uint16_t a, uint16_t b)
{
    return (int16_t)(uint16_t)(a - b);
}
