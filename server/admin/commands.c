#include "admin/commands.h"

#include "admin/call.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "scenario/tuning.h"

typedef enum Scope { FOR_GAME, FOR_ROOM, FOR_SERVER } Scope;

typedef struct AdminCommand {
    const char *name;
    const char *argument; /* NULL if it takes none */
    const char *help;
    Scope scope;
    ExitStatus (*run)(Call *call); /* or else one of the next two */
    Report *report;                /* for a read-only command */
    RoomCommand plain;             /* for one that the room carries out as it is */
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

static ExitStatus run_bots(Call *call)
{
    int64_t count = 0;
    const bool ok = number_parse_int(call->argument, 0, WORLD_MAX_BOTS, &count, &call->error);
    return ok ? call_in_room(call, (RoomCommand){ROOM_COMMAND_BOTS, (int)count, ""}) : EXIT_USAGE;
}

static ExitStatus run_set(Call *call)
{
    RoomCommand command = {.kind = ROOM_COMMAND_SET_RULE};
    if (strlen(call->argument) >= sizeof command.text) {
        error_format(&call->error, "it is over the limit of %zu bytes", sizeof command.text - 1);
        return EXIT_USAGE;
    }
    memcpy(command.text, call->argument, strlen(call->argument));
    return call_in_room(call, command);
}

static ExitStatus run_save(Call *call)
{
    const Game *game = call->room->game;
    const Rules *rules = &game->flock->def.rules;
    const bool ok = tuning_save(&game->scenario, rules, call->argument, &call->error);
    fputs("saved\n", call->text);
    return ok ? EXIT_DONE : EXIT_FAILED;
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

static ExitStatus name_round(const Call *call, ExitStatus status)
{
    const Game *game = call->room->game;
    fprintf(call->text, "round %d: %s\n", game->round.number + 1, game->scenario.name);
    return status;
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
    call->must_wait = *call->open->wanted;
    call->error = call->open->load_error;
    return name_round(call, *call->error.text ? EXIT_USAGE : EXIT_DONE);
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
    return name_round(call, await_load(call, starts));
}

static ExitStatus run_restart(Call *call)
{
    if (call->open) {
        return await_room(call, NULL);
    }
    const bool starts = may_start_load(call);
    if (starts) {
        const ExitStatus status = call_in_room(call, (RoomCommand){.kind = ROOM_COMMAND_RESTART});
        if (!call->service->loader.task.is_busy) {
            return status;
        }
    }
    return name_round(call, await_load(call, starts));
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
    {"kick", "PLAYER", "remove a player, by id or name", FOR_GAME, .run = admin_kick},
    {"ban", "PLAYER|ADDRESS", "ban an address, or a range: 192.0.2.0/24", FOR_GAME,
     .run = admin_ban},
    {"ban-player", "PLAYER", "ban one player, and nobody else at that address", FOR_GAME,
     .run = admin_ban_player},
    {"bots", "N", "set the number of bots", FOR_GAME, .run = run_bots},
    {"set", "SECTION.KEY=VALUE", "change a rule of the flock, at once", FOR_GAME, .run = run_set},
    {"save", "FILE", "write the scenario, with the rules in force, to a new file", FOR_GAME,
     .run = run_save},
    {"scenario", "NAME|FILE", "start a round of another scenario", FOR_GAME, .run = run_scenario},
    {"restart", NULL, "start a new round", FOR_GAME, .run = run_restart},
    {"pause", NULL, "stop the clock, the sheep and the excavators", FOR_GAME,
     .plain = {ROOM_COMMAND_PAUSE}},
    {"start", NULL, "start a round that is waiting or paused", FOR_GAME,
     .plain = {ROOM_COMMAND_START}},
    {"close", NULL, "disconnect everyone in a room, and end it", FOR_ROOM, .run = run_close},
    {"rooms", NULL, "list the rooms that players have opened", FOR_SERVER, .report = reports_rooms},
    {"notice", "TEXT", "show everyone in every game a message from the operator", FOR_SERVER,
     .run = run_notice},
    {"unban", "ADDRESS|NAME", "lift a ban", FOR_SERVER, .run = admin_unban},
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
        status = command->run ? command->run(call) : call_in_room(call, command->plain);
        if (status != EXIT_DONE && !call->must_wait) {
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
