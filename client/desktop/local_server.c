/* platform.h on the desktop: runs the muster-server that is beside this program. */
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/platform.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "desktop/args.h"
#include "os/subprocess.h"
#include "os/unix_socket.h"
#include "protocol/auth.h"
#include "udp/interfaces.h"
#include "udp/udp_transport.h"

#define SERVER "muster-server"

struct LocalServer {
    Subprocess process;
    char admin_socket[100];
    uint16_t port; /* 0 until it listens */
};

typedef struct Arguments {
    char *list[OPTION_LIST_MAX + 32];
    int count;
} Arguments;

PRINTF_LIKE(2) static void add(Arguments *args, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    args->count += vasprintf(&args->list[args->count], format, arguments) >= 0;
    args->list[args->count] = NULL;
    va_end(arguments);
}

static void add_world(Arguments *args, const WorldOptions *world)
{
    if (world->scenario) {
        add(args, "--scenario=%s", world->scenario);
    }
    for (int i = 0; i < world->sets.count; i++) {
        add(args, "--set=%s", world->sets.items[i]);
    }
    if (world->sheep > 0) {
        add(args, "--sheep=%d", world->sheep);
    }
    if (world->seed >= 0) {
        add(args, "--seed=%" PRId64, world->seed);
    }
    add(args, "--bots=%d", world->bots);
    add(args, "--skill=%s", skill_names[world->skill]);
    add(args, "--threads=%d", world->threads);
    add(args, "--simd=%s", simd_names[world->simd]);
}

/* The name is random, so that no other user can take it first. */
static void name_admin_socket(LocalServer *server)
{
    const char *folder = getenv("XDG_RUNTIME_DIR");
    if (!folder || *folder != '/' || strlen(folder) > 64 || access(folder, W_OK) != 0) {
        folder = P_tmpdir;
    }
    uint64_t bits = 0;
    auth_random(&bits, sizeof bits);
    snprintf(server->admin_socket, sizeof server->admin_socket, "%s/muster-%016" PRIx64 ".sock",
             folder, bits);
}

LocalServer *platform_start_server(const LocalServerDef *def, Error *error)
{
    char path[PATH_MAX];
    subprocess_sibling_path(path, sizeof path, SERVER);
    LocalServer *server = NEW(LocalServer, 1);
    name_admin_socket(server);
    Arguments args = {0};
    add(&args, "%s", path);
    add(&args, "--port=%d", def->port);
    add(&args, "--name=%s", def->name);
    add(&args, "--admin-socket=%s", server->admin_socket);
    add(&args, "--start=%s", def->waits_for_start ? "admin" : "auto");
    if (def->port == 0) {
        add(&args, "--bind=127.0.0.1");
        add(&args, "--bans="); /* no ban should keep anyone from playing alone */
    }
    add(&args, "--record=%s", def->record);
    add_world(&args, def->world);
    setenv(PASSWORD_VARIABLE, def->password, true); /* other users can read a command line */

    if (!subprocess_start(&server->process, (const char *const *)args.list, error)) {
        free(server);
        server = NULL;
    }
    for (int i = 0; i < args.count; i++) {
        free(args.list[i]);
    }
    return server;
}

void platform_stop_server(LocalServer *server)
{
    if (server) {
        subprocess_free(&server->process);
        free(server);
    }
}

/* A server that exits with a failure has printed the error last, after its name. */
static ExitStatus describe_exit(const Subprocess *process, Error *error)
{
    const char *line = process->err.text + max_int(process->err.size - 1, 0);
    while (line > process->err.text && line[-1] != '\n') {
        line--;
    }
    const size_t name_length = strncmp(line, SERVER, strlen(SERVER)) ? 0 : strlen(SERVER);
    line += name_length + strspn(line + name_length, ": ");
    if (*line && process->status > EXIT_DONE && process->status < 128) {
        error_format(error, "%.*s", (int)strcspn(line, "\n"), line);
    } else {
        error_format(error, "the game's server stopped, with status %d", process->status);
    }
    return process->status == EXIT_USAGE ? EXIT_USAGE : EXIT_FAILED;
}

ExitStatus platform_poll_server(LocalServer *server, Transport **transport, Error *error)
{
    subprocess_poll(&server->process, 0);
    if (server->process.status != SUBPROCESS_RUNNING) {
        return describe_exit(&server->process, error);
    }
    const char *line = strstr(server->process.out.text, "listening on ");
    const char *colon = line && strchr(line, '\n') ? strchr(line, ':') : NULL;
    if (*transport || !colon) {
        return EXIT_DONE;
    }
    server->port = (uint16_t)strtol(colon + 1, NULL, 10);
    *transport = udp_transport_client(address_from_ipv4(IPV4_LOOPBACK, server->port), error);
    return *transport ? EXIT_DONE : EXIT_FAILED;
}

bool platform_command(LocalServer *server, const char *const *words, Error *error)
{
    cJSON *request = cJSON_CreateArray();
    for (; *words; words++) {
        cJSON_AddItemToArray(request, cJSON_CreateString(*words));
    }
    cJSON *reply = unix_socket_call(server->admin_socket, request, error);
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(reply, "text"));
    const bool ok =
        text && (cJSON_GetNumberValue(cJSON_GetObjectItem(reply, "status")) == EXIT_DONE ||
                 FAIL(error, "%s", text));
    cJSON_Delete(reply);
    cJSON_Delete(request);
    return ok;
}

Address platform_server_address(const LocalServer *server)
{
    return interfaces_lan_address(server->port);
}
