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
typedef struct PlayerSlot {
    bool is_taken;
    PeerId peer;     /* NO_PEER while its player is away */
    Address address; /* the latest */
    Seconds away_since;
    int excavator_id; /* -1 for a spectator */
    char name[PLAYER_NAME_SIZE];
    uint8_t token[TOKEN_SIZE];
} PlayerSlot;

typedef enum ClientState {
    CLIENT_CONNECTED,
    CLIENT_CHALLENGED,
    CLIENT_ANSWERED,
    CLIENT_AUTHENTICATED, /* waiting its address's turn to come in */
    CLIENT_JOINED,
} ClientState;

/* One connection. */
typedef struct Client {
    PeerId peer;
    Address address;
    ClientState state;
    Seconds connected_at, heard_at;
    TokenBucket packets, chat;

    Hello hello;
    Challenge challenge;
    uint8_t proof[PROOF_SIZE];

    PlayerSlot *slot;
    bool has_input;
    InputMessage input; /* the newest */
    InputBuffer input_buffer;
    RateControl budget;
    float bytes_per_tick; /* sent, smoothed over about a second */
    ReliableCursor cursor;
    SnapshotBuilder builder;
} Client;

struct Host {
    Game *game;
    Transport *transport;
    HostSettings settings; /* without its text */
    char name[PLAYER_NAME_SIZE];
    char motd[CHAT_SIZE];
    AuthGuard auth_guard;
    StatusResponder responder;
    bool is_closing;

    Client *clients[TRANSPORT_MAX_PEERS]; /* by peer; NULL where there is none */
    PlayerSlot slots[HOST_MAX_PLAYERS];
    ReliableState reliable;
    DensityBuilder density_builder;
    Tick next_round; /* once this one has ended */
    TokenBucket log_lines;
};

void host_take_settings(Host *host, const HostSettings *settings);

/* Brings the bulletin up to date with the game and the seats. */
void host_update_reliable_state(Host *host);
