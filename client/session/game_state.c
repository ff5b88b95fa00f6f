#include "session/game_state.h"

#include <string.h>
#include <xxhash.h>

#include "base/memory.h"

void game_state_free(GameState *game_state)
{
    walls_destroy(game_state->walls);
    map_free(&game_state->level_info.map);
    free(game_state->download);
}

void game_state_restart(GameState *game_state)
{
    game_state->serial = 0;
    game_state->downloaded = 0;
    memset(game_state->players, 0, sizeof game_state->players);
    memset(game_state->scores, 0, sizeof game_state->scores);
}

static bool adopt_level_info(GameState *game_state, Bytes bytes)
{
    uint64_t hash = XXH64(bytes.start, bytes.size, 0);
    if (game_state->walls && hash == game_state->level_info_hash) {
        return true;
    }
    LevelInfo level_info;
    if (!level_info_decode(&level_info, bytes)) {
        return false;
    }
    walls_destroy(game_state->walls);
    map_free(&game_state->level_info.map);
    game_state->level_info = level_info;
    game_state->walls = walls_create(&game_state->level_info.map);
    game_state->level_info_hash = hash;
    game_state->level_generation++;
    return true;
}

static bool take_part(GameState *game_state, const LevelInfoChunk *part)
{
    if (part->total > LEVEL_INFO_MAX_BYTES ||
        (part->offset != 0 && part->offset != game_state->downloaded)) {
        return false;
    }
    RESERVE(game_state->download, game_state->download_capacity, part->total);
    memcpy(game_state->download + part->offset, part->bytes.start, part->bytes.size);
    game_state->downloaded = part->offset + (int)part->bytes.size;
    if (game_state->downloaded < part->total) {
        return true;
    }
    bool ok = adopt_level_info(game_state, (Bytes){game_state->download, (size_t)part->total});
    game_state->serial = ok ? part->serial : 0;
    return ok;
}

bool game_state_apply(GameState *game_state, const Message *message, Seconds now)
{
    switch (message->kind) {
    case MESSAGE_LEVEL_INFO_CHUNK:
        return take_part(game_state, &message->part);
    case MESSAGE_RULES:
        game_state->rules = message->rules;
        break;
    case MESSAGE_ROUND:
        game_state->has_round = true;
        game_state->round = message->round;
        break;
    case MESSAGE_PLAYER:
        game_state->players[message->player.excavator] = message->player;
        break;
    case MESSAGE_SCORE:
        game_state->scores[message->score.excavator] = message->score.score;
        break;
    case MESSAGE_CHAT:
        game_state->chat[game_state->chat_count++ % GAME_STATE_CHAT_LINES] =
            (ChatLine){message->chat, now};
        break;
    default:
        break;
    }
    return true;
}

int game_state_sheep_home(const GameState *game_state)
{
    return game_state->round.home[TRIBE_NONE] + game_state->round.home[TRIBE_RED] +
           game_state->round.home[TRIBE_BLUE];
}

int game_state_driver_count(const GameState *game_state)
{
    int count = 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        count += game_state->players[id].driver > DRIVER_PARKED;
    }
    return count;
}
