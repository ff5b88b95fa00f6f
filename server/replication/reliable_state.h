/* The reliable news: the setting, the rules, the round, who is playing, and chat.
 *
 * The host pins up the present state, and each client has a bookmark of what it has been told.
 * Nothing queues for a slow client: it gets the latest when there is room. */
#pragma once

#include "game/game.h"
#include "protocol/message.h"

enum { BULLETIN_CHAT_LINES = 32 };

/* Zero it to start. A revision rises whenever its message changes. */
typedef struct Bulletin {
    uint8_t setting_serial;
    Bytes setting;
    RuleRanges rules;
    RoundNews round;
    PlayerNews players[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    uint32_t rules_revision, round_revision, player_revisions[EXCAVATOR_MAX];
    Chat chat[BULLETIN_CHAT_LINES];
    int64_t chat_count;
    uint32_t revision; /* rises with any change at all */
} Bulletin;

typedef struct Bookmark {
    uint8_t setting_serial;
    size_t setting_sent;
    uint32_t rules_revision, round_revision, player_revisions[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    int64_t chat_count;
    uint32_t revision; /* at which it had been told everything */
} Bookmark;

void bulletin_free(Bulletin *bulletin);

/* Announces the game's scenario as a new setting. */
void bulletin_post_setting(Bulletin *bulletin, const Game *game);

/* Brings the rest up to date. `names` is by excavator, with NULL where no player drives. */
void bulletin_post_state(Bulletin *bulletin, const Game *game,
                         const char *const names[EXCAVATOR_MAX], Tick next_round);

void bulletin_post_chat(Bulletin *bulletin, const char *name, const char *text);

/* For a client that has been told nothing, and need not hear old chat. */
void bulletin_open(const Bulletin *bulletin, Bookmark *bookmark);

/* Writes as much unread news as fits, the most needed first. */
void bulletin_write(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet);
