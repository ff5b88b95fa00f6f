/* Reads the settings from the flags, the environment and the file, and checks them. */
#include <unistd.h>

#include "base/ini_schema.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/xdg.h"
#include "scenario/farm_link.h"
#include "service/config.h"

enum { PASSWORD_FILE_MAX_BYTES = 4096 };

void config_destroy(Config *config)
{
    if (config) {
        for (int i = 0; i < config->text_count; i++) {
            free(config->texts[i]);
        }
        free(config->texts);
        certificate_release(config->certificate);
        free(config);
    }
}

static bool is_set(const char *text)
{
    return text && *text;
}

/* Joins `length` bytes of `start` to `end`. The config owns the result. */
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

/* Paths in the file are relative to its folder. */
static const char *resolve_path(Config *config, const char *path)
{
    const char *slash = strrchr(config->file, '/');
    const bool is_relative = slash && *path && *path != '/' && strcmp(path, "-") != 0;
    return keep_joined(config, config->file, is_relative ? (int)(slash - config->file) + 1 : 0,
                       path);
}

static const char *resolve_scenario(Config *config, const char *name)
{
    const char *path = resolve_path(config, name);
    const bool is_path = strpbrk(name, "./") || access(path, F_OK) == 0;
    return is_path && !scenario_is_built_in(name) && !farm_link_is(name) ? path
                                                                         : keep(config, name);
}

static bool check_scenario(Config *config, int index, Error *error)
{
    WorldOptions options = config->world;
    options.scenario = config->playlist[index];
    Scenario scenario;
    if (!scenario_load(&scenario, &options, clock_today(), error)) {
        return false;
    }
    const bool is_file = options.scenario && !scenario_is_built_in(options.scenario);
    config->editions[index] = is_file ? 1 + (int64_t)scenario.checksum : 1;
    bool ok = true;
    for (int i = 0; ok && i < scenario.object_count; i++) {
        ok = !*scenario.objects[i].file || !file_is_same(config->trace, scenario.objects[i].file) ||
             FAIL(error, "the trace %s would overwrite the file of a flock", config->trace);
    }
    scenario_free(&scenario);
    return ok;
}

/* A name is looked up only when the port is bound: a reload must not wait for one. */
static bool check_bind(const char *text, Error *error)
{
    Invite invite;
    return invite_parse(text, 0, &invite, error) &&
           ((invite.port == 0 && !strchr(text, '/') && !fingerprint_is_set(&invite.key)) ||
            FAIL(error, "'%.60s' is not one address; the port has an option of its own", text));
}

/* An empty text turns the metrics off, so that a flag can override the file. */
static bool parse_metrics(const char *text, Invite *at, Error *error)
{
    *at = (Invite){0};
    if (!is_set(text)) {
        return true;
    }
    const char *colon = strrchr(text, ':');
    int64_t port = 0;
    if (colon == text || !number_parse_int(colon ? colon + 1 : text, 0, UINT16_MAX, &port, error)) {
        return FAIL(error, "'%.60s' is not PORT or ADDRESS:PORT, with a port from 0 to 65535",
                    text);
    }
    char host[INVITE_TEXT_SIZE] = "127.0.0.1";
    if (colon) {
        snprintf(host, sizeof host, "%.*s", (int)(colon - text), text);
    }
    return check_bind(host, error)
               ? invite_parse(host, (uint16_t)port, at, error)
               : FAIL(error, "'%.60s' is not an IP address or a host name", host);
}

/* An empty text takes back those before it. */
static bool parse_proxies(const OptionList *lists, Proxies *proxies, Error *error)
{
    proxies->count = 0;
    for (int i = 0; i < lists->count; i++) {
        proxies->count = *lists->items[i] ? proxies->count : 0;
        if (!proxies_add(proxies, lists->items[i], error)) {
            return false;
        }
    }
    return true;
}

static bool check_text(Config *config, const Option *option, Error *error)
{
    if (option->list == &config->trusted_proxy) {
        return parse_proxies(option->list, &config->proxies, error);
    }
    const char *text = option->text ? *option->text : NULL;
    if (!text) {
        return true;
    }
    if (option->text == &config->host.name || option->text == &config->host.motd) {
        return text_check(text, option->text == &config->host.name ? PLAYER_NAME_SIZE : CHAT_SIZE,
                          error);
    }
    if (option->text == &config->metrics) {
        return parse_metrics(text, &config->metrics_at, error);
    }
    if ((option->text == &config->record || option->text == &config->results) &&
        !strcmp(text, "-")) {
        return FAIL(error, "%s cannot go to standard output; name a file",
                    option->text == &config->record ? "a recording" : "results");
    }
    return option->text != &config->bind || check_bind(text, error);
}

static bool takes_path(const Option *option)
{
    return option->text && (!strcmp(option->value, "FILE") || !strcmp(option->value, "PATH"));
}

static bool set_from_file(void *context, const Option *option, const char *value, Error *error)
{
    if (option->flag) {
        return ini_schema_parse_value(&(IniKey){.type = INI_BOOL}, option->flag, value, error);
    }
    Config *config = context;
    const bool is_path = takes_path(option);
    const bool is_scenario = option->text == &config->world.scenario;
    if ((is_path || is_scenario) && !options_expand_home(&value, error)) {
        return false;
    }
    value = is_path       ? resolve_path(config, value)
            : is_scenario ? resolve_scenario(config, value)
                          : keep(config, value);
    return options_store(option, value, error) && check_text(config, option, error);
}

static bool read_password_file(Config *config, Error *error)
{
    const char *path = config->password_file;
    size_t size = 0;
    char *bytes = file_read(path, PASSWORD_FILE_MAX_BYTES, &size, error);
    char *text = bytes ? text_encoding_decode(bytes, size, error) : NULL;
    if (text) {
        config->host.password = text_trim(keep_joined(config, text, (int)strcspn(text, "\n"), ""));
    } else if (bytes) {
        error_prepend(error, "%s", path);
    }
    const bool is_read = text != NULL;
    free(text);
    free(bytes);
    return is_read && (*config->host.password || FAIL(error, "%s:1: there is no password", path));
}

/* The source with the highest precedence decides both the password and the password file. */
static bool choose_password(Config *config, const Config *flags, Error *error)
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

static bool read_owner_token(Config *config, Error *error)
{
    const char *token = getenv(OWNER_TOKEN_VARIABLE);
    if (is_set(token) && strlen(token) != TOKEN_SIZE) {
        return FAIL(error, OWNER_TOKEN_VARIABLE " must be %d bytes long", TOKEN_SIZE);
    }
    memcpy(config->host.owner_token, token ? token : "", is_set(token) ? TOKEN_SIZE : 0);
    return true;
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
        const char *path = name;
        if (!options_expand_home(&path, error)) {
            return false;
        }
        const int index = config->playlist_count++;
        config->playlist[index] = is_from_file ? resolve_scenario(config, path) : path;
        if (!check_scenario(config, index, error)) {
            return false;
        }
    }
    return true;
}

/* With --scenario or --rotation, the file's `scenario` and `rotation` are both ignored. */
static bool choose_playlist(Config *config, const Config *flags, Error *error)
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
    if (config->editions[0] != 0 || file_is_pipe(config->playlist[0]) ||
        check_scenario(config, 0, error)) {
        return true;
    }
    if (config->file && is_from_file && flags->world.sets.count == 0) {
        error_prepend(error, "%s", config->file);
    }
    return false;
}

static void choose_paths(Config *config, const ConfigTable *table)
{
    config->is_default_key = !config->key;
    config->key = config->key ? config->key : keep(config, xdg_path(XDG_STATE, "server.key").text);
    config->bans = config->bans ? config->bans : keep(config, xdg_path(XDG_STATE, "bans.txt").text);
    for (const Option *row = table->rows; row < table->rows + table->count; row++) {
        if (takes_path(row) && !is_set(*row->text)) {
            *row->text = NULL;
        }
    }
}

typedef struct NamedPath {
    const char *role, *path;
} NamedPath;

/* `password_file` is the settings file's, which a flag or the environment may have overridden. */
static bool check_outputs(const Config *config, const char *password_file, Error *error)
{
    enum { OUTPUTS = 5, FIXED = 11 };
    NamedPath paths[FIXED + COUNT_OF(config->playlist)] = {
        {"trace", config->trace && strcmp(config->trace, "-") != 0 ? config->trace : NULL},
        {"recording", config->record},
        {"results file", config->results},
        {"admin socket", config->admin_socket},
        {"ban list", config->bans},
        {"key", config->key},
        {"certificate", config->tls_cert},
        {"certificate's key", config->tls_key},
        {"settings file", config->file},
        {"password file", config->password_file},
        {"password file", password_file},
    };
    for (int i = 0; i < config->playlist_count; i++) {
        const char *name = config->playlist[i];
        paths[FIXED + i] =
            (NamedPath){"scenario", name && !scenario_is_built_in(name) ? name : NULL};
    }
    for (const NamedPath *output = paths; output < paths + OUTPUTS; output++) {
        for (const NamedPath *other = output + 1; other < paths + COUNT_OF(paths); other++) {
            if (file_is_same(output->path, other->path)) {
                return FAIL(error, "the %s %s would overwrite the %s %s", output->role,
                            output->path, other->role, other->path);
            }
        }
    }
    return true;
}

static bool read_web_settings(Config *config, Error *error)
{
    if (!config->tls_cert != !config->tls_key) {
        return FAIL(error, "give both --tls-cert and --tls-key, or neither");
    }
    if (!config->web && (config->tls_cert || config->proxies.count > 0)) {
        return FAIL(error, "%s needs --web", config->tls_cert ? "--tls-cert" : "--trusted-proxy");
    }
    return !config->tls_cert ||
           (config->certificate = certificate_load(config->tls_cert, config->tls_key, error));
}

static bool read_sources(Config *config, int argc, char **argv, Error *error)
{
    Config flags = config_defaults();
    ConfigTable table;
    config_bind(&table, &flags);
    options_read(&table.command, argc, argv, error);
    config_bind(&table, config);
    config->file = flags.file;
    const OptionGroup keys = {.options = table.rows + 1,
                              .count = table.count - 1}; /* not --config */
    if (config->file && !config_file_read(config->file, keys, set_from_file, config, error)) {
        return false;
    }
    if (config->world.sets.count + flags.world.sets.count > OPTION_LIST_MAX) {
        return FAIL(error, "--set: given more than %d times, with the file's", OPTION_LIST_MAX);
    }
    if (flags.trusted_proxy.count > 0) {
        config->trusted_proxy.count = 0;
    }
    const char *password_file = config->password_file;
    options_read(&table.command, argc, argv, error);
    for (const Option *option = table.rows; option < table.rows + table.count; option++) {
        if (!check_text(config, option, error)) {
            return FAIL_AT(error, "%s", option->name);
        }
    }
    choose_paths(config, &table);
    return choose_password(config, &flags, error) && read_owner_token(config, error) &&
           choose_playlist(config, &flags, error) && check_outputs(config, password_file, error) &&
           read_web_settings(config, error);
}

Config *config_load(int argc, char **argv, Error *error)
{
    Config *config = NEW(Config, 1);
    *config = config_defaults();
    if (!read_sources(config, argc, argv, error)) {
        config_destroy(config);
        return NULL;
    }
    return config;
}
