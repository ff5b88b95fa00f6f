/* What the server has said reliably: the setting, the round, who is playing, and chat. */
#pragma once

#include "protocol/level_info.h"
#include "protocol/message.h"

enum { GAME_STATE_CHAT_LINES = 16 };

typedef struct ChatLine {
    Chat chat;
    Seconds heard_at;
} ChatLine;

/* Zero it to start. It must not move once it has a setting, as the walls point at the map. */
typedef struct GameState {
    Walls *walls; /* NULL until the first setting has arrived */
    LevelInfo level_info;
    uint8_t serial;       /* of the setting, or 0 if this connection has not sent it yet */
    int level_generation; /* rises when the setting changes; a rejoin to the same one does not count
                           */

    RuleRanges rules;
    bool has_round;
    RoundState round;
    PlayerInfo players[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    ChatLine chat[GAME_STATE_CHAT_LINES];
    int64_t chat_count;

    uint64_t level_info_hash;
    uint8_t *download;
    int downloaded, download_capacity;
} GameState;

void game_state_free(GameState *game_state);

/* Forgets what a new connection will be told afresh. */
void game_state_restart(GameState *game_state);

/* Ignores messages that are not news. False if the message breaks the protocol. */
bool game_state_apply(GameState *game_state, const Message *message, Seconds now);

int game_state_sheep_home(const GameState *game_state);

/* Players and bots; not parked machines. */
int game_state_driver_count(const GameState *game_state);
