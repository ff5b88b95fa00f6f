#include "service/config.h"

#include <assert.h>

#include "base/memory.h"
#include "host/seats.h"

static const char *const start_names[] = {"auto", "admin", NULL};
static const char *const encryption_names[] = {"optional", "required", NULL};

static const char usage[] =
    "Usage: muster-server [OPTIONS]              host a game\n"
    "       muster-server simulate [OPTIONS]     run a round with no network\n"
    "       muster-server scenario [NAME|FILE]   list, check or print scenarios\n"
    "       muster-server status HOST[:PORT]     query a running server\n"
    "       muster-server admin COMMAND...       control a running server\n"
    "       muster-server export RECORDING       write a recording out as a trace\n"
    "       muster-server results FILE           list the rounds that --results has kept\n\n"
    "Each command has its own --help. The password can also be put in MUSTER_PASSWORD.";

static const char examples[] =
    "  muster-server\n"
    "  muster-server --web --map-port\n"
    "  muster-server --scenario station --bots 4 --name 'Hill farm'\n"
    "  muster-server --config farm.ini --admin-socket farm.sock --record 'farm-{time}.mrec'";

void config_bind(ConfigTable *table, Config *config)
{
    HostSettings *host = &config->host;
    const Option rows[] = {
        {"--config", "FILE", "read settings from a file, and again on SIGHUP", RELOAD_NEXT_START,
         .text = &config->file},
        {"--port", "N", "the UDP port; 0 picks a free one (24700)", RELOAD_NEXT_START,
         .int_value = &config->port, .high = UINT16_MAX},
        {"--bind", "ADDRESS", "listen on this IPv4 or IPv6 address only (all of both)",
         RELOAD_NEXT_START, .text = &config->bind},
        {"--key", "FILE", "its identity, made at first use (~/.local/state/muster/server.key)",
         RELOAD_NEXT_START, .text = &config->key},
        {"--encryption", "optional|required", "optional also admits version 0.1 (optional)",
         RELOAD_AT_ONCE, .int_value = &host->encryption, .choices = encryption_names},
        {"--map-port", NULL, "ask the home router to forward the port", RELOAD_NEXT_START,
         .flag = &config->maps_port},
        {"--web", NULL, "also serve the game to browsers, on the same TCP port", RELOAD_NEXT_START,
         .flag = &config->web},
        {"--tls-cert", "FILE", "serve it by HTTPS, with this PEM chain; reread on SIGHUP",
         RELOAD_AT_ONCE, .text = &config->tls_cert},
        {"--tls-key", "FILE", "the certificate's private key", RELOAD_AT_ONCE,
         .text = &config->tls_key},
        {"--trusted-proxy", "ADDRESS",
         "believe X-Forwarded-For from this, a range or a list; repeatable", RELOAD_AT_ONCE,
         .list = &config->trusted_proxy},
        {"--name", "TEXT", "the server's name, shown to players (Muster)", RELOAD_AT_ONCE,
         .text = &host->name},
        {"--motd", "TEXT", "a message of the day, sent on joining", RELOAD_AT_ONCE,
         .text = &host->motd},
        {"--rotation", "LIST", "comma-separated scenarios to play in turn", RELOAD_NEXT_ROUND,
         .text = &config->rotation},
        {"--start", "auto|admin", "a round starts at once, or on the admin command (auto)",
         RELOAD_AT_ONCE, .int_value = &host->waits_for_start, .choices = start_names},
        {"--password", "TEXT", "require this password to join", RELOAD_AT_ONCE,
         .text = &host->password},
        {"--password-file", "FILE", "read the password from its first line", RELOAD_AT_ONCE,
         .text = &config->password_file},
        {"--max-players", "N", "up to 128 (16)", RELOAD_AT_ONCE, .int_value = &host->max_players,
         .low = 1, .high = HOST_MAX_PLAYERS},
        {"--max-per-address", "N", "players from one address, except loopback (8)", RELOAD_AT_ONCE,
         .int_value = &host->max_per_address, .low = 1, .high = HOST_MAX_PLAYERS},
        {"--max-rooms", "N", "rooms that players may open, up to 4096 (0)", RELOAD_NEXT_START,
         .int_value = &config->rooms.max_rooms, .high = ROOM_TABLE_MAX_ROOMS},
        {"--rooms-per-address", "N", "rooms opened from one address, except loopback (32)",
         RELOAD_AT_ONCE, .int_value = &config->rooms.rooms_per_address, .low = 1,
         .high = ROOM_TABLE_MAX_ROOMS},
        {"--room-players", "N", "drivers in one such room (8)", RELOAD_AT_ONCE,
         .int_value = &config->rooms.seats, .low = 1,
         .high = HOST_MAX_PLAYERS - SEATS_MAX_WATCHERS},
        {"--room-sheep", "N", "sheep in one such room (5000)", RELOAD_AT_ONCE,
         .int_value = &config->rooms.max_sheep, .low = 1, .high = MAP_MAX_SHEEP},
        {"--rate", "KBIT", "the limit per client, in kbit/s (256)", RELOAD_AT_ONCE,
         .int_value = &host->rate_kbit, .low = HOST_MIN_RATE, .high = HOST_MAX_RATE},
        {"--bans", "FILE", "the ban list; '' for none (~/.local/state/muster/bans.txt)",
         RELOAD_AT_ONCE, .text = &config->bans},
        {"--admin-socket", "PATH", "listen for admin commands here", RELOAD_NEXT_START,
         .text = &config->admin_socket},
        {"--metrics", "[ADDRESS:]PORT", "serve Prometheus metrics; a bare port is on loopback",
         RELOAD_NEXT_START, .text = &config->metrics},
        {"--results", "FILE", "keep every finished round in this SQLite file, for best times",
         RELOAD_NEXT_START, .text = &config->results},
        {"--record", "FILE", "record to a new file; {time} and {room} in its name are filled in",
         RELOAD_NEXT_START, .text = &config->record},
        {"--record-sheep", "N", "leave out rounds with more sheep than this", RELOAD_AT_ONCE,
         .int_value = &config->record_sheep, .low = 1, .high = MAP_MAX_SHEEP},
        {"--trace", "FILE", "write every tick as CSV; - is standard output", RELOAD_NEXT_START,
         .text = &config->trace},
        {"--trace-every", "N", "trace only the ticks that N divides (1)", RELOAD_NEXT_START,
         .int64_value = &config->trace_every, .low = 1},
        {"--duration", "SECONDS", "stop after this long", RELOAD_NEXT_START,
         .float_value = &config->duration, .high = 1e9},
    };
    static_assert(COUNT_OF(rows) + WORLD_OPTION_COUNT <= COUNT_OF(table->rows), "too many rows");
    memcpy(table->rows, rows, sizeof rows);
    table->count = COUNT_OF(rows) + WORLD_OPTION_COUNT;
    Option *world = table->rows + COUNT_OF(rows);
    table->command = (Command){
        .program = "muster-server",
        .usage = usage,
        .examples = examples,
        .groups = {{"Hosting", table->rows, COUNT_OF(rows)},
                   world_options_group(&config->world, world)},
    };
    for (int i = 0; i < table->count; i++) {
        assert(table->rows[i].reload && "a setting must say how it reloads");
    }
}

Config config_defaults(void)
{
    return (Config){
        .world = world_options_default(),
        .host = host_default_settings(),
        .rooms = room_limits_default(),
        .bind = "::",
        .port = DEFAULT_PORT,
        .duration = INFINITY,
        .trace_every = 1,
    };
}

bool config_check_flags(int argc, char **argv, ExitStatus *status)
{
    Config config = config_defaults();
    ConfigTable table;
    config_bind(&table, &config);
    return options_parse(&table.command, argc, argv, status);
}

ConfigChanges config_compare(const Config *old, const Config *new)
{
    ConfigTable before, after; /* only read */
    config_bind(&before, (Config *)old);
    config_bind(&after, (Config *)new);
    ConfigChanges changes = {0};
    for (int i = 0; i < after.count; i++) {
        const Option *row = &after.rows[i];
        /* A listener cannot change between HTTP and HTTPS. */
        const bool switches_https = row->text == &new->tls_cert && !old->tls_cert != !new->tls_cert;
        const Reload reload = switches_https ? RELOAD_NEXT_START : row->reload;
        if (!options_equal(&before.rows[i], row)) {
            changes.has_new_world |= reload == RELOAD_NEXT_ROUND;
            if (reload == RELOAD_NEXT_START) {
                changes.postponed[changes.postponed_count++] = config_file_key(row->name);
            }
        }
    }
    return changes;
}
