#include "replication/reliable_state.h"

#include "base/memory.h"
#include "base/text.h"
#include "protocol/level_info.h"

enum { COUNT_TICKS = 6, SCORE_TICKS = TICK_RATE, PART_OVERHEAD = 16, SMALLEST_PART = 32 };

void bulletin_free(Bulletin *bulletin)
{
    free((void *)bulletin->setting.start);
}

void bulletin_post_setting(Bulletin *bulletin, const Game *game)
{
    const Scenario *scenario = &game->scenario;
    Setting setting = {.mode = (Mode)scenario->mode,
                       .camera = (Camera)scenario->camera,
                       .time_limit = scenario->time_limit,
                       .map = game->map};
    text_copy_plain(setting.name, sizeof setting.name, scenario->name);
    text_copy_plain(setting.title, sizeof setting.title, scenario->title);
    text_copy_plain(setting.model, sizeof setting.model, model_names[scenario->model]);
    bulletin_free(bulletin);
    bulletin->setting = setting_encode(&setting);
    bulletin->setting_serial = (uint8_t)(bulletin->setting_serial % UINT8_MAX + 1);
    bulletin->revision++;
}

static void post_rules(Bulletin *bulletin, const Rules *rules)
{
    const RuleRanges now = {rules->view,
                            {rules->cohesion.radius, rules->alignment.radius,
                             rules->separation.radius, rules->fear.radius, rules->goal.radius,
                             rules->avoid.radius},
                            rules->follow == FOLLOW_POINTER};
    bool changed = bulletin->rules_revision == 0 || now.view != bulletin->rules.view ||
                   now.follows_pointer != bulletin->rules.follows_pointer;
    for (int i = 0; i < RULE_COUNT; i++) {
        changed |= now.radii[i] != bulletin->rules.radii[i];
    }
    if (changed) {
        bulletin->rules = now;
        bulletin->rules_revision = ++bulletin->revision;
    }
}

/* Returns whether a round has begun or ended. */
static bool post_round(Bulletin *bulletin, const Game *game, Tick next_round)
{
    const Round *round = &game->round;
    RoundNews now = {(uint16_t)round->number, round->outcome,       (uint32_t)round->start,
                     (uint32_t)round->end,    (uint32_t)next_round, {0}};
    memcpy(now.home, round->home, sizeof now.home);
    bool turned = bulletin->round_revision == 0 || now.number != bulletin->round.number ||
                  now.outcome != bulletin->round.outcome;
    bool counted = memcmp(now.home, bulletin->round.home, sizeof now.home) != 0;
    if (turned || (counted && game->tick % COUNT_TICKS == 0)) {
        bulletin->round = now;
        bulletin->round_revision = ++bulletin->revision;
    }
    return turned;
}

static void post_player(Bulletin *bulletin, int id, const Machine *machine, const char *name)
{
    PlayerNews *known = &bulletin->players[id];
    char bot_name[16] = "";
    if (machine->driver == DRIVER_BOT) {
        snprintf(bot_name, sizeof bot_name, "Bot %d", id + 1);
    }
    name = name ? name : bot_name;
    if (known->driver != machine->driver || known->tribe != machine->tribe ||
        strcmp(known->name, name) != 0) {
        *known = (PlayerNews){
            .excavator = (uint8_t)id, .driver = machine->driver, .tribe = machine->tribe};
        text_copy_plain(known->name, sizeof known->name, name);
        bulletin->player_revisions[id] = ++bulletin->revision;
    }
}

void bulletin_post_state(Bulletin *bulletin, const Game *game,
                         const char *const names[EXCAVATOR_MAX], Tick next_round)
{
    post_rules(bulletin, &game->flock->def.rules);
    bool scores_are_due = post_round(bulletin, game, next_round) || game->tick % SCORE_TICKS == 0;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const Machine *machine = &game->fleet.machines[id];
        post_player(bulletin, id, machine, names[id]);
        if (machine->score != bulletin->scores[id] && (scores_are_due || machine->score == 0)) {
            bulletin->scores[id] = machine->score;
            bulletin->revision++;
        }
    }
}

void bulletin_post_chat(Bulletin *bulletin, const char *name, const char *text)
{
    Chat *line = &bulletin->chat[bulletin->chat_count++ % BULLETIN_CHAT_LINES];
    text_copy_plain(line->name, sizeof line->name, name);
    text_copy_plain(line->text, sizeof line->text, text);
    bulletin->revision++;
}

void bulletin_open(const Bulletin *bulletin, Bookmark *bookmark)
{
    *bookmark = (Bookmark){.chat_count = bulletin->chat_count};
}

/* Each of these returns whether its part of the news is now all told. */

static bool write_setting(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet)
{
    if (bookmark->setting_serial != bulletin->setting_serial) {
        bookmark->setting_serial = bulletin->setting_serial;
        bookmark->setting_sent = 0;
    }
    const Bytes whole = bulletin->setting;
    size_t size = whole.size - bookmark->setting_sent;
    if (size > 0 && wire_left(packet) >= PART_OVERHEAD + SMALLEST_PART) {
        size = size < wire_left(packet) - PART_OVERHEAD ? size : wire_left(packet) - PART_OVERHEAD;
        SettingPart part = {bulletin->setting_serial,
                            (int)whole.size,
                            (int)bookmark->setting_sent,
                            {whole.start + bookmark->setting_sent, size}};
        bookmark->setting_sent +=
            message_write(packet, &(Message){MESSAGE_SETTING_PART, .part = part}) ? size : 0;
    }
    return bookmark->setting_sent == whole.size;
}

static bool write_revised(Wire *packet, const Message *message, uint32_t revision, uint32_t *told)
{
    if (*told != revision && message_write(packet, message)) {
        *told = revision;
    }
    return *told == revision;
}

static bool write_players(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (bookmark->player_revisions[id] != bulletin->player_revisions[id] &&
            !write_revised(packet, &(Message){MESSAGE_PLAYER, .player = bulletin->players[id]},
                           bulletin->player_revisions[id], &bookmark->player_revisions[id])) {
            return false;
        }
    }
    return true;
}

static bool write_chat(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet)
{
    if (bookmark->chat_count < bulletin->chat_count - BULLETIN_CHAT_LINES) {
        bookmark->chat_count = bulletin->chat_count - BULLETIN_CHAT_LINES;
    }
    while (bookmark->chat_count < bulletin->chat_count &&
           message_write(
               packet,
               &(Message){MESSAGE_CHAT,
                          .chat = bulletin->chat[bookmark->chat_count % BULLETIN_CHAT_LINES]})) {
        bookmark->chat_count++;
    }
    return bookmark->chat_count == bulletin->chat_count;
}

static bool write_scores(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (bookmark->scores[id] != bulletin->scores[id] &&
            !message_write(
                packet, &(Message){MESSAGE_SCORE, .score = {(uint8_t)id, bulletin->scores[id]}})) {
            return false;
        }
        bookmark->scores[id] = bulletin->scores[id];
    }
    return true;
}

void bulletin_write(const Bulletin *bulletin, Bookmark *bookmark, Wire *packet)
{
    if (bookmark->revision != bulletin->revision && write_setting(bulletin, bookmark, packet) &&
        write_revised(packet, &(Message){MESSAGE_RULES, .rules = bulletin->rules},
                      bulletin->rules_revision, &bookmark->rules_revision) &&
        write_revised(packet, &(Message){MESSAGE_ROUND, .round = bulletin->round},
                      bulletin->round_revision, &bookmark->round_revision) &&
        write_players(bulletin, bookmark, packet) && write_scores(bulletin, bookmark, packet) &&
        write_chat(bulletin, bookmark, packet)) {
        bookmark->revision = bulletin->revision;
    }
}
