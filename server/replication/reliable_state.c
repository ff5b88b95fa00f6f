#include "replication/reliable_state.h"

#include <inttypes.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "protocol/level_info.h"

enum { HOME_COUNT_TICKS = 6, SCORE_TICKS = TICK_RATE, CHUNK_OVERHEAD = 16, MIN_CHUNK = 32 };

void reliable_state_free(ReliableState *state)
{
    free((void *)state->level_info.start);
}

void reliable_state_set_level(ReliableState *state, const Game *game)
{
    const Scenario *scenario = &game->scenario;
    LevelInfo level_info = {.mode = (GameMode)scenario->mode,
                            .camera_mode = (CameraMode)scenario->camera_mode,
                            .time_limit = scenario->time_limit,
                            .map = game->map,
                            .source = scenario->is_built_in ? LEVEL_BUILT_IN : LEVEL_CUSTOM,
                            .checksum = scenario->checksum,
                            .listing = scenario->listing};
    utf8_copy_plain(level_info.name, sizeof level_info.name, scenario->name);
    utf8_copy_plain(level_info.title, sizeof level_info.title, scenario->title);
    utf8_copy_plain(level_info.model, sizeof level_info.model, model_names[scenario->model]);
    reliable_state_free(state);
    state->level_info = level_info_encode(&level_info);
    state->level_serial = (uint8_t)(state->level_serial % UINT8_MAX + 1);
    state->revision++;
}

static void update_rules(ReliableState *state, const Game *game)
{
    const FlockDef *flock = &game->flock->def;
    const Rules *rules = &flock->rules;
    const RuleRanges latest = {
        rules->view,
        {rules->cohesion.radius, rules->alignment.radius, rules->separation.radius,
         rules->fear.radius, rules->goal.radius, rules->avoid.radius},
        rules->follow == FOLLOW_POINTER,
        game->scenario.has_bucket,
        true,
        {rules->cohesion.weight, rules->alignment.weight, rules->separation.weight,
         rules->fear.weight, rules->goal.weight, rules->avoid.weight},
        !flock->kernel->models[flock->model]->grazes,
        rules->noise};
    if (!message_rules_equal(&latest, &state->rules)) {
        state->rules = latest;
        state->rules_revision = ++state->revision;
    }
}

/* Returns whether a round has begun or ended. */
static bool update_round(ReliableState *state, const Game *game)
{
    const Round *round = &game->round;
    const bool is_stopped = round->outcome == OUTCOME_RUNNING && round->play_state != PLAY_ON;
    RoundState latest = {.number = (uint16_t)round->number,
                         .outcome = round->outcome,
                         .start = (uint32_t)round->start,
                         .end = (uint32_t)(is_stopped ? game->tick : round->end),
                         .next = (uint32_t)round->next,
                         .winner = round->winner,
                         .play_state = round->play_state,
                         .most_drivers =
                             round->outcome != OUTCOME_RUNNING ? round->most_drivers : 0,
                         .has_altered_rules = round->has_altered_rules,
                         .has_set_options = game->scenario.has_set_options};
    memcpy(latest.home, round->home, sizeof latest.home);
    bool has_changed = state->round_revision == 0 || latest.number != state->round.number ||
                       latest.outcome != state->round.outcome ||
                       latest.play_state != state->round.play_state;
    bool home_changed = memcmp(latest.home, state->round.home, sizeof latest.home) != 0;
    if (has_changed || (home_changed && game->tick % HOME_COUNT_TICKS == 0)) {
        state->round = latest;
        state->round_revision = ++state->revision;
    }
    return has_changed;
}

static void update_player(ReliableState *state, int id, const ExcavatorEntity *entity,
                          const char *name)
{
    PlayerInfo *known = &state->players[id];
    if (known->driver != entity->driver || known->tribe != entity->tribe ||
        known->bucket != entity->bucket.state || known->sheep != entity->bucket.sheep ||
        strcmp(known->name, name) != 0) {
        *known = (PlayerInfo){.excavator = (uint8_t)id,
                              .driver = entity->driver,
                              .tribe = entity->tribe,
                              .bucket = entity->bucket.state,
                              .sheep = entity->bucket.sheep};
        utf8_copy_plain(known->name, sizeof known->name, name);
        state->player_revisions[id] = ++state->revision;
    }
}

static void update_roster(ReliableState *state, const RosterEntry *roster, int count,
                          RoomState room)
{
    const RoomState *sent = &state->room;
    if (state->room_revision == 0 || room.owner != sent->owner || room.bots != sent->bots ||
        room.is_locked != sent->is_locked || room.is_public != sent->is_public ||
        room.seats != sent->seats || room.max_sheep != sent->max_sheep) {
        state->room = room;
        state->room_revision = ++state->revision;
    }
    for (int i = 0; i < count; i++) {
        RosterEntry *known = &state->roster[i];
        if (known->is_present != roster[i].is_present || known->is_away != roster[i].is_away ||
            known->excavator != roster[i].excavator || strcmp(known->name, roster[i].name) != 0) {
            *known = roster[i];
            known->id = i + 1;
            state->roster_revisions[i] = ++state->revision;
        }
    }
}

void reliable_state_update(ReliableState *state, const Game *game, const RosterEntry *roster,
                           int roster_count, RoomState room)
{
    const char *names[EXCAVATOR_MAX] = {0};
    for (const RosterEntry *entry = roster; entry < roster + roster_count; entry++) {
        if (entry->is_present && entry->excavator >= 0) {
            names[entry->excavator] = entry->name;
        }
    }
    room.bots = game_bot_count(game);
    update_roster(state, roster, roster_count, room);
    update_rules(state, game);
    bool scores_are_due = update_round(state, game) || game->tick % SCORE_TICKS == 0;
    for (int id = 0, bots = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        char bot_name[16] = "";
        if (entity->driver == DRIVER_BOT) {
            snprintf(bot_name, sizeof bot_name, "Bot %d", ++bots);
        }
        update_player(state, id, entity, names[id] ? names[id] : bot_name);
        if (entity->score != state->scores[id] && (scores_are_due || entity->score == 0)) {
            state->scores[id] = entity->score;
            state->revision++;
        }
    }
}

void reliable_state_add_chat(ReliableState *state, const char *name, const char *text)
{
    Chat *line = &state->chat[state->chat_count++ % RELIABLE_STATE_CHAT_LINES];
    utf8_copy_plain(line->name, sizeof line->name, name);
    utf8_copy_plain(line->text, sizeof line->text, text);
    state->revision++;
}

/* Each write_* returns whether its part has been sent in full. */

static bool write_level_info(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    if (cursor->level_serial != state->level_serial) {
        cursor->level_serial = state->level_serial;
        cursor->level_info_sent = 0;
    }
    const Bytes bytes = state->level_info;
    size_t size = bytes.size - cursor->level_info_sent;
    if (size > 0 && wire_left(packet) >= CHUNK_OVERHEAD + MIN_CHUNK) {
        size =
            size < wire_left(packet) - CHUNK_OVERHEAD ? size : wire_left(packet) - CHUNK_OVERHEAD;
        LevelInfoChunk part = {state->level_serial,
                               (int)bytes.size,
                               (int)cursor->level_info_sent,
                               {bytes.start + cursor->level_info_sent, size}};
        cursor->level_info_sent +=
            message_write(packet, &(Message){MESSAGE_LEVEL_INFO_CHUNK, .level_chunk = part}) ? size
                                                                                             : 0;
    }
    return cursor->level_info_sent == bytes.size;
}

static bool write_revised(Wire *packet, const Message *message, uint32_t revision, uint32_t *sent)
{
    if (*sent != revision && message_write(packet, message)) {
        *sent = revision;
    }
    return *sent == revision;
}

static bool write_players(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (cursor->player_revisions[id] != state->player_revisions[id] &&
            !write_revised(packet, &(Message){MESSAGE_PLAYER, .player = state->players[id]},
                           state->player_revisions[id], &cursor->player_revisions[id])) {
            return false;
        }
    }
    return true;
}

static bool write_chat(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    const int64_t missed = state->chat_count - RELIABLE_STATE_CHAT_LINES - cursor->chat_count;
    if (missed > 0) {
        Message notice = {.kind = MESSAGE_CHAT};
        snprintf(notice.chat.text, CHAT_SIZE, "Lines of chat that were missed: %" PRId64, missed);
        if (!message_write(packet, &notice)) {
            return false;
        }
        cursor->chat_count += missed;
    }
    for (; cursor->chat_count < state->chat_count; cursor->chat_count++) {
        const Chat *line = &state->chat[cursor->chat_count % RELIABLE_STATE_CHAT_LINES];
        if (!message_write(packet, &(Message){MESSAGE_CHAT, .chat = *line})) {
            return false;
        }
    }
    return true;
}

static bool write_scores(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (cursor->scores[id] != state->scores[id] &&
            !message_write(packet,
                           &(Message){MESSAGE_SCORE, .score = {(uint8_t)id, state->scores[id]}})) {
            return false;
        }
        cursor->scores[id] = state->scores[id];
    }
    return true;
}

static bool write_roster(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    for (int i = 0; i < ROSTER_MAX; i++) {
        if (cursor->roster_revisions[i] != state->roster_revisions[i] &&
            !write_revised(packet,
                           &(Message){MESSAGE_ROSTER_ENTRY, .roster_entry = state->roster[i]},
                           state->roster_revisions[i], &cursor->roster_revisions[i])) {
            return false;
        }
    }
    return write_revised(packet, &(Message){MESSAGE_ROOM, .room = state->room},
                         state->room_revision, &cursor->room_revision);
}

void reliable_state_write(const ReliableState *state, ReliableCursor *cursor, Wire *packet)
{
    if (cursor->revision != state->revision && write_level_info(state, cursor, packet) &&
        write_revised(packet, &(Message){MESSAGE_RULES, .rules = state->rules},
                      state->rules_revision, &cursor->rules_revision) &&
        write_revised(packet, &(Message){MESSAGE_ROUND, .round = state->round},
                      state->round_revision, &cursor->round_revision) &&
        write_players(state, cursor, packet) && write_scores(state, cursor, packet) &&
        write_chat(state, cursor, packet) &&
        (!cursor->wants_roster || write_roster(state, cursor, packet))) {
        cursor->revision = state->revision;
    }
}
