/* What the files of host/ share. Nothing outside includes this. */
#pragma once

#include "base/token_bucket.h"
#include "host/auth_guard.h"
#include "host/host.h"
#include "host/input_buffer.h"
#include "host/status_responder.h"
#include "replication/rate_control.h"
#include "replication/reliable_state.h"
#include "replication/snapshot_builder.h"

/* A player's place in the game, which outlasts a broken connection. */
typedef struct Seat {
    bool is_taken;
    Peer peer;       /* NO_PEER while its player is away */
    Address address; /* the latest */
    Seconds away_since;
    int machine; /* -1 for a spectator */
    char name[PLAYER_NAME_SIZE];
    uint8_t token[TOKEN_SIZE];
} Seat;

typedef enum Stage {
    STAGE_CONNECTED,
    STAGE_CHALLENGED,
    STAGE_ANSWERED,
    STAGE_CLEARED, /* waiting its address's turn to come in */
    STAGE_SEATED,
} Stage;

/* One connection. */
typedef struct Guest {
    Peer peer;
    Address address;
    Stage stage;
    Seconds connected_at, heard_at;
    Allowance packets, chat;

    Hello hello;
    Challenge challenge;
    uint8_t proof[PROOF_SIZE];

    Seat *seat;
    bool has_input;
    Input input; /* the newest */
    Inbox inbox;
    Budget budget;
    float bytes_a_tick; /* sent, smoothed over about a second */
    Bookmark bookmark;
    Feed feed;
} Guest;

struct Host {
    Game *game;
    Transport *transport;
    HostSettings settings; /* without its text */
    char name[PLAYER_NAME_SIZE];
    char motd[CHAT_SIZE];
    Lock lock;
    Beacon beacon;
    bool is_closing;

    Guest *guests[TRANSPORT_MAX_PEERS]; /* by peer; NULL where there is none */
    Seat seats[HOST_MAX_PLAYERS];
    Bulletin bulletin;
    Census census;
    Tick next_round; /* once this one has ended */
    Allowance log_lines;
};

void host_take_settings(Host *host, const HostSettings *settings);

/* Brings the bulletin up to date with the game and the seats. */
void host_post_news(Host *host);
