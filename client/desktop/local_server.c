#include "desktop/local_server.h"

#include <ifaddrs.h>
#include <inttypes.h>
#include <limits.h>
#include <net/if.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/vec2.h"
#include "udp/sockaddr.h"

typedef struct Words {
    char *list[OPTION_LIST_MAX + 16];
    int count;
} Words;

PRINTF_LIKE(2) static void add(Words *words, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    words->count += vasprintf(&words->list[words->count], format, arguments) >= 0;
    words->list[words->count] = NULL;
    va_end(arguments);
}

static void add_world(Words *words, const WorldOptions *world)
{
    if (world->scenario) {
        add(words, "--scenario=%s", world->scenario);
    }
    for (int i = 0; i < world->sets.count; i++) {
        add(words, "--set=%s", world->sets.items[i]);
    }
    if (world->sheep > 0) {
        add(words, "--sheep=%d", world->sheep);
    }
    if (world->seed >= 0) {
        add(words, "--seed=%" PRId64, world->seed);
    }
    add(words, "--bots=%d", world->bots);
    add(words, "--threads=%d", world->threads);
    add(words, "--simd=%s", simd_names[world->simd]);
}

bool local_server_start(Subprocess *server, const LocalServerDef *def, Error *error)
{
    char path[PATH_MAX];
    subprocess_sibling_path(path, sizeof path, "muster-server");
    Words words = {0};
    add(&words, "%s", path);
    add(&words, "--port=%d", def->port);
    add(&words, "--name=%s", def->name);
    if (def->port == 0) {
        add(&words, "--bind=127.0.0.1");
        add(&words, "--bans="); /* no ban should keep anyone from playing alone */
    }
    add_world(&words, def->world);

    /* Anyone on the machine can read a command line. */
    setenv(PASSWORD_VARIABLE, def->password, true);
    const bool ok = subprocess_start(server, (const char *const *)words.list, error);
    for (int i = 0; i < words.count; i++) {
        free(words.list[i]);
    }
    return ok;
}

bool local_server_address(const Subprocess *server, Address *address)
{
    const char *line = strstr(server->out.text, "listening on ");
    const char *colon = line && strchr(line, '\n') ? strchr(line, ':') : NULL;
    if (colon) {
        *address = (Address){ADDRESS_LOOPBACK, (uint16_t)strtol(colon + 1, NULL, 10)};
    }
    return colon != NULL;
}

ExitStatus local_server_explain(const Subprocess *server, Error *error)
{
    const char *const openings[] = {"muster-server: ", "cannot run "};
    const char *line = server->err.text + max_int(server->err.size - 1, 0);
    while (line > server->err.text && line[-1] != '\n') {
        line--;
    }
    error_format(error, "the game's server stopped, with status %d", server->status);
    for (int i = 0; i < COUNT_OF(openings); i++) {
        if (!strncmp(line, openings[i], strlen(openings[i]))) {
            const char *words = i == 0 ? line + strlen(openings[i]) : line;
            error_format(error, "%.*s", (int)strcspn(words, "\n"), words);
        }
    }
    return server->status == EXIT_BAD_CALL ? EXIT_BAD_CALL : EXIT_FAILED;
}

Address local_server_public_address(uint16_t port)
{
    Address address = {ADDRESS_LOOPBACK, port};
    struct ifaddrs *all = NULL;
    if (getifaddrs(&all) != 0) {
        return address;
    }
    for (const struct ifaddrs *one = all; one && address_is_loopback(address);
         one = one->ifa_next) {
        if (one->ifa_addr && one->ifa_addr->sa_family == AF_INET &&
            (one->ifa_flags & IFF_RUNNING)) {
            address.host =
                sockaddr_to_address((const struct sockaddr_in *)(void *)one->ifa_addr).host;
        }
    }
    freeifaddrs(all);
    return address;
}
