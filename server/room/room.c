#include "room/room.h"

#include "base/log.h"
#include "base/memory.h"
#include "scenario/farm_link.h"
#include "scenario/tuning.h"

/* Where players have an owner to choose what comes next, the results stay up longer. */
enum { RESULT_TICKS = 8 * TICK_RATE, OPENED_ROOM_RESULT_TICKS = 60 * TICK_RATE };

static bool has_code(const Room *room)
{
    return *host_room_state(room->host)->code.text;
}

static void open_round(Room *room)
{
    room->game->round.play_state = room->waits_for_start ? PLAY_WAITING : PLAY_ON;
}

static bool obey(void *context, int player, const RoomCommand *command, Seconds now, Error *reply)
{
    Room *room = context;
    if (command->kind == ROOM_COMMAND_DRIVE && has_code(room)) {
        error_format(reply, command->number ? "driving" : "watching");
        return host_change_seat(room->host, player, command->number != 0, now, reply);
    }
    if (command->kind == ROOM_COMMAND_TIMES) {
        error_format(reply, "looking");
        return room->results.ask
                   ? room->results.ask(room->results.context, room, player, command, reply)
                   : FAIL(reply, "this server keeps no results");
    }
    if (player != host_room_state(room->host)->owner) {
        return FAIL(reply, "only the room's owner can do that");
    }
    if (command->kind == ROOM_COMMAND_KICK && command->number == player) {
        return FAIL(reply, "you cannot kick yourself");
    }
    /* A restart places every sheep, so a room that is behind with its ticks does no more of them.
     */
    if (command->kind == ROOM_COMMAND_RESTART && has_code(room)) {
        if (room->game->tick < room->next_restart) {
            error_format(reply, "restarted already");
            return true;
        }
        room->next_restart = room->game->tick + 1;
    }
    return room_command(room, command, now, reply);
}

Room *room_create(Game *game, Transport *transport, const HostSettings *settings,
                  const RoomHooks *hooks)
{
    Room *room = NEW(Room, 1);
    *room = (Room){.game = game,
                   .host = host_create(game, transport, settings, (CommandHandler){obey, room}),
                   .hooks = hooks ? *hooks : (RoomHooks){0},
                   .waits_for_start = settings->waits_for_start};
    open_round(room);
    return room;
}

void room_destroy(Room *room)
{
    if (room) {
        host_destroy(room->host);
        game_destroy(room->game);
        free(room->farm);
        free(room);
    }
}

void room_configure(Room *room, const HostSettings *settings, Seconds now)
{
    room->waits_for_start = settings->waits_for_start;
    host_configure(room->host, settings, now);
}

/* Asks the hook for the wanted load, until it is free to take it. */
static void start_wanted_load(Room *room)
{
    Rotation *rotation = &room->rotation;
    const int entry = room->wanted_load == ROOM_LOAD_NEXT ? rotation->next : ROOM_SAME_SCENARIO;
    if (room->wanted_load == ROOM_LOAD_NONE || room->is_loading ||
        !room->hooks.load_entry(room->hooks.context, entry)) {
        return;
    }
    room->is_loading = true;
    room->wanted_load = room->next_round_load = ROOM_LOAD_NONE;
    if (entry != ROOM_SAME_SCENARIO) {
        rotation->next = entry + 1 < rotation->count ? entry + 1 : rotation->loop;
    }
}

static void start_round(Room *room, RoomLoad load)
{
    room->wanted_load = load > room->wanted_load ? load : room->wanted_load;
    if (room->wanted_load == ROOM_LOAD_NONE) {
        game_next_round(room->game);
        open_round(room);
    }
    start_wanted_load(room);
}

void room_restart(Room *room)
{
    start_round(room, room->next_round_load);
}

void room_load_for_next_round(Room *room, RoomLoad load)
{
    room->next_round_load = load > room->next_round_load ? load : room->next_round_load;
    if (host_player_count(room->host) == 0) {
        room_restart(room);
    }
}

void room_finish_load(Room *room, Game *game)
{
    const bool was_round_due = room->is_loading;
    room->is_loading = false;
    if (game) {
        game_continue_from(game, room->game);
        host_set_game(room->host, game);
        game_destroy(room->game);
        room->game = game;
        room->wanted_load = room->next_round_load = ROOM_LOAD_NONE;
        open_round(room);
    } else if (was_round_due) {
        start_round(room, ROOM_LOAD_NONE);
    }
}

void room_receive(Room *room, Seconds now)
{
    host_receive(room->host, now);
    start_wanted_load(room);
}

static void end_round(Room *room)
{
    Game *game = room->game;
    const char *winner = winner_names[game->round.winner];
    game->round.next = game->tick + (has_code(room) ? OPENED_ROOM_RESULT_TICKS : RESULT_TICKS);
    log_info("round %d ended after %.1f s with %d of %d sheep home%s%s", game->round.number + 1,
             (double)(game->tick - game->round.start) / TICK_RATE, game_sheep_home(game),
             game->flock->def.capacity, winner ? "; winner: " : "", winner ? winner : "");
    if (room->results.save_round) {
        room->results.save_round(room->results.context, room);
    }
}

Tick room_endless_round_ticks(const Scenario *scenario)
{
    const double limit =
        scenario->time_limit > 0 ? scenario->time_limit : SCENARIO_DEFAULT_TIME_LIMIT;
    return llround(limit * TICK_RATE);
}

static bool is_round_over(const Room *room)
{
    const Game *game = room->game;
    if (game->round.outcome != OUTCOME_RUNNING) {
        return game->tick >= game->round.next;
    }
    return room->rotation.count > 1 &&
           game->tick - game->round.start >= room_endless_round_ticks(&game->scenario) &&
           game_why_endless(game);
}

void room_step(Room *room)
{
    Game *game = room->game;
    const bool was_running = game->round.outcome == OUTCOME_RUNNING;
    host_apply_inputs(room->host);
    game_step(game);
    for (Error warning; game_take_warning(game, &warning);) {
        log_warning("%s", warning.text);
    }
    if (was_running && game->round.outcome != OUTCOME_RUNNING) {
        end_round(room);
    } else if (game->round.play_state == PLAY_PAUSED) {
        game->round.next += !was_running;
    } else if (!room->is_loading && is_round_over(room)) {
        start_round(room, room->rotation.count > 1 ? ROOM_LOAD_NEXT : room->next_round_load);
    }
}

void room_tick(Room *room, Seconds now)
{
    room_step(room);
    host_send(room->host, now);
}

static bool describe_round(const Game *game, Error *reply)
{
    error_format(reply, "round %d: %s", game->round.number + 1, game->scenario.name);
    return true;
}

bool room_play(Room *room, const char *name, Error *reply)
{
    if (!room->hooks.load_listed) {
        return FAIL(reply, "this game cannot change its scenario");
    }
    if (!room->hooks.load_listed(room->hooks.context, name, reply)) {
        return false;
    }
    error_format(reply, "loading %s", farm_link_is(name) ? "the farm" : name);
    return true;
}

static bool take_farm_part(Room *room, const RoomCommand *command, Error *reply)
{
    const size_t offset = (size_t)command->number;
    const size_t end = offset + strlen(command->text);
    if (end > FARM_LINK_MAX_LENGTH) {
        return FAIL(reply, "the farm's link is over the limit of %d characters",
                    FARM_LINK_MAX_LENGTH);
    }
    room->farm = room->farm ? room->farm : NEW(char, FARM_LINK_MAX_LENGTH + 1);
    if (offset != 0 && offset != strlen(room->farm)) {
        return FAIL(reply, "a part of the farm did not arrive; try again");
    }
    memcpy(room->farm + offset, command->text, end - offset + 1);
    if (end - offset == sizeof command->text - 1) {
        error_format(reply, "received %zu characters", end);
        return true;
    }
    const bool ok = farm_link_is(room->farm) ? room_play(room, room->farm, reply)
                                             : FAIL(reply, "that is not a farm's link");
    free(room->farm);
    room->farm = NULL;
    return ok;
}

static bool set_bots(Game *game, int count, int limit, Error *reply)
{
    if (count > limit) {
        return FAIL(reply, "there can be at most %d bots", limit);
    }
    game_set_bot_count(game, count);
    if (game_bot_count(game) < count) {
        error_format(reply, "bots: %d, as there is no room for %d", game_bot_count(game), count);
    } else {
        error_format(reply, "bots: %d", count);
    }
    return true;
}

/* The name guards against an id that has passed to someone else since the roster was seen. */
static bool kick(Host *host, int id, const char *name, Seconds now, Error *reply)
{
    const char *present = host_player_name(host, id);
    if (!present || strcmp(present, name) != 0) {
        return FAIL(reply, "%s has already left", log_quote(name).text);
    }
    error_format(reply, "kicked %s", log_quote(name).text);
    host_kick(host, id, now);
    return true;
}

static bool set_switch(const Room *room, bool *is_on, int wanted, const char *off, const char *on,
                       Error *reply)
{
    if (!has_code(room)) {
        return FAIL(reply, "that is only for a room that a player has opened");
    }
    *is_on = wanted != 0;
    error_format(reply, "%s", *is_on ? on : off);
    return true;
}

bool room_command(Room *room, const RoomCommand *command, Seconds now, Error *reply)
{
    RoomState *state = host_room_state(room->host);
    switch (command->kind) {
    case ROOM_COMMAND_START:
        room->game->round.play_state = PLAY_ON;
        return describe_round(room->game, reply);
    case ROOM_COMMAND_PAUSE:
        room->game->round.play_state = PLAY_PAUSED;
        error_format(reply, "paused");
        return true;
    case ROOM_COMMAND_RESTART:
        room_restart(room);
        return describe_round(room->game, reply);
    case ROOM_COMMAND_PLAY:
        return room_play(room, command->text, reply);
    case ROOM_COMMAND_FARM:
        return take_farm_part(room, command, reply);
    case ROOM_COMMAND_BOTS:
        return set_bots(room->game, command->number, state->max_bots, reply);
    case ROOM_COMMAND_KICK:
        return kick(room->host, command->number, command->text, now, reply);
    case ROOM_COMMAND_SET_RULE:
        return tuning_set_rule(&room->game->flock->def.rules, command->text, reply);
    case ROOM_COMMAND_SAVE:
        return room->hooks.save
                   ? room->hooks.save(&room->game->scenario, &room->game->flock->def.rules, reply)
                   : FAIL(reply, "this server does not save scenarios");
    case ROOM_COMMAND_LOCK:
        return set_switch(room, &state->is_locked, command->number, "unlocked", "locked", reply);
    case ROOM_COMMAND_PUBLIC:
        return set_switch(room, &state->is_public, command->number, "private", "public", reply);
    case ROOM_COMMAND_DRIVE:
    case ROOM_COMMAND_TIMES:
        return FAIL(reply, "only a player in a room can do that");
    case ROOM_COMMAND_UNKNOWN:
    case ROOM_COMMAND_COUNT:
        break;
    }
    return FAIL(reply, "this server is too old for that command");
}
