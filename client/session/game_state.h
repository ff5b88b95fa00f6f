/* What the server has said reliably: the setting, the round, who is playing, and chat. */
#pragma once

#include "protocol/level_info.h"
#include "protocol/message.h"

enum { NEWS_CHAT_LINES = 16 };

typedef struct ChatLine {
    Chat chat;
    Seconds heard_at;
} ChatLine;

/* Zero it to start. It must not move once it has a setting, as the walls point at the map. */
typedef struct News {
    Walls *walls; /* NULL until the first setting has arrived */
    Setting setting;
    uint8_t serial; /* of the setting, or 0 if this connection has not sent it yet */
    int settings;   /* rises when the setting changes; a rejoin to the same one does not count */

    RuleRanges rules;
    bool has_round;
    RoundNews round;
    PlayerNews players[EXCAVATOR_MAX];
    int scores[EXCAVATOR_MAX];
    ChatLine chat[NEWS_CHAT_LINES];
    int64_t chat_count;

    uint64_t setting_hash;
    uint8_t *download;
    int downloaded, download_capacity;
} News;

void news_free(News *news);

/* Forgets what a new connection will be told afresh. */
void news_restart(News *news);

/* Ignores messages that are not news. False if the message breaks the protocol. */
bool news_take(News *news, const Message *message, Seconds now);

int news_sheep_home(const News *news);

/* Players and bots; not parked machines. */
int news_driver_count(const News *news);
