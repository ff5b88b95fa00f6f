#include "http/websocket.h"

#include <assert.h>
#include <gnutls/crypto.h>
#include <stdio.h>
#include <string.h>
#include <wslay/wslay.h>

#include "base/log.h"
#include "base/memory.h"

enum { MAX_MESSAGE = 1 + TRANSPORT_MAX_RECEIVED, STATUS_DISCONNECT = 4000, MAX_CODE_DIGITS = 10 };

struct WebSocket {
    wslay_event_context_ptr context;
    Bytes input; /* during a feed */
    bool has_failed;
    uint64_t last_pong;
    uint32_t disconnect_code;

    /* Each message after its 16-bit size. A frame's header is no shorter than that, so one feed
     * fits, with the part of a message that came before it. */
    uint8_t inbox[WEBSOCKET_MAX_FEED + 2 + MAX_MESSAGE];
    size_t inbox_size, inbox_at;

    uint8_t *output;
    int output_size, output_capacity;
};

static ssize_t take_input(wslay_event_context_ptr context, uint8_t *bytes, size_t size, int flags,
                          void *user)
{
    (void)flags;
    Bytes *input = &((WebSocket *)user)->input;
    if (input->size == 0) {
        wslay_event_set_error(context, WSLAY_ERR_WOULDBLOCK);
        return -1;
    }
    size = size < input->size ? size : input->size;
    memcpy(bytes, input->start, size);
    *input = (Bytes){input->start + size, input->size - size};
    return (ssize_t)size;
}

static ssize_t add_output(wslay_event_context_ptr context, const uint8_t *bytes, size_t size,
                          int flags, void *user)
{
    (void)flags;
    WebSocket *socket = user;
    if (socket->output_size + (int)size > WEBSOCKET_MAX_OUTPUT) {
        wslay_event_set_error(context, WSLAY_ERR_CALLBACK_FAILURE);
        return -1;
    }
    RESERVE(socket->output, socket->output_capacity, socket->output_size + (int)size);
    memcpy(socket->output + socket->output_size, bytes, size);
    socket->output_size += (int)size;
    return (ssize_t)size;
}

static int make_mask(wslay_event_context_ptr context, uint8_t *mask, size_t size, void *user)
{
    (void)context, (void)user;
    return gnutls_rnd(GNUTLS_RND_NONCE, mask, size);
}

/* Decimal digits, or else 0. */
static uint32_t parse_code(const uint8_t *digits, size_t count)
{
    uint64_t code = 0;
    for (size_t i = 0; i < count; i++) {
        if (digits[i] < '0' || digits[i] > '9' || i == MAX_CODE_DIGITS) {
            return 0;
        }
        code = 10 * code + (uint64_t)(digits[i] - '0');
    }
    return code <= UINT32_MAX ? (uint32_t)code : 0;
}

static void on_message(wslay_event_context_ptr context,
                       const struct wslay_event_on_msg_recv_arg *message, void *user)
{
    WebSocket *socket = user;
    const uint16_t size = (uint16_t)message->msg_length;
    if (message->opcode == WSLAY_BINARY_FRAME && size > 0) {
        assert(socket->inbox_size + sizeof size + size <= sizeof socket->inbox);
        memcpy(socket->inbox + socket->inbox_size, &size, sizeof size);
        memcpy(socket->inbox + socket->inbox_size + sizeof size, message->msg, size);
        socket->inbox_size += sizeof size + size;
    } else if (message->opcode == WSLAY_PONG && size == sizeof socket->last_pong) {
        memcpy(&socket->last_pong, message->msg, size);
    } else if (message->opcode == WSLAY_CONNECTION_CLOSE &&
               message->status_code == STATUS_DISCONNECT) {
        socket->disconnect_code = parse_code(message->msg + 2, size - 2U);
    } else if (message->opcode == WSLAY_TEXT_FRAME) {
        wslay_event_queue_close(context, WSLAY_CODE_UNSUPPORTED_DATA, NULL, 0);
        wslay_event_shutdown_read(context);
    }
}

WebSocket *websocket_create(bool is_client)
{
    const struct wslay_event_callbacks callbacks = {take_input, add_output, make_mask,
                                                    .on_msg_recv_callback = on_message};
    WebSocket *socket = NEW(WebSocket, 1);
    if ((is_client ? wslay_event_context_client_init
                   : wslay_event_context_server_init)(&socket->context, &callbacks, socket) != 0) {
        log_error("out of memory");
        exit(EXIT_FAILURE);
    }
    wslay_event_config_set_max_recv_msg_length(socket->context, MAX_MESSAGE);
    return socket;
}

void websocket_destroy(WebSocket *socket)
{
    if (socket) {
        wslay_event_context_free(socket->context);
        free(socket->output);
        free(socket);
    }
}

/* Empties wslay's queue, which has no bound, into the output, which has. */
static void write_queued(WebSocket *socket)
{
    socket->has_failed = socket->has_failed || wslay_event_send(socket->context) != 0;
}

void websocket_feed(WebSocket *socket, Bytes bytes)
{
    assert(bytes.size <= WEBSOCKET_MAX_FEED);
    socket->inbox_size = socket->inbox_at = 0;
    socket->input = bytes;
    /* wslay also returns when it has only part of a header, with more input to take. */
    while (!websocket_has_ended(socket) && socket->input.size > 0) {
        socket->has_failed = wslay_event_recv(socket->context) != 0;
    }
    write_queued(socket);
}

bool websocket_next(WebSocket *socket, uint8_t *kind, Bytes *body)
{
    if (socket->inbox_at == socket->inbox_size) {
        return false;
    }
    uint16_t size;
    memcpy(&size, socket->inbox + socket->inbox_at, sizeof size);
    const uint8_t *message = socket->inbox + socket->inbox_at + sizeof size;
    socket->inbox_at += sizeof size + size;
    *kind = message[0];
    *body = (Bytes){message + 1, size - 1U};
    return true;
}

uint64_t websocket_last_pong(const WebSocket *socket)
{
    return socket->last_pong;
}

static void send_frame(WebSocket *socket, uint8_t opcode, const void *bytes, size_t size)
{
    if (!socket->has_failed) {
        wslay_event_queue_msg(socket->context, &(struct wslay_event_msg){opcode, bytes, size});
        write_queued(socket);
    }
}

void websocket_send(WebSocket *socket, WebSocketKind kind, Bytes body)
{
    assert(body.size <= TRANSPORT_MAX_PACKET);
    uint8_t message[MAX_MESSAGE];
    message[0] = (uint8_t)kind;
    memcpy(message + 1, body.start, body.size);
    send_frame(socket, WSLAY_BINARY_FRAME, message, 1 + body.size);
}

void websocket_ping(WebSocket *socket, uint64_t payload)
{
    send_frame(socket, WSLAY_PING, &payload, sizeof payload);
}

void websocket_close(WebSocket *socket, uint32_t disconnect_code)
{
    char reason[MAX_CODE_DIGITS + 1];
    const int size = snprintf(reason, sizeof reason, "%u", disconnect_code);
    wslay_event_queue_close(socket->context, STATUS_DISCONNECT, (uint8_t *)reason, (size_t)size);
    write_queued(socket);
}

Bytes websocket_output(const WebSocket *socket)
{
    return (Bytes){socket->output, (size_t)socket->output_size};
}

void websocket_discard_output(WebSocket *socket, size_t size)
{
    if (size > 0) {
        socket->output_size -= (int)size;
        memmove(socket->output, socket->output + size, (size_t)socket->output_size);
    }
}

bool websocket_has_ended(const WebSocket *socket)
{
    return socket->has_failed || !wslay_event_want_read(socket->context);
}

uint32_t websocket_disconnect_code(const WebSocket *socket)
{
    return socket->disconnect_code;
}
