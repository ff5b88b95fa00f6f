#include "results/round_result.h"

#include <sodium.h>

#include "base/memory.h"
#include "scenario/farm_link.h"

enum { KEY_BYTES = sizeof(PlayerKey) / 2 };

static PlayerKey hash_key(const void *bytes, size_t size)
{
    uint8_t hash[KEY_BYTES];
    PlayerKey key;
    crypto_generichash(hash, sizeof hash, bytes, size, NULL, 0);
    sodium_bin2hex(key.text, sizeof key.text, hash, sizeof hash);
    return key;
}

PlayerKey player_key(const PlayerStats *player)
{
    return identity_is_set(&player->identity) ? hash_key(&player->identity, sizeof(Identity))
                                              : hash_key(player->name, strlen(player->name));
}

static void add_players(RoundResult *result, const Room *room)
{
    const Game *game = room->game;
    PlayerStats people[HOST_MAX_PLAYERS];
    const int count = host_players(room->host, people, 0);
    for (const PlayerStats *it = people; it < people + count; it++) {
        if (it->excavator >= 0) {
            ResultPlayer *player = &result->players[result->people++];
            *player = (ResultPlayer){.key = player_key(it), .score = it->score};
            player->ranks = !it->has_missed_part && ((it->has_driven && it->score > 0) ||
                                                     game->scenario.rules.follow == FOLLOW_POINTER);
            snprintf(player->name, sizeof player->name, "%s", it->name);
        }
    }
    result->player_count = result->people;
    for (int id = 0; id < game->entities.end; id++) {
        if (game->entities.excavators[id].driver == DRIVER_BOT) {
            ResultPlayer *bot = &result->players[result->player_count++];
            bot->score = game->entities.excavators[id].score;
            snprintf(bot->name, sizeof bot->name, "Bot %d", result->player_count - result->people);
        }
    }
}

static int compare_keys(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(PlayerKey));
}

/* The same for the same people, in any order. */
static PlayerKey team_key(const RoundResult *result)
{
    PlayerKey keys[HOST_MAX_PLAYERS];
    size_t count = 0;
    for (int i = 0; i < result->people; i++) {
        if (result->players[i].ranks) {
            keys[count++] = result->players[i].key;
        }
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    return count > 0 ? hash_key(keys, count * sizeof *keys) : (PlayerKey){""};
}

/* NULL if it is played as written. */
static const char *why_altered(const Room *room, const RoundResult *result)
{
    const Scenario *scenario = &room->game->scenario;
    if (room->game->round.has_altered_rules || scenario->has_set_options) {
        return "the rules were changed";
    }
    if (*result->room.text && !strcmp(scenario->name, FARM_LINK_NAME)) {
        return "it is a player's own farm";
    }
    const bool is_resized =
        !scenario->is_built_in && (room->has_sheep_option || *result->room.text);
    return is_resized ? "the number of sheep was changed" : NULL;
}

RoundResult *round_result_create(const Room *room, int64_t finished, const char **why_unranked)
{
    const Game *game = room->game;
    const Round *round = &game->round;
    RoundResult *result =
        memory_new(1, sizeof *result + (size_t)game->entities.end * sizeof(ResultPlayer));
    *result = (RoundResult){.finished = finished,
                            .room = host_room_state(room->host)->code,
                            .checksum = game->scenario.checksum,
                            .ticks = (int)fmin((double)(round->end - round->start), INT32_MAX),
                            .sheep = game->flock->def.capacity,
                            .home = game_sheep_home(game),
                            .crew = round->most_drivers};
    memcpy(result->scenario, game->scenario.name, sizeof result->scenario);
    const bool is_won = round->outcome == OUTCOME_ALL_HOME && game->scenario.mode == MODE_TOGETHER;
    const char *winner = winner_names[round->winner];
    snprintf(result->outcome, sizeof result->outcome, "%s",
             winner   ? winner
             : is_won ? "won"
                      : "lost");
    add_players(result, room);

    *why_unranked = is_won ? why_altered(room, result) : NULL;
    if (is_won && !*why_unranked) {
        result->team = team_key(result);
        *why_unranked = *result->team.text ? NULL : "no player drove sheep home from its start";
    }
    for (int i = 0; i < result->people; i++) {
        result->players[i].ranks &= *result->team.text != '\0';
    }
    return result;
}
