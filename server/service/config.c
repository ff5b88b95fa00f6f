#include "service/config.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/ini_file.h"
#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"
#include "os/xdg.h"
#include "protocol/message.h"
#include "udp/resolve.h"

enum { PASSWORD_FILE_MAX_BYTES = 4096, KEY_SIZE = 32 };

/* The options, all aimed at one Config. */
typedef struct Table {
    Option hosting[CONFIG_OPTION_COUNT], world[WORLD_OPTION_COUNT];
    Command command;
} Table;

typedef struct Reader {
    Config *config;
    const Table *table;
    int lines[2][CONFIG_OPTION_COUNT]; /* on which each option was given, by group */
} Reader;

static const char usage[] =
    "Usage: muster-server [OPTIONS]              host a game\n"
    "       muster-server simulate [OPTIONS]     run a round with no network\n"
    "       muster-server scenario [NAME|FILE]   list, check or print scenarios\n"
    "       muster-server status HOST[:PORT]     ask a running server\n"
    "       muster-server admin COMMAND...       steer a running server\n"
    "       muster-server export RECORDING       write a recording out as a trace\n\n"
    "Each command has its own --help. The password can also be put in MUSTER_PASSWORD.";

static const char examples[] =
    "  muster-server\n"
    "  muster-server --scenario station --bots 4 --name 'Hill farm'\n"
    "  muster-server --config farm.ini --admin-socket farm.sock --record 'farm-{time}.mrec'";

static void aim_table(Table *table, Config *config)
{
    HostSettings *host = &config->host;
    const Option rows[CONFIG_OPTION_COUNT] = {
        {"--config", "FILE", "read settings from a file, and again on SIGHUP",
         .text = &config->file},
        {"--port", "N", "the UDP port; 0 picks a free one (24700)", .int_value = &config->port,
         .high = UINT16_MAX},
        {"--bind", "ADDRESS", "listen on this address only (0.0.0.0, all)", .text = &config->bind},
        {"--name", "TEXT", "the server's name, shown to players (Muster)", .text = &host->name},
        {"--motd", "TEXT", "a message of the day, for each who joins", .text = &host->motd},
        {"--rotation", "LIST", "scenarios to play in turn, between commas",
         .text = &config->rotation},
        {"--password", "TEXT", "let in only those who know it", .text = &host->password},
        {"--password-file", "FILE", "take the password from its first line",
         .text = &config->password_file},
        {"--max-players", "N", "up to 128 (16)", .int_value = &host->max_players, .low = 1,
         .high = HOST_MAX_PLAYERS},
        {"--max-per-address", "N", "players from one address, except loopback (8)",
         .int_value = &host->max_per_address, .low = 1, .high = HOST_MAX_PLAYERS},
        {"--rate", "KBIT", "the most sent to each client a second (256)",
         .int_value = &host->rate_kbit, .low = HOST_MIN_RATE, .high = HOST_MAX_RATE},
        {"--bans", "FILE", "the ban list; '' for none (~/.local/state/muster/bans.txt)",
         .text = &config->bans},
        {"--admin-socket", "PATH", "take admin commands here", .text = &config->admin_socket},
        {"--record", "FILE", "record to a new file; {time} in its name is filled in",
         .text = &config->record},
        {"--trace", "FILE", "write every tick as CSV; - is standard output",
         .text = &config->trace},
        {"--duration", "SECONDS", "stop after this long", .float_value = &config->duration,
         .high = 1e9},
    };
    memcpy(table->hosting, rows, sizeof rows);
    table->command = (Command){
        .program = "muster-server",
        .usage = usage,
        .examples = examples,
        .groups = {{"Hosting", table->hosting, CONFIG_OPTION_COUNT},
                   world_options_group(&config->world, table->world)},
    };
}

static Config defaults(void)
{
    return (Config){
        .world = world_options_default(),
        .host = host_default_settings(),
        .bind = "0.0.0.0",
        .port = DEFAULT_PORT,
        .duration = INFINITY,
    };
}

static bool read_flags(Config *config, int argc, char **argv, ExitStatus *status)
{
    Table table;
    aim_table(&table, config);
    return options_parse(&table.command, argc, argv, status);
}

bool config_check_flags(int argc, char **argv, ExitStatus *status)
{
    Config config = defaults();
    return read_flags(&config, argc, argv, status);
}

void config_destroy(Config *config)
{
    if (config) {
        for (int i = 0; i < config->text_count; i++) {
            free(config->texts[i]);
        }
        free(config->texts);
        free(config->first_scenario);
        free(config);
    }
}

/* A copy of the first `length` bytes of `start`, and then `end`, that lasts as the config does. */
static char *keep_joined(Config *config, const char *start, int length, const char *end)
{
    const size_t size = (size_t)length + strlen(end) + 1;
    char *text = NEW(char, size);
    snprintf(text, size, "%.*s%s", length, start, end);
    RESERVE(config->texts, config->text_capacity, config->text_count + 1);
    return config->texts[config->text_count++] = text;
}

static char *keep(Config *config, const char *text)
{
    return keep_joined(config, "", 0, text);
}

/* A path in the file is from the file's own folder. */
static const char *beside_file(Config *config, const char *path)
{
    const char *slash = strrchr(config->file, '/');
    const bool is_relative = slash && *path && *path != '/' && strcmp(path, "-") != 0;
    return keep_joined(config, config->file, is_relative ? (int)(slash - config->file) + 1 : 0,
                       path);
}

static const char *scenario_beside_file(Config *config, const char *name)
{
    const char *path = beside_file(config, name);
    const bool is_path = strpbrk(name, "./") || access(path, F_OK) == 0;
    return is_path && !scenario_is_built_in(name) ? path : keep(config, name);
}

static bool check_scenario(Config *config, const char *name, Error *error)
{
    WorldOptions options = config->world;
    options.scenario = name;
    Scenario scenario;
    if (!scenario_load(&scenario, &options, error)) {
        return false;
    }
    if (name == config->playlist[0] && !config->first_scenario) {
        size_t size = 0;
        FILE *out = open_memstream(&config->first_scenario, &size);
        scenario_print(&scenario, out);
        fclose(out);
    }
    scenario_free(&scenario);
    return true;
}

static void replace_all(char *text, const char *these, char with)
{
    while ((text = strpbrk(text, these))) {
        *text++ = with;
    }
}

/* "Max Players" and "max_players" both mean --max-players. */
static const Option *find_key(Reader *reader, const char *key, int **line, Error *error)
{
    char name[KEY_SIZE];
    snprintf(name, sizeof name, "%s", key + strspn(key, "-"));
    replace_all(name, "_ ", '-');
    Suggestion suggestion = {.typed = name};
    for (int g = 0; g < COUNT_OF(reader->lines); g++) {
        const OptionGroup *group = &reader->table->command.groups[g];
        for (int i = 0; i < group->count; i++) {
            const Option *option = &group->options[i];
            if (option->text == &reader->config->file) {
                continue;
            }
            if (text_equal(option->name + 2, name)) {
                *line = &reader->lines[g][i];
                return option;
            }
            text_suggest(&suggestion, option->name + 2);
        }
    }
    snprintf(name, sizeof name, "%s", suggestion.best);
    replace_all(name, "-", '_');
    /* "password two=words" has a part of the secret in its key. */
    const int shown =
        strncasecmp(key, "password ", strlen("password ")) ? 60 : (int)strlen("password");
    error_format(error, "unknown key '%.*s'; the nearest is '%s'", shown, key, name);
    return NULL;
}

static bool check_bind(const char *text, Error *error)
{
    if (strchr(text, ':')) {
        return FAIL(error, "'%.60s' is not one IPv4 address; the port has an option of its own",
                    text);
    }
    return resolve_address(text, 1, &(Address){0}, error) == EXIT_DONE;
}

static bool check_text(const Config *config, const Option *option, Error *error)
{
    const char *text = option->text ? *option->text : NULL;
    if (!text) {
        return true;
    }
    if (option->text == &config->host.name || option->text == &config->host.motd) {
        return text_check(text, option->text == &config->host.name ? PLAYER_NAME_SIZE : CHAT_SIZE,
                          error);
    }
    if (option->text == &config->record && !strcmp(text, "-")) {
        return FAIL(error, "a recording cannot go to standard output; name a file");
    }
    return option->text != &config->bind || check_bind(text, error);
}

static bool read_line(void *context, const IniLine *line, Error *error)
{
    Reader *reader = context;
    Config *config = reader->config;
    if (!line->key) {
        return text_equal(line->section, "server") ||
               FAIL(error, "unknown section [%.60s]; settings go under [server]", line->section);
    }
    int *first_line = NULL;
    const Option *option = find_key(reader, line->key, &first_line, error);
    if (!option) {
        return false;
    }
    if (*first_line && !option->list) {
        return FAIL(error, "the key '%s' is repeated from line %d", line->key, *first_line);
    }
    *first_line = line->number;

    const bool is_path = !strcmp(option->value, "FILE") || !strcmp(option->value, "PATH");
    const char *value = is_path ? beside_file(config, line->value)
                        : option->text == &config->world.scenario
                            ? scenario_beside_file(config, line->value)
                            : keep(config, line->value);
    return (options_store(option, value, error) && check_text(config, option, error)) ||
           FAIL_AT(error, "%s", line->key);
}

static bool read_file(Config *config, const Table *table, Error *error)
{
    size_t size = 0;
    char *bytes = file_read(config->file, INI_FILE_MAX_BYTES, &size, error);
    Reader reader = {config, table, {{0}}};
    bool ok = bytes &&
              ini_file_parse_under("server", config->file, bytes, size, read_line, &reader, error);
    free(bytes);
    return ok;
}

static bool read_password_file(Config *config, Error *error)
{
    const char *path = config->password_file;
    size_t size = 0;
    char *bytes = file_read(path, PASSWORD_FILE_MAX_BYTES, &size, error);
    char *text = bytes ? encoding_decode(bytes, size, error) : NULL;
    if (text) {
        config->host.password = text_trim(keep_joined(config, text, (int)strcspn(text, "\n"), ""));
    } else if (bytes) {
        error_prepend(error, "%s", path);
    }
    const bool ok =
        text && (*config->host.password || FAIL(error, "%s:1: there is no password", path));
    free(text);
    free(bytes);
    return ok;
}

static bool is_set(const char *text)
{
    return text && *text;
}

/* Of a password and a password file, the one from the stronger source counts. */
static bool settle_password(Config *config, const Config *flags, Error *error)
{
    const char *from_environment = getenv("MUSTER_PASSWORD");
    if (flags->host.password || flags->password_file) {
        config->host.password = flags->host.password;
        config->password_file = flags->password_file;
    } else if (is_set(from_environment)) {
        config->host.password = from_environment;
        config->password_file = NULL;
    }
    if (!is_set(config->password_file)) {
        return true;
    }
    return is_set(config->host.password)
               ? FAIL(error, "give a password or a password file, not both")
               : read_password_file(config, error);
}

static bool read_rotation(Config *config, bool is_from_file, Error *error)
{
    char *rest = keep(config, config->rotation ? config->rotation : "");
    for (char *name; (name = strsep(&rest, ","));) {
        name = ini_file_unquote(name);
        if (!*name) {
            continue;
        }
        if (config->playlist_count - config->playlist_loop == CONFIG_MAX_ROTATION) {
            return FAIL(error, "there are over %d scenarios", CONFIG_MAX_ROTATION);
        }
        const char *path = is_from_file ? scenario_beside_file(config, name) : name;
        config->playlist[config->playlist_count++] = path;
        if (!check_scenario(config, path, error)) {
            return false;
        }
    }
    return true;
}

static bool is_pipe(const char *path)
{
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

/* Either of --scenario and --rotation sets aside both of the file's. */
static bool settle_playlist(Config *config, const Config *flags, Error *error)
{
    const bool is_from_file = !flags->world.scenario && !flags->rotation;
    if (!is_from_file) {
        config->world.scenario = flags->world.scenario;
        config->rotation = flags->rotation;
    }
    if (config->world.scenario) {
        config->playlist[config->playlist_count++] = config->world.scenario;
        config->playlist_loop = 1;
    }
    if (!read_rotation(config, is_from_file, error)) {
        return FAIL_AT(error, "%s%s", is_from_file ? config->file : "--",
                       is_from_file ? ": rotation" : "rotation");
    }
    if (config->playlist_loop == config->playlist_count) {
        config->playlist_count = 1;
        config->playlist_loop = 0;
    }
    /* A pipe can be read only once, so it is left for the game to check. */
    if (is_pipe(config->playlist[0]) || check_scenario(config, config->playlist[0], error)) {
        return true;
    }
    if (config->file && is_from_file && flags->world.sets.count == 0) {
        error_prepend(error, "%s", config->file);
    }
    return false;
}

static void settle_paths(Config *config)
{
    if (!config->bans) {
        config->bans = keep(config, xdg_path(XDG_STATE, "bans.txt").text);
    }
    const char **paths[] = {&config->bans, &config->admin_socket, &config->record, &config->trace};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        *paths[i] = is_set(*paths[i]) ? *paths[i] : NULL;
    }
}

static bool fill(Config *config, int argc, char **argv, Error *error)
{
    ExitStatus status;
    Config flags = defaults();
    read_flags(&flags, argc, argv, &status);
    Table table;
    aim_table(&table, config);
    config->file = flags.file;
    if (config->file && !read_file(config, &table, error)) {
        return false;
    }
    if (config->world.sets.count + flags.world.sets.count > OPTION_LIST_MAX) {
        return FAIL(error, "--set: given more than %d times, with the file's", OPTION_LIST_MAX);
    }
    read_flags(config, argc, argv, &status);
    for (const Option *option = table.hosting; option < table.hosting + CONFIG_OPTION_COUNT;
         option++) {
        if (!check_text(config, option, error)) {
            return FAIL_AT(error, "%s", option->name);
        }
    }
    settle_paths(config);
    return settle_password(config, &flags, error) && settle_playlist(config, &flags, error);
}

Config *config_load(int argc, char **argv, Error *error)
{
    Config *config = NEW(Config, 1);
    *config = defaults();
    if (!fill(config, argc, argv, error)) {
        config_destroy(config);
        return NULL;
    }
    return config;
}
