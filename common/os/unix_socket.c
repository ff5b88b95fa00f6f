#include "os/unix_socket.h"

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
    MAX_REQUEST = 16 << 10,
    MAX_REPLY = 8 << 20,
    TIMEOUT_SECONDS = 30,
    GRACE_SECONDS = 1,
};

typedef struct AdminClient {
    int socket; /* -1 for none */
    Seconds connected_at;
    char request[MAX_REQUEST];
    size_t received;
    bool is_whole; /* the request */
    Seconds asked_at;
    int64_t ticket;
    char *reply; /* once there is one */
    size_t sent;
} AdminClient;

struct AdminSocket {
    struct sockaddr_un address;
    int listener, epoll;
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
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct timeval timeout = {.tv_sec = TIMEOUT_SECONDS};
    if (fd < 0) {
        return -1;
    }
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    if (connect(fd, (const struct sockaddr *)address, sizeof *address) != 0) {
        const int cause = errno;
        close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}

static bool remove_stale_socket(const struct sockaddr_un *address, Error *error)
{
    struct stat status;
    if (lstat(address->sun_path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return FAIL(error, "something that is not a socket is there");
    }
    const int fd = connect_to(address);
    if (fd >= 0) {
        close(fd);
        return FAIL(error, "another server is using it");
    }
    return (errno == ECONNREFUSED && unlink(address->sun_path) == 0) ||
           FAIL(error, "%s", strerror(errno));
}

static void watch(const AdminSocket *admin, int change, int fd, uint32_t events)
{
    epoll_ctl(admin->epoll, change, fd, &(struct epoll_event){.events = events});
}

AdminSocket *unix_socket_listen(const char *path, Error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error)) {
        return NULL;
    }
    const int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const mode_t mask = umask(S_IXUSR | S_IRWXG | S_IRWXO); /* so it is never open to others */
    const bool ok =
        remove_stale_socket(&address, error) &&
        ((listener >= 0 && bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
          listen(listener, SOMAXCONN) == 0) ||
         FAIL(error, "%s", strerror(errno)));
    umask(mask);
    if (!ok) {
        error_prepend(error, "cannot listen for admin commands at %s", path);
        close(listener);
        return NULL;
    }
    AdminSocket *admin = NEW(AdminSocket, 1);
    admin->address = address;
    admin->listener = listener;
    admin->epoll = epoll_create1(EPOLL_CLOEXEC);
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
        close(admin->epoll);
        free(admin);
    }
}

int unix_socket_descriptor(const AdminSocket *admin)
{
    return admin->epoll;
}

/* This and the next two return false when the client is to be dropped. */
static bool read_request(const AdminSocket *admin, AdminClient *client, Seconds now)
{
    const ssize_t size = recv(client->socket, client->request + client->received,
                              sizeof client->request - client->received, 0);
    if (size <= 0) {
        return size < 0 && errno == EAGAIN;
    }
    client->received += (size_t)size;
    if (client->received < sizeof client->request &&
        !memchr(client->request, '\n', client->received)) {
        return true;
    }
    client->is_whole = true;
    client->asked_at = now;
    watch(admin, EPOLL_CTL_MOD, client->socket, EPOLLOUT);
    return true;
}

static bool make_reply(AdminClient *client, AdminHandler *handle, void *context, Seconds now)
{
    cJSON *words = cJSON_ParseWithLength(client->request, client->received);
    cJSON *reply = handle(context, words, now - client->asked_at, &client->ticket, now);
    client->reply = reply ? cJSON_PrintUnformatted(reply) : NULL;
    const bool ok = !reply || client->reply;
    cJSON_Delete(reply);
    cJSON_Delete(words);
    return ok;
}

static bool send_reply(AdminClient *client)
{
    const char *rest = client->reply + client->sent;
    const ssize_t size = send(client->socket, rest, strlen(rest), MSG_NOSIGNAL);
    client->sent += size > 0 ? (size_t)size : 0;
    return size < 0 ? errno == EAGAIN : client->reply[client->sent] != '\0';
}

/* A free slot, or else that of the oldest client that has had its time, so that stalled clients
 * lock nobody out. One that awaits its reply keeps its slot. */
static AdminClient *find_slot(AdminSocket *admin, Seconds now)
{
    AdminClient *oldest = NULL;
    for (AdminClient *client = admin->clients; client < admin->clients + MAX_CLIENTS; client++) {
        if (client->socket < 0) {
            return client;
        }
        if ((!client->is_whole || client->reply) &&
            (!oldest || client->connected_at < oldest->connected_at)) {
            oldest = client;
        }
    }
    return oldest && now - oldest->connected_at > GRACE_SECONDS ? oldest : NULL;
}

void unix_socket_serve(AdminSocket *admin, AdminHandler *handle, void *context, Seconds now)
{
    if (epoll_wait(admin->epoll, &(struct epoll_event){0}, 1, 0) <= 0) {
        return;
    }
    for (AdminClient *client = admin->clients; client < admin->clients + MAX_CLIENTS; client++) {
        if (client->socket >= 0 &&
            ((!client->is_whole && !read_request(admin, client, now)) ||
             (client->is_whole && !client->reply && !make_reply(client, handle, context, now)) ||
             (client->reply && !send_reply(client)))) {
            drop_client(client);
        }
    }
    AdminClient *slot = NULL;
    for (int fd; (slot = find_slot(admin, now)) &&
                 (fd = accept4(admin->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK)) >= 0;) {
        drop_client(slot);
        slot->socket = fd;
        slot->connected_at = now;
        watch(admin, EPOLL_CTL_ADD, fd, EPOLLIN);
    }
}

static cJSON *exchange(int fd, const char *request, Error *error)
{
    if (strlen(request) >= MAX_REQUEST) {
        error_format(error, "the command is over the limit of %d bytes", MAX_REQUEST);
        return NULL;
    }
    char *text = NEW(char, MAX_REPLY);
    size_t received = 0;
    ssize_t size =
        send(fd, request, strlen(request), MSG_NOSIGNAL) < 0 ? -1 : send(fd, "\n", 1, MSG_NOSIGNAL);
    while (size > 0 && (size = recv(fd, text + received, MAX_REPLY - received, 0)) > 0) {
        received += (size_t)size;
    }
    error_format(error, "%s", size < 0 && errno == EAGAIN ? "timed out" : "closed the connection");
    cJSON *reply = cJSON_ParseWithLength(text, received);
    free(text);
    return reply;
}

cJSON *unix_socket_call(const char *path, const cJSON *words, Error *error)
{
    struct sockaddr_un address;
    if (!make_address(path, &address, error)) {
        return NULL;
    }
    const int fd = connect_to(&address);
    if (fd < 0) {
        error_format(error, "cannot reach a server at %s: %s", path, strerror(errno));
        return NULL;
    }
    char *request = cJSON_PrintUnformatted(words);
    cJSON *reply = exchange(fd, request, error);
    if (!reply) {
        error_prepend(error, "the server at %s", path);
    }
    cJSON_free(request);
    close(fd);
    return reply;
}
