#include "http/connection_table.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"

enum { CONNECTS_PER_SECOND = 16, CONNECT_BURST = 128, RELAY_SIZE = 16 << 10 };

void connection_table_close(HttpConnection *connection)
{
    stream_close(&connection->stream);
    close(connection->pair);
    connection->is_open = false;
}

typedef struct Share {
    int count;
    HttpConnection *first_due;
} Share;

static Share share_of(HttpConnection *const *serving, int count, Address subscriber)
{
    Share share = {0};
    for (int i = 0; i < count; i++) {
        if (address_same_ip(serving[i]->subscriber, subscriber)) {
            share.count++;
            if (!share.first_due || serving[i]->deadline < share.first_due->deadline) {
                share.first_due = serving[i];
            }
        }
    }
    return share;
}

static void make_room(ConnectionTable *table, Address subscriber, bool is_exempt)
{
    HttpConnection *serving[CONNECTION_TABLE_SIZE];
    int count = 0;
    for (int i = 0; i < CONNECTION_TABLE_SIZE; i++) {
        if (table->connections[i].is_open) {
            serving[count++] = &table->connections[i];
        }
    }
    Share largest = share_of(serving, count, subscriber);
    if (!is_exempt && largest.count >= HTTP_MAX_PER_SUBSCRIBER) {
        connection_table_close(largest.first_due);
    } else if (count >= HTTP_MAX_CONNECTIONS) {
        for (int i = 0; i < count; i++) {
            const Share share = share_of(serving, count, serving[i]->subscriber);
            if (!largest.first_due || share.count > largest.count ||
                (share.count == largest.count &&
                 share.first_due->deadline < largest.first_due->deadline)) {
                largest = share;
            }
        }
        connection_table_close(largest.first_due);
    }
}

HttpConnection *connection_table_add(ConnectionTable *table, Address address, bool is_exempt,
                                     Seconds now)
{
    TokenBucket *connects =
        &table->connects[address_subscriber_hash(address) % COUNT_OF(table->connects)];
    if (!is_exempt && !token_bucket_take(connects, now, CONNECTS_PER_SECOND, CONNECT_BURST)) {
        return NULL;
    }
    const Address subscriber = address_prefix(address, address_subscriber_bits(address));
    make_room(table, subscriber, is_exempt);
    for (int i = 0; i < CONNECTION_TABLE_SIZE; i++) {
        HttpConnection *connection = &table->connections[i];
        if (!connection->is_open && !connection->handle) {
            *connection = (HttpConnection){.is_open = true,
                                           .stream.socket = -1,
                                           .pair = -1,
                                           .address = address,
                                           .subscriber = subscriber,
                                           .deadline = now + HTTP_REQUEST_SECONDS};
            return connection;
        }
    }
    return NULL;
}

void connection_table_expire(ConnectionTable *table, Seconds now)
{
    for (int i = 0; i < CONNECTION_TABLE_SIZE; i++) {
        HttpConnection *connection = &table->connections[i];
        if (connection->is_open && now > connection->deadline) {
            connection_table_close(connection);
        }
    }
}

/* False if the client has sent more than the pair holds, which no request needs. */
static bool relay_in(HttpConnection *connection)
{
    uint8_t bytes[RELAY_SIZE];
    for (size_t size; (size = stream_read(&connection->stream, bytes, sizeof bytes)) > 0;) {
        const ssize_t sent = send(connection->pair, bytes, size, MSG_NOSIGNAL);
        if (sent != (ssize_t)size) {
            return sent < 0 && errno != EAGAIN; /* a last response may still be in the pair */
        }
    }
    if (connection->stream.has_ended) {
        shutdown(connection->pair, SHUT_WR);
    }
    return true;
}

/* False once libmicrohttpd has closed its end, and all that it wrote has been sent. */
static bool relay_out(HttpConnection *connection)
{
    uint8_t bytes[RELAY_SIZE];
    for (;;) {
        const ssize_t size = recv(connection->pair, bytes, sizeof bytes, MSG_PEEK);
        if (size <= 0) {
            return size < 0 && errno == EAGAIN;
        }
        const size_t sent = stream_write(&connection->stream, (Bytes){bytes, (size_t)size});
        if (sent == 0) {
            return true;
        }
        recv(connection->pair, bytes, sent, 0);
    }
}

/* For someone who typed the address without https://. */
static void explain_failed_handshake(const HttpConnection *connection)
{
    static const char answer[] = "HTTP/1.1 400 This Port Needs TLS\r\nConnection: close\r\n"
                                 "Content-Type: text/plain\r\n\r\nStart the link with https://\n";
    const int error = connection->stream.handshake_error;
    if (error == GNUTLS_E_UNEXPECTED_PACKET || error == GNUTLS_E_UNSUPPORTED_VERSION_PACKET) {
        uint8_t request[RELAY_SIZE]; /* left unread, it would make closing reset the connection */
        recv(connection->stream.socket, request, sizeof request, 0);
        send(connection->stream.socket, answer, sizeof answer - 1, MSG_NOSIGNAL);
    }
}

void connection_table_relay(HttpConnection *connection)
{
    if (!relay_in(connection) || !relay_out(connection) || connection->stream.is_broken) {
        explain_failed_handshake(connection);
        connection_table_close(connection);
    }
}
