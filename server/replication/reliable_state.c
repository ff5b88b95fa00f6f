#include "replication/reliable_state.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "protocol/level_info.h"

enum { COUNT_TICKS = 6, SCORE_TICKS = TICK_RATE, PART_OVERHEAD = 16, SMALLEST_PART = 32 };

void reliable_state_free(ReliableState *reliable)
{
    free((void *)reliable->level_info.start);
}

void reliable_state_set_level(ReliableState *reliable, const Game *game)
{
    const Scenario *scenario = &game->scenario;
    LevelInfo level_info = {.mode = (GameMode)scenario->mode,
                            .camera_mode = (CameraMode)scenario->camera_mode,
                            .time_limit = scenario->time_limit,
                            .map = game->map};
    utf8_copy_plain(level_info.name, sizeof level_info.name, scenario->name);
    utf8_copy_plain(level_info.title, sizeof level_info.title, scenario->title);
    utf8_copy_plain(level_info.model, sizeof level_info.model, model_names[scenario->model]);
    reliable_state_free(reliable);
    reliable->level_info = level_info_encode(&level_info);
    reliable->level_serial = (uint8_t)(reliable->level_serial % UINT8_MAX + 1);
    reliable->revision++;
}

static void post_rules(ReliableState *reliable, const Rules *rules)
{
    const RuleRanges now = {rules->view,
                            {rules->cohesion.radius, rules->alignment.radius,
                             rules->separation.radius, rules->fear.radius, rules->goal.radius,
                             rules->avoid.radius},
                            rules->follow == FOLLOW_POINTER};
    bool changed = reliable->rules_revision == 0 || now.view != reliable->rules.view ||
                   now.follows_pointer != reliable->rules.follows_pointer;
    for (int i = 0; i < RULE_COUNT; i++) {
        changed |= now.radii[i] != reliable->rules.radii[i];
    }
    if (changed) {
        reliable->rules = now;
        reliable->rules_revision = ++reliable->revision;
    }
}

/* Returns whether a round has begun or ended. */
static bool post_round(ReliableState *reliable, const Game *game, Tick next_round)
{
    const Round *round = &game->round;
    RoundState now = {(uint16_t)round->number, round->outcome,       (uint32_t)round->start,
                      (uint32_t)round->end,    (uint32_t)next_round, {0}};
    memcpy(now.home, round->home, sizeof now.home);
    bool turned = reliable->round_revision == 0 || now.number != reliable->round.number ||
                  now.outcome != reliable->round.outcome;
    bool counted = memcmp(now.home, reliable->round.home, sizeof now.home) != 0;
    if (turned || (counted && game->tick % COUNT_TICKS == 0)) {
        reliable->round = now;
        reliable->round_revision = ++reliable->revision;
    }
    return turned;
}

static void post_player(ReliableState *reliable, int id, const ExcavatorEntity *entity,
                        const char *name)
{
    PlayerInfo *known = &reliable->players[id];
    char bot_name[16] = "";
    if (entity->driver == DRIVER_BOT) {
        snprintf(bot_name, sizeof bot_name, "Bot %d", id + 1);
    }
    name = name ? name : bot_name;
    if (known->driver != entity->driver || known->tribe != entity->tribe ||
        strcmp(known->name, name) != 0) {
        *known = (PlayerInfo){
            .excavator = (uint8_t)id, .driver = entity->driver, .tribe = entity->tribe};
        utf8_copy_plain(known->name, sizeof known->name, name);
        reliable->player_revisions[id] = ++reliable->revision;
    }
}

void reliable_state_update(ReliableState *reliable, const Game *game,
                           const char *const names[EXCAVATOR_MAX], Tick next_round)
{
    post_rules(reliable, &game->flock->def.rules);
    bool scores_are_due = post_round(reliable, game, next_round) || game->tick % SCORE_TICKS == 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        post_player(reliable, id, entity, names[id]);
        if (entity->score != reliable->scores[id] && (scores_are_due || entity->score == 0)) {
            reliable->scores[id] = entity->score;
            reliable->revision++;
        }
    }
}

void reliable_state_add_chat(ReliableState *reliable, const char *name, const char *text)
{
    Chat *line = &reliable->chat[reliable->chat_count++ % RELIABLE_STATE_CHAT_LINES];
    utf8_copy_plain(line->name, sizeof line->name, name);
    utf8_copy_plain(line->text, sizeof line->text, text);
    reliable->revision++;
}

void reliable_state_new_cursor(const ReliableState *reliable, ReliableCursor *cursor)
{
    *cursor = (ReliableCursor){.chat_count = reliable->chat_count};
}

/* Each of these returns whether its part of the news is now all told. */

static bool write_level_info(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet)
{
    if (cursor->level_serial != reliable->level_serial) {
        cursor->level_serial = reliable->level_serial;
        cursor->level_info_sent = 0;
    }
    const Bytes whole = reliable->level_info;
    size_t size = whole.size - cursor->level_info_sent;
    if (size > 0 && wire_left(packet) >= PART_OVERHEAD + SMALLEST_PART) {
        size = size < wire_left(packet) - PART_OVERHEAD ? size : wire_left(packet) - PART_OVERHEAD;
        LevelInfoChunk part = {reliable->level_serial,
                               (int)whole.size,
                               (int)cursor->level_info_sent,
                               {whole.start + cursor->level_info_sent, size}};
        cursor->level_info_sent +=
            message_write(packet, &(Message){MESSAGE_LEVEL_INFO_CHUNK, .part = part}) ? size : 0;
    }
    return cursor->level_info_sent == whole.size;
}

static bool write_revised(Wire *packet, const Message *message, uint32_t revision, uint32_t *told)
{
    if (*told != revision && message_write(packet, message)) {
        *told = revision;
    }
    return *told == revision;
}

static bool write_players(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (cursor->player_revisions[id] != reliable->player_revisions[id] &&
            !write_revised(packet, &(Message){MESSAGE_PLAYER, .player = reliable->players[id]},
                           reliable->player_revisions[id], &cursor->player_revisions[id])) {
            return false;
        }
    }
    return true;
}

static bool write_chat(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet)
{
    if (cursor->chat_count < reliable->chat_count - RELIABLE_STATE_CHAT_LINES) {
        cursor->chat_count = reliable->chat_count - RELIABLE_STATE_CHAT_LINES;
    }
    while (
        cursor->chat_count < reliable->chat_count &&
        message_write(
            packet,
            &(Message){MESSAGE_CHAT,
                       .chat = reliable->chat[cursor->chat_count % RELIABLE_STATE_CHAT_LINES]})) {
        cursor->chat_count++;
    }
    return cursor->chat_count == reliable->chat_count;
}

static bool write_scores(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (cursor->scores[id] != reliable->scores[id] &&
            !message_write(
                packet, &(Message){MESSAGE_SCORE, .score = {(uint8_t)id, reliable->scores[id]}})) {
            return false;
        }
        cursor->scores[id] = reliable->scores[id];
    }
    return true;
}

void reliable_state_write(const ReliableState *reliable, ReliableCursor *cursor, Wire *packet)
{
    if (cursor->revision != reliable->revision && write_level_info(reliable, cursor, packet) &&
        write_revised(packet, &(Message){MESSAGE_RULES, .rules = reliable->rules},
                      reliable->rules_revision, &cursor->rules_revision) &&
        write_revised(packet, &(Message){MESSAGE_ROUND, .round = reliable->round},
                      reliable->round_revision, &cursor->round_revision) &&
        write_players(reliable, cursor, packet) && write_scores(reliable, cursor, packet) &&
        write_chat(reliable, cursor, packet)) {
        cursor->revision = reliable->revision;
    }
}
