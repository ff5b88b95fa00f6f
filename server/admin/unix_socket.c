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
    MOST_CALLERS = 16,
    LONGEST_CALL = 8 << 10,
    LONGEST_REPLY = 8 << 20,
    PATIENCE_SECONDS = 30,
};

typedef struct Caller {
    int socket; /* -1 for none */
    Seconds called_at;
    char call[LONGEST_CALL];
    size_t heard;
    char *reply; /* once there is one */
    size_t told;
} Caller;

struct AdminSocket {
    struct sockaddr_un address;
    int listener, watcher;
    Caller callers[MOST_CALLERS];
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
static int dial(const struct sockaddr_un *address)
{
    const int line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    if (line < 0) {
        return -1;
    }
    setsockopt(line, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(line, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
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
    const int line = dial(address);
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

AdminSocket *admin_socket_listen(const char *path, Error *error)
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
    for (int i = 0; i < MOST_CALLERS; i++) {
        admin->callers[i].socket = -1;
    }
    return admin;
}

static void hang_up(Caller *caller)
{
    if (caller->socket >= 0) {
        close(caller->socket);
    }
    cJSON_free(caller->reply);
    *caller = (Caller){.socket = -1};
}

void admin_socket_close(AdminSocket *admin)
{
    if (admin) {
        for (int i = 0; i < MOST_CALLERS; i++) {
            hang_up(&admin->callers[i]);
        }
        unlink(admin->address.sun_path);
        close(admin->listener);
        close(admin->watcher);
        free(admin);
    }
}

int admin_socket_descriptor(const AdminSocket *admin)
{
    return admin->watcher;
}

/* False once the caller is done with, or gone. */
static bool hear(const AdminSocket *admin, Caller *caller, AdminHandler *handle, void *context,
                 Seconds now)
{
    const ssize_t size =
        recv(caller->socket, caller->call + caller->heard, sizeof caller->call - caller->heard, 0);
    if (size <= 0) {
        return size < 0 && errno == EAGAIN;
    }
    caller->heard += (size_t)size;
    if (caller->heard < sizeof caller->call && !memchr(caller->call, '\n', caller->heard)) {
        return true;
    }
    cJSON *words = cJSON_ParseWithLength(caller->call, caller->heard);
    cJSON *reply = handle(context, words, now);
    caller->reply = cJSON_PrintUnformatted(reply);
    cJSON_Delete(reply);
    cJSON_Delete(words);
    watch(admin, EPOLL_CTL_MOD, caller->socket, EPOLLOUT);
    return caller->reply != NULL;
}

static bool tell(Caller *caller)
{
    const char *rest = caller->reply + caller->told;
    const ssize_t size = send(caller->socket, rest, strlen(rest), MSG_NOSIGNAL);
    caller->told += size > 0 ? (size_t)size : 0;
    return size < 0 ? errno == EAGAIN : caller->reply[caller->told] != '\0';
}

/* A free place, or that of a caller who has dawdled, so that stalled ones shut nobody out. */
static Caller *find_place(AdminSocket *admin, Seconds now)
{
    Caller *oldest = admin->callers;
    for (Caller *caller = admin->callers; caller < admin->callers + MOST_CALLERS; caller++) {
        if (caller->socket < 0) {
            return caller;
        }
        oldest = caller->called_at < oldest->called_at ? caller : oldest;
    }
    return oldest->called_at < now ? oldest : NULL;
}

void admin_socket_serve(AdminSocket *admin, AdminHandler *handle, void *context, Seconds now)
{
    if (epoll_wait(admin->watcher, &(struct epoll_event){0}, 1, 0) <= 0) {
        return;
    }
    for (Caller *caller = admin->callers; caller < admin->callers + MOST_CALLERS; caller++) {
        if (caller->socket >= 0 &&
            ((!caller->reply && !hear(admin, caller, handle, context, now)) ||
             (caller->reply && !tell(caller)))) {
            hang_up(caller);
        }
    }
    Caller *place = NULL;
    for (int line;
         (place = find_place(admin, now)) &&
         (line = accept4(admin->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK)) >= 0;) {
        hang_up(place);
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

cJSON *admin_socket_call(const char *path, const cJSON *words, Error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error)) {
        return NULL;
    }
    const int line = dial(&address);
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
