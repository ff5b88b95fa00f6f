/* A hosted game's settings. Flags win over the environment, and that over the --config file. One
 * table, in config_bind, gives the flags, the file's keys, the help, and how each reloads. To add a
 * setting, give it a field here, a row there, and a place in the table of docs/hosting.md. */
#pragma once

#include "http/certificate.h"
#include "http/proxies.h"
#include "net/invite.h"
#include "room_table/room_table.h"
#include "service/config_file.h"

enum { CONFIG_MAX_ROTATION = 64 };

/* Its strings are its own, or argv's. */
typedef struct Config {
    WorldOptions world;
    HostSettings host;
    RoomLimits rooms;
    const char *file;
    const char *bind;
    int port;
    const char *metrics;
    Invite metrics_at; /* `metrics`, parsed; with no host if there is none */
    double duration;
    int record_sheep; /* 0 for no limit */
    int64_t trace_every;
    const char *password_file, *rotation;
    const char *key, *bans, *admin_socket, *record, *results, *trace; /* paths; NULL for none */
    bool is_default_key;
    bool maps_port;

    bool web;
    const char *tls_cert, *tls_key; /* NULL for none */
    Certificate *certificate;       /* from those two files */
    OptionList trusted_proxy;
    Proxies proxies; /* `trusted_proxy`, parsed */

    const char *playlist[CONFIG_MAX_ROTATION + 1]; /* `world.scenario`, then the rotation */
    int playlist_count;
    int playlist_loop; /* the index that follows the last */
    /* Each changes when its file is edited, so that a reload sees that. 0 for a pipe. */
    int64_t editions[CONFIG_MAX_ROTATION + 1];

    char **texts;
    int text_count, text_capacity;
} Config;

/* Every setting, with its target in one Config. */
typedef struct ConfigTable {
    Option rows[OPTION_GROUP_MAX];
    int count;
    Command command;
} ConfigTable;

Config config_defaults(void);
void config_bind(ConfigTable *table, Config *config);

/* Checks the flags alone, as options_parse does. */
bool config_check_flags(int argc, char **argv, ExitStatus *status);

/* Reads and checks every source. Call config_check_flags first. It looks up no name, and does not
 * try whether the scenarios can start. Any thread may call it. NULL on failure. */
Config *config_load(int argc, char **argv, Error *error);

void config_destroy(Config *config);

/* What a reload leaves to do, once the settings that reload at once have been applied. */
typedef struct ConfigChanges {
    bool has_new_world;                    /* for the next round */
    ConfigKey postponed[OPTION_GROUP_MAX]; /* until the next start */
    int postponed_count;
} ConfigChanges;

ConfigChanges config_compare(const Config *old, const Config *new);
