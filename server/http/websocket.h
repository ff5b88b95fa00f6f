/* One end of a WebSocket that carries the game's packets, through wslay. It turns bytes into
 * messages and back, and has no socket. docs/protocol.md gives the format. */
#pragma once

#include "net/transport.h"
#include "protocol/wire.h"

enum { WEBSOCKET_MAX_FEED = 4096, WEBSOCKET_MAX_OUTPUT = 64 << 10 };

/* A message's first byte. The first two are the values of Delivery. */
typedef enum WebSocketKind {
    WEBSOCKET_RELIABLE,
    WEBSOCKET_UNRELIABLE,
    WEBSOCKET_ROUND_TRIP,
} WebSocketKind;

typedef struct WebSocket WebSocket;

WebSocket *websocket_create(bool is_client);
void websocket_destroy(WebSocket *socket);

/* Takes at most WEBSOCKET_MAX_FEED received bytes, and forgets any messages not yet taken. It
 * answers pings, and closes after a malformed frame, a text message, or one that is too long. */
void websocket_feed(WebSocket *socket, Bytes bytes);

/* The next message. `body` is valid until the next feed. */
bool websocket_next(WebSocket *socket, uint8_t *kind, Bytes *body);

/* The payload of the last pong of 8 bytes, or 0. */
uint64_t websocket_last_pong(const WebSocket *socket);

/* These add to the output. If that would pass WEBSOCKET_MAX_OUTPUT, the connection ends. */
void websocket_send(WebSocket *socket, WebSocketKind kind, Bytes body);
void websocket_ping(WebSocket *socket, uint64_t payload);
void websocket_close(WebSocket *socket, uint32_t disconnect_code);

/* The bytes to write to the peer. Discard those that were written. */
Bytes websocket_output(const WebSocket *socket);
void websocket_discard_output(WebSocket *socket, size_t size);

/* Whether nothing more will be received. */
bool websocket_has_ended(const WebSocket *socket);

/* From the peer's close frame; 0 if it gave none. */
uint32_t websocket_disconnect_code(const WebSocket *socket);
