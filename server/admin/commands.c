#include "admin/commands.h"

#include "admin/reports.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "scenario/tuning.h"

static const Seconds ban_lock_timeout = 2;

typedef struct Call {
    Service *service;
    OpenRoom *open; /* NULL without --room */
    Room *room;     /* that one's, or the server's own */
    char *argument; /* the words after the command, with spaces between */
    Seconds waited, now;
    bool must_wait; /* run it again soon */
    int64_t ticket; /* the count of loads that will have ended with the one that it started */
    FILE *text;
    cJSON *result;
    Error error;
} Call;

typedef enum Scope { FOR_GAME, FOR_ROOM, FOR_SERVER } Scope;

typedef struct AdminCommand {
    const char *name;
    const char *argument; /* NULL if it takes none */
    const char *help;
    Scope scope;
    ExitStatus (*run)(Call *call); /* NULL for a read-only command, which has `report` */
    Report *report;
} AdminCommand;

static ExitStatus run_say(Call *call)
{
    if (!text_check(call->argument, CHAT_SIZE, &call->error)) {
        return EXIT_USAGE;
    }
    host_say(call->room->host, call->argument);
    fputs("said\n", call->text);
    return EXIT_DONE;
}

static ExitStatus run_notice(Call *call)
{
    if (!text_check(call->argument, CHAT_SIZE, &call->error)) {
        return EXIT_USAGE;
    }
    int players = 0;
    const Room *room;
    for (int i = 0; (room = service_visit_room(call->service, i)); i++) {
        host_say_as_operator(room->host, call->argument);
        players += host_player_count(room->host);
    }
    fprintf(call->text, "players told: %d\n", players);
    json_add_int(call->result, "players", players);
    return EXIT_DONE;
}

/* A number is always an id, so that a player named "2" cannot redirect a kick or a ban. */
static bool find_player(Call *call, PlayerStats *found)
{
    PlayerStats players[HOST_MAX_PLAYERS];
    const int count = host_players(call->room->host, players, call->now);
    int64_t id = 0;
    const bool is_id = number_parse_int(call->argument, 1, HOST_MAX_PLAYERS, &id, &call->error);
    int matches = 0;
    for (const PlayerStats *player = players; player < players + count; player++) {
        if (is_id ? player->id == id : text_equal(player->name, call->argument)) {
            *found = *player;
            matches++;
        }
    }
    return matches == 1 ||
           FAIL(&call->error, "%s '%.80s'; use an id from 'players'",
                matches == 0 ? "there is no player" : "several players are called", call->argument);
}

static ExitStatus run_in_room(Call *call, RoomCommand command)
{
    if (!room_command(call->room, &command, call->now, &call->error)) {
        return EXIT_USAGE;
    }
    fprintf(call->text, "%s\n", call->error.text);
    return EXIT_DONE;
}

static ExitStatus run_kick(Call *call)
{
    PlayerStats player;
    if (!find_player(call, &player)) {
        return EXIT_FAILED;
    }
    RoomCommand command = {ROOM_COMMAND_KICK, player.id, ""};
    snprintf(command.text, sizeof command.text, "%s", player.name);
    return run_in_room(call, command);
}

static bool resembles_address(const char *text)
{
    return (strchr(text, '.') && !text[strspn(text, "0123456789./:")]) ||
           (strchr(text, ':') != strrchr(text, ':') &&
            !text[strspn(text, "0123456789abcdefABCDEF./:[]")]);
}

/* After a failed change. The reply waits for another process's lock, so that the tick need not. */
static bool waits_for_bans(Call *call)
{
    return call->must_wait = call->service->bans.was_locked && call->waited < ban_lock_timeout;
}

/* Removes everyone whom the bans now cover, from every game, and names them. */
static void remove_banned(Call *call)
{
    const Bans *bans = &call->service->bans;
    cJSON *names = cJSON_AddArrayToObject(call->result, "removed");
    const Room *room;
    for (int i = 0; (room = service_visit_room(call->service, i)); i++) {
        PlayerStats players[HOST_MAX_PLAYERS];
        const int count = host_players(room->host, players, call->now);
        for (const PlayerStats *player = players; player < players + count; player++) {
            if (bans_cover(bans, player->address) || bans_cover_identity(bans, &player->identity)) {
                fprintf(call->text, "removed %s (id %d)%s%s\n", log_quote(player->name).text,
                        player->id, i > 0 ? " from room " : "",
                        host_room_state(room->host)->code.text);
                cJSON_AddItemToArray(names, cJSON_CreateString(player->name));
            }
        }
    }
    service_enforce_bans(call->service, call->now);
}

static ExitStatus add_ban(Call *call, Ban ban, const char *note)
{
    Bans *bans = &call->service->bans;
    const AddressText whom = bans_format(&ban);
    snprintf(ban.note, sizeof ban.note, "%s", note);
    const bool is_added = bans_add(bans, ban, &call->error);
    if (is_added) {
        fprintf(call->text, "banned %s%s\n", whom.text,
                bans->path ? "" : ", until the server stops: it has no --bans file");
    } else if (waits_for_bans(call)) {
        return EXIT_FAILED;
    } else {
        bans_add_unsaved(bans, ban);
        log_warning("the ban of %s is only in memory: %s", whom.text, call->error.text);
        fprintf(call->text, "banned %s, but only in memory until it can be saved: %s\n", whom.text,
                call->error.text);
    }
    cJSON_AddStringToObject(call->result, "address", whom.text);
    cJSON_AddBoolToObject(call->result, "saved", is_added && bans->path);
    remove_banned(call);
    return EXIT_DONE;
}

static ExitStatus run_ban(Call *call)
{
    Ban ban = {0};
    PlayerStats player = {.name = ""};
    if (!bans_parse(call->argument, &ban, &call->error)) {
        if (resembles_address(call->argument)) {
            return EXIT_USAGE;
        }
        if (!find_player(call, &player)) {
            return EXIT_FAILED;
        }
        ban.range = bans_range_of(player.address);
    }
    return add_ban(call, ban, player.name);
}

static ExitStatus run_ban_player(Call *call)
{
    PlayerStats player;
    if (!find_player(call, &player)) {
        return EXIT_FAILED;
    }
    if (!identity_is_set(&player.identity)) {
        error_format(&call->error,
                     "%s has no identity, as in releases 0.1 and 0.2; use 'kick', or "
                     "'ban' for the whole address",
                     log_quote(player.name).text);
        return EXIT_FAILED;
    }
    return add_ban(call, (Ban){.identity = player.identity}, player.name);
}

/* A player's ban has the player's name as its note. */
static bool find_ban_by_note(const Bans *bans, const char *note, Ban *found, Error *error)
{
    int matches = 0;
    for (int i = 0; i < bans->count; i++) {
        if (text_equal(bans->items[i].note, note)) {
            *found = bans->items[i];
            matches++;
        }
    }
    return matches == 1 || FAIL(error, "%s '%.80s'; use an address from 'bans'",
                                matches == 0 ? "no ban matches" : "several bans match", note);
}

static ExitStatus run_unban(Call *call)
{
    Bans *bans = &call->service->bans;
    Ban ban = {0};
    const bool is_found = bans_parse(call->argument, &ban, &call->error) ||
                          find_ban_by_note(bans, call->argument, &ban, &call->error);
    if (!is_found) {
        return EXIT_FAILED;
    }
    const bool is_removed = bans_remove(bans, ban, &call->error);
    if (!is_removed && waits_for_bans(call)) {
        return EXIT_FAILED;
    }
    const Ban *wider = bans_find_covering(bans, &ban);
    if (wider && wider->range.bits < ban.range.bits) {
        error_format(&call->error, "%s is still banned by the range %s%s", bans_format(&ban).text,
                     bans_format(wider).text, is_removed ? "; its own ban is lifted" : "");
    } else if (is_removed) {
        fprintf(call->text, "unbanned %s\n", bans_format(&ban).text);
        for (int i = 0; i < bans->count; i++) {
            if (bans_contains(&ban, &bans->items[i])) {
                fprintf(call->text, "%s is still banned\n", bans_format(&bans->items[i]).text);
            }
        }
    }
    remove_banned(call);
    return is_removed && !wider ? EXIT_DONE : EXIT_FAILED;
}

static ExitStatus run_bots(Call *call)
{
    int64_t count = 0;
    if (!number_parse_int(call->argument, 0, WORLD_MAX_BOTS, &count, &call->error)) {
        return EXIT_USAGE;
    }
    return run_in_room(call, (RoomCommand){ROOM_COMMAND_BOTS, (int)count, ""});
}

static ExitStatus run_set(Call *call)
{
    RoomCommand command = {.kind = ROOM_COMMAND_SET_RULE};
    if (strlen(call->argument) >= sizeof command.text) {
        error_format(&call->error, "it is over the limit of %zu bytes", sizeof command.text - 1);
        return EXIT_USAGE;
    }
    memcpy(command.text, call->argument, strlen(call->argument));
    return run_in_room(call, command);
}

static ExitStatus run_save(Call *call)
{
    const Game *game = call->room->game;
    if (!tuning_save(&game->scenario, &game->flock->def.rules, call->argument, &call->error)) {
        return EXIT_FAILED;
    }
    fputs("saved\n", call->text);
    return EXIT_DONE;
}

/* A command that may load something waits for the loader to be free, and then for its own load. */
static bool may_start_load(const Call *call)
{
    return call->ticket == 0 && !call->service->loader.task.is_busy;
}

static ExitStatus await_load(Call *call, bool has_just_started)
{
    const Service *service = call->service;
    if (has_just_started) {
        call->ticket = service->loads_ended + 1;
    }
    call->must_wait = call->ticket == 0 || service->loads_ended < call->ticket;
    call->error = service->load_error;
    return *call->error.text ? EXIT_USAGE : EXIT_DONE;
}

static ExitStatus await_round(Call *call, bool has_just_started)
{
    const Game *game = call->room->game;
    fprintf(call->text, "round %d: %s\n", game->round.number + 1, game->scenario.name);
    return await_load(call, has_just_started);
}

/* Has a room play that scenario, or restart for NULL. Either may make it load one. */
static ExitStatus await_room(Call *call, const char *scenario)
{
    if (call->ticket++ == 0) {
        call->open->load_error = (Error){0};
        const RoomCommand restart = {.kind = ROOM_COMMAND_RESTART};
        if (!(scenario ? room_play(call->room, scenario, &call->error)
                       : room_command(call->room, &restart, call->now, &call->error))) {
            return EXIT_USAGE;
        }
    }
    const Game *game = call->room->game;
    fprintf(call->text, "round %d: %s\n", game->round.number + 1, game->scenario.name);
    call->must_wait = *call->open->wanted;
    call->error = call->open->load_error;
    return *call->error.text ? EXIT_USAGE : EXIT_DONE;
}

static ExitStatus run_scenario(Call *call)
{
    if (call->open) {
        return await_room(call, call->argument);
    }
    const bool starts = may_start_load(call);
    if (starts) {
        service_play(call->service, call->argument);
    }
    return await_round(call, starts);
}

static ExitStatus run_restart(Call *call)
{
    if (call->open) {
        return await_room(call, NULL);
    }
    const bool starts = may_start_load(call);
    if (starts) {
        const ExitStatus status = run_in_room(call, (RoomCommand){.kind = ROOM_COMMAND_RESTART});
        if (!call->service->loader.task.is_busy) {
            return status;
        }
    }
    return await_round(call, starts);
}

static ExitStatus run_reload(Call *call)
{
    const bool starts = may_start_load(call);
    if (starts) {
        service_reload(call->service);
    }
    fputs("reloaded\n", call->text);
    return await_load(call, starts);
}

static ExitStatus run_pause(Call *call)
{
    return run_in_room(call, (RoomCommand){.kind = ROOM_COMMAND_PAUSE});
}

static ExitStatus run_start(Call *call)
{
    return run_in_room(call, (RoomCommand){.kind = ROOM_COMMAND_START});
}

static ExitStatus run_shutdown(Call *call)
{
    call->service->is_stopping = true;
    fputs("shutting down\n", call->text);
    return EXIT_DONE;
}

static ExitStatus run_close(Call *call)
{
    host_evict_all(call->room->host, DISCONNECT_ROOM_CLOSED, call->now);
    room_table_send(call->service->rooms, call->now);
    fputs("closed\n", call->text);
    return EXIT_DONE;
}

static ExitStatus run_drain(Call *call)
{
    service_drain(call->service);
    fprintf(call->text, "draining; rooms open: %d\n", call->service->rooms->count);
    return EXIT_DONE;
}

static const AdminCommand commands[] = {
    {"players", NULL, "list the players, with their ids and links", FOR_GAME,
     .report = reports_players},
    {"stats", NULL, "tick times, rates, and each player's link", FOR_GAME, .report = reports_stats},
    {"say", "TEXT", "send a chat message to everyone", FOR_GAME, .run = run_say},
    {"kick", "PLAYER", "remove a player, by id or name", FOR_GAME, .run = run_kick},
    {"ban", "PLAYER|ADDRESS", "ban an address, or a range: 192.0.2.0/24", FOR_GAME, .run = run_ban},
    {"ban-player", "PLAYER", "ban one player, and nobody else at that address", FOR_GAME,
     .run = run_ban_player},
    {"bots", "N", "set the number of bots", FOR_GAME, .run = run_bots},
    {"set", "SECTION.KEY=VALUE", "change a rule of the flock, at once", FOR_GAME, .run = run_set},
    {"save", "FILE", "write the scenario, with the rules in force, to a new file", FOR_GAME,
     .run = run_save},
    {"scenario", "NAME|FILE", "start a round of another scenario", FOR_GAME, .run = run_scenario},
    {"restart", NULL, "start a new round", FOR_GAME, .run = run_restart},
    {"pause", NULL, "stop the clock, the sheep and the excavators", FOR_GAME, .run = run_pause},
    {"start", NULL, "start a round that is waiting or paused", FOR_GAME, .run = run_start},
    {"close", NULL, "disconnect everyone in a room, and end it", FOR_ROOM, .run = run_close},
    {"rooms", NULL, "list the rooms that players have opened", FOR_SERVER, .report = reports_rooms},
    {"notice", "TEXT", "show everyone in every game a message from the operator", FOR_SERVER,
     .run = run_notice},
    {"unban", "ADDRESS|NAME", "lift a ban", FOR_SERVER, .run = run_unban},
    {"bans", NULL, "list the bans", FOR_SERVER, .report = reports_bans},
    {"reload", NULL, "read the settings again, as SIGHUP does", FOR_SERVER, .run = run_reload},
    {"drain", NULL, "open no more rooms, and stop once empty, as SIGUSR1 does", FOR_SERVER,
     .run = run_drain},
    {"shutdown", NULL, "disconnect everyone, and stop", FOR_SERVER, .run = run_shutdown},
};

static const AdminCommand *find_command(const char *name, int argument_count, bool has_room,
                                        Error *error)
{
    Suggestion suggestion = {.typed = name};
    for (const AdminCommand *it = commands; it < commands + COUNT_OF(commands); it++) {
        if (!text_equal(it->name, name)) {
            text_suggest(&suggestion, it->name);
            continue;
        }
        if ((it->argument != NULL) != (argument_count > 0)) {
            error_format(error, "%s takes %s", it->name,
                         it->argument ? it->argument : "no arguments");
        } else if (it->scope == (has_room ? FOR_SERVER : FOR_ROOM)) {
            error_format(error, "%s %s", it->name,
                         has_room ? "is for the whole server; leave out --room"
                                  : "needs --room CODE");
        } else {
            return it;
        }
        return NULL;
    }
    error_format(error, "unknown admin command '%.60s'; the nearest is '%s'", name,
                 suggestion.best);
    return NULL;
}

bool admin_check(const char *name, int argument_count, bool has_room, Error *error)
{
    return find_command(name, argument_count, has_room, error) != NULL;
}

char *admin_usage(void)
{
    char *usage = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&usage, &size);
    fputs("Usage: muster-server admin --admin-socket PATH [--room CODE] COMMAND...\n\n"
          "Controls a server that was started with the same --admin-socket. The commands before\n"
          "`close` are for the server's own game, or with --room for that room.\n\nCommands:",
          out);
    for (const AdminCommand *it = commands; it < commands + COUNT_OF(commands); it++) {
        fprintf(out, "\n  %s %-*s %s", it->name, 24 - (int)strlen(it->name),
                it->argument ? it->argument : "", it->help);
    }
    fclose(out);
    return usage;
}

/* The caller frees the result. */
static char *join_words(const cJSON *first)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    for (const cJSON *word = first; word; word = word->next) {
        fprintf(out, "%s%s", word == first ? "" : " ",
                cJSON_IsString(word) ? word->valuestring : "");
    }
    fclose(out);
    return text;
}

static ExitStatus choose_room(Call *call, const cJSON *word)
{
    RoomCode code;
    if (!room_code_parse(cJSON_IsString(word) ? word->valuestring : "", &code, &call->error)) {
        return EXIT_USAGE;
    }
    if (!(call->open = room_table_find(call->service->rooms, &code))) {
        error_format(&call->error, "there is no room %s; use a code from 'rooms'", code.text);
        return EXIT_FAILED;
    }
    call->room = call->open->room;
    room_table_log_as(call->open);
    return EXIT_DONE;
}

static ExitStatus run_words(Call *call, const cJSON *words)
{
    const cJSON *name = cJSON_IsArray(words) ? words->child : NULL;
    if (name && cJSON_IsString(name) && !strcmp(name->valuestring, ADMIN_ROOM_WORD)) {
        const ExitStatus status = choose_room(call, name->next);
        if (status != EXIT_DONE) {
            return status;
        }
        name = cJSON_GetArrayItem(words, 2);
    }
    if (!name || !cJSON_IsString(name)) {
        error_format(&call->error, "expected one line with a JSON array of words");
        return EXIT_USAGE;
    }
    char *argument = join_words(name->next);
    call->argument = text_trim(argument);
    const AdminCommand *command =
        find_command(name->valuestring, *call->argument != 0, call->open, &call->error);
    ExitStatus status = command ? EXIT_DONE : EXIT_USAGE;
    if (command && command->report) {
        command->report(call->service, call->room, call->text, call->result, call->now);
    } else if (command) {
        if (call->waited == 0) {
            log_info("admin: %s%s%s", command->name, command->argument ? " " : "", call->argument);
        }
        if ((status = command->run(call)) != EXIT_DONE && !call->must_wait) {
            error_prepend(&call->error, "%s", command->name);
            log_warning("admin: refused %s", call->error.text);
        }
    }
    free(argument);
    return status;
}

cJSON *admin_handle(void *service, const cJSON *words, Seconds waited, int64_t *ticket, Seconds now)
{
    char *text = NULL;
    size_t size = 0;
    cJSON *reply = cJSON_CreateObject();
    Call call = {.service = service,
                 .room = ((Service *)service)->room,
                 .waited = waited,
                 .ticket = *ticket,
                 .now = now,
                 .text = open_memstream(&text, &size),
                 .result = cJSON_AddObjectToObject(reply, "result")};
    const ExitStatus status = run_words(&call, words);
    room_table_log_as(NULL);
    *ticket = call.ticket;
    fclose(call.text);
    json_add_int(reply, "status", status);
    cJSON_AddStringToObject(reply, "text", status == EXIT_DONE ? text : call.error.text);
    free(text);
    if (call.must_wait) {
        cJSON_Delete(reply);
        return NULL;
    }
    return reply;
}
