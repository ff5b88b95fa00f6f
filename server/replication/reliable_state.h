/* The reliable news: the setting, the rules, the round, who is playing, and chat.
 *
 * The host pins up the present state, and each client has a bookmark of what it has been told.
 * Nothing queues for a slow client: it gets the latest when there is room. */
#pragma once

#include "game/game.h"
#include "protocol/message.h"

enum { RELIABLE_STATE_CHAT_LINES = 32 };

/* Zero it to start. A revision rises whenever its message changes. */
typedef struct ReliableState {
    uint8_t level_serial;
    Bytes level_info;
    RuleRanges rules;
    RoundState round;
    PlayerInfo players[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    uint32_t rules_revision, round_revision, player_revisions[EXCAVATOR_MAX];
    Chat chat[RELIABLE_STATE_CHAT_LINES];
    int64_t chat_count;
    uint32_t revision; /* rises with any change at all */
} ReliableState;

typedef struct ReliableCursor {
    uint8_t level_serial;
    size_t level_info_sent;
    uint32_t rules_revision, round_revision, player_revisions[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    int64_t chat_count;
    uint32_t revision; /* at which it had been told everything */
} ReliableCursor;

void reliable_state_free(ReliableState *reliable);

/* Announces the game's scenario as a new setting. */
void reliable_state_set_level(ReliableState *reliable, const Game *game);

/* Brings the rest up to date. `names` is by excavator, with NULL where no player drives. */
void reliable_state_update(ReliableState *reliable, const Game *game,
                           const char *const names[EXCAVATOR_MAX], Tick next_round);

void reliable_state_add_chat(ReliableState *reliable, const char *name, const char *text);

/* For a client that has been told nothing, and need not hear old chat. */
void reliable_state_new_cursor(const ReliableState *reliable, ReliableCursor *cursor);

/* Writes as much unread news as fits, the most needed first. */
void reliable_state_write(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet);
