#include "session/game_state.h"

#include <string.h>
#include <xxhash.h>

#include "base/memory.h"

void news_free(News *news)
{
    walls_destroy(news->walls);
    map_free(&news->setting.map);
    free(news->download);
}

void news_restart(News *news)
{
    news->serial = 0;
    news->downloaded = 0;
    memset(news->players, 0, sizeof news->players);
    memset(news->scores, 0, sizeof news->scores);
}

static bool adopt_setting(News *news, Bytes bytes)
{
    uint64_t hash = XXH64(bytes.start, bytes.size, 0);
    if (news->walls && hash == news->setting_hash) {
        return true;
    }
    Setting setting;
    if (!setting_decode(&setting, bytes)) {
        return false;
    }
    walls_destroy(news->walls);
    map_free(&news->setting.map);
    news->setting = setting;
    news->walls = walls_create(&news->setting.map);
    news->setting_hash = hash;
    news->settings++;
    return true;
}

static bool take_part(News *news, const SettingPart *part)
{
    if (part->total > SETTING_MAX_BYTES ||
        (part->offset != 0 && part->offset != news->downloaded)) {
        return false;
    }
    RESERVE(news->download, news->download_capacity, part->total);
    memcpy(news->download + part->offset, part->bytes.start, part->bytes.size);
    news->downloaded = part->offset + (int)part->bytes.size;
    if (news->downloaded < part->total) {
        return true;
    }
    bool ok = adopt_setting(news, (Bytes){news->download, (size_t)part->total});
    news->serial = ok ? part->serial : 0;
    return ok;
}

bool news_take(News *news, const Message *message, Seconds now)
{
    switch (message->kind) {
    case MESSAGE_SETTING_PART:
        return take_part(news, &message->part);
    case MESSAGE_RULES:
        news->rules = message->rules;
        break;
    case MESSAGE_ROUND:
        news->has_round = true;
        news->round = message->round;
        break;
    case MESSAGE_PLAYER:
        news->players[message->player.excavator] = message->player;
        break;
    case MESSAGE_SCORE:
        news->scores[message->score.excavator] = message->score.score;
        break;
    case MESSAGE_CHAT:
        news->chat[news->chat_count++ % NEWS_CHAT_LINES] = (ChatLine){message->chat, now};
        break;
    default:
        break;
    }
    return true;
}

int news_sheep_home(const News *news)
{
    return news->round.home[TRIBE_NONE] + news->round.home[TRIBE_RED] +
           news->round.home[TRIBE_BLUE];
}

int news_driver_count(const News *news)
{
    int count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        count += news->players[id].driver > DRIVER_PARKED;
    }
    return count;
}
