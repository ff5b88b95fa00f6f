/* The admin commands that remove players, and keep them out. */
#include "admin/call.h"
#include "base/log.h"
#include "base/number.h"
#include "base/text.h"

static const Seconds ban_lock_timeout = 2;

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

ExitStatus admin_kick(Call *call)
{
    PlayerStats player;
    if (!find_player(call, &player)) {
        return EXIT_FAILED;
    }
    RoomCommand command = {ROOM_COMMAND_KICK, player.id, ""};
    snprintf(command.text, sizeof command.text, "%s", player.name);
    return call_in_room(call, command);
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

ExitStatus admin_ban(Call *call)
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

ExitStatus admin_ban_player(Call *call)
{
    PlayerStats player;
    const bool ok = find_player(call, &player) &&
                    (identity_is_set(&player.identity) ||
                     FAIL(&call->error,
                          "%s has no identity, as in releases 0.1 and 0.2; use 'kick', or "
                          "'ban' for the whole address",
                          log_quote(player.name).text));
    return ok ? add_ban(call, (Ban){.identity = player.identity}, player.name) : EXIT_FAILED;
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

ExitStatus admin_unban(Call *call)
{
    Bans *bans = &call->service->bans;
    Ban ban = {0};
    if (!bans_parse(call->argument, &ban, &call->error) &&
        !find_ban_by_note(bans, call->argument, &ban, &call->error)) {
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
