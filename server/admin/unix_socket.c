#include "admin/unix_socket.h"

#include <errno.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    MAX_CLIENTS = 16,
    LONGEST_CALL = 8 << 10,
    LONGEST_REPLY = 8 << 20,
    TIMEOUT_SECONDS = 30,
};

typedef struct AdminClient {
    int socket; /* -1 for none */
    Seconds called_at;
    char call[LONGEST_CALL];
    size_t heard;
    char *reply; /* once there is one */
    size_t told;
} AdminClient;

struct AdminSocket {
    struct sockaddr_un address;
    int listener, watcher;
    AdminClient clients[MAX_CLIENTS];
};

static bool make_address(const char *path, struct sockaddr_un *address, Error *error)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address->sun_path) {
        return FAIL(error, "the path of a socket can have at most %zu bytes: %s",
                    sizeof address->sun_path - 1, path);
    }
    memcpy(address->sun_path, path, strlen(path));
    return true;
}

/* -1, with errno set, on failure. */
static int connect_to(const struct sockaddr_un *address)
{
    const int line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct timeval timeout = {.tv_sec = TIMEOUT_SECONDS};
    if (line < 0) {
        return -1;
    }
    setsockopt(line, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    setsockopt(line, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    if (connect(line, (const struct sockaddr *)address, sizeof *address) != 0) {
        const int cause = errno;
        close(line);
        errno = cause;
        return -1;
    }
    return line;
}

static bool clear_the_way(const struct sockaddr_un *address, Error *error)
{
    struct stat status;
    if (lstat(address->sun_path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return FAIL(error, "something that is not a socket is there");
    }
    const int line = connect_to(address);
    if (line >= 0) {
        close(line);
        return FAIL(error, "another server is using it");
    }
    return (errno == ECONNREFUSED && unlink(address->sun_path) == 0) ||
           FAIL(error, "%s", strerror(errno));
}

static void watch(const AdminSocket *admin, int change, int descriptor, uint32_t events)
{
    epoll_ctl(admin->watcher, change, descriptor, &(struct epoll_event){.events = events});
}

AdminSocket *unix_socket_listen(const char *path, Error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error)) {
        return NULL;
    }
    const int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO); /* private from its first moment */
    const bool ok =
        clear_the_way(&address, error) &&
        ((listener >= 0 && bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
          listen(listener, SOMAXCONN) == 0) ||
         FAIL(error, "%s", strerror(errno)));
    umask(mask);
    if (!ok) {
        error_prepend(error, "cannot take admin commands at %s", path);
        close(listener);
        return NULL;
    }
    AdminSocket *admin = NEW(AdminSocket, 1);
    admin->address = address;
    admin->listener = listener;
    admin->watcher = epoll_create1(EPOLL_CLOEXEC);
    watch(admin, EPOLL_CTL_ADD, listener, EPOLLIN);
    for (int i = 0; i < MAX_CLIENTS; i++) {
        admin->clients[i].socket = -1;
    }
    return admin;
}

static void drop_client(AdminClient *client)
{
    if (client->socket >= 0) {
        close(client->socket);
    }
    cJSON_free(client->reply);
    *client = (AdminClient){.socket = -1};
}

void unix_socket_close(AdminSocket *admin)
{
    if (admin) {
        for (int i = 0; i < MAX_CLIENTS; i++) {
            drop_client(&admin->clients[i]);
        }
        unlink(admin->address.sun_path);
        close(admin->listener);
        close(admin->watcher);
        free(admin);
    }
}

int unix_socket_descriptor(const AdminSocket *admin)
{
    return admin->watcher;
}

/* False once the caller is done with, or gone. */
static bool hear(const AdminSocket *admin, AdminClient *client, AdminHandler *handle, void *context,
                 Seconds now)
{
    const ssize_t size =
        recv(client->socket, client->call + client->heard, sizeof client->call - client->heard, 0);
    if (size <= 0) {
        return size < 0 && errno == EAGAIN;
    }
    client->heard += (size_t)size;
    if (client->heard < sizeof client->call && !memchr(client->call, '\n', client->heard)) {
        return true;
    }
    cJSON *words = cJSON_ParseWithLength(client->call, client->heard);
    cJSON *reply = handle(context, words, now);
    client->reply = cJSON_PrintUnformatted(reply);
    cJSON_Delete(reply);
    cJSON_Delete(words);
    watch(admin, EPOLL_CTL_MOD, client->socket, EPOLLOUT);
    return client->reply != NULL;
}

static bool tell(AdminClient *client)
{
    const char *rest = client->reply + client->told;
    const ssize_t size = send(client->socket, rest, strlen(rest), MSG_NOSIGNAL);
    client->told += size > 0 ? (size_t)size : 0;
    return size < 0 ? errno == EAGAIN : client->reply[client->told] != '\0';
}

/* A free place, or that of a caller who has dawdled, so that stalled ones shut nobody out. */
static AdminClient *find_place(AdminSocket *admin, Seconds now)
{
    AdminClient *oldest = admin->clients;
    for (AdminClient *client = admin->clients; client < admin->clients + MAX_CLIENTS; client++) {
        if (client->socket < 0) {
            return client;
        }
        oldest = client->called_at < oldest->called_at ? client : oldest;
    }
    return oldest->called_at < now ? oldest : NULL;
}

void unix_socket_serve(AdminSocket *admin, AdminHandler *handle, void *context, Seconds now)
{
    if (epoll_wait(admin->watcher, &(struct epoll_event){0}, 1, 0) <= 0) {
        return;
    }
    for (AdminClient *client = admin->clients; client < admin->clients + MAX_CLIENTS; client++) {
        if (client->socket >= 0 &&
            ((!client->reply && !hear(admin, client, handle, context, now)) ||
             (client->reply && !tell(client)))) {
            drop_client(client);
        }
    }
    AdminClient *place = NULL;
    for (int line;
         (place = find_place(admin, now)) &&
         (line = accept4(admin->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK)) >= 0;) {
        drop_client(place);
        place->socket = line;
        place->called_at = now;
        watch(admin, EPOLL_CTL_ADD, line, EPOLLIN);
    }
}

static cJSON *converse(int line, const char *call, Error *error)
{
    if (strlen(call) >= LONGEST_CALL) {
        error_format(error, "the command is over the limit of %d bytes", LONGEST_CALL);
        return NULL;
    }
    char *text = NEW(char, LONGEST_REPLY);
    size_t heard = 0;
    ssize_t size =
        send(line, call, strlen(call), MSG_NOSIGNAL) < 0 ? -1 : send(line, "\n", 1, MSG_NOSIGNAL);
    while (size > 0 && (size = recv(line, text + heard, LONGEST_REPLY - heard, 0)) > 0) {
        heard += (size_t)size;
    }
    error_format(error, "%s",
                 size < 0 && errno == EAGAIN ? "it gave no answer in time" : "it hung up");
    cJSON *reply = cJSON_ParseWithLength(text, heard);
    free(text);
    return reply;
}

cJSON *unix_socket_call(const char *path, const cJSON *words, Error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error)) {
        return NULL;
    }
    const int line = connect_to(&address);
    if (line < 0) {
        error_format(error, "cannot reach a server at %s: %s", path, strerror(errno));
        return NULL;
    }
    char *call = cJSON_PrintUnformatted(words);
    cJSON *reply = converse(line, call, error);
    if (!reply) {
        error_prepend(error, "the server at %s", path);
    }
    cJSON_free(call);
    close(line);
    return reply;
}
