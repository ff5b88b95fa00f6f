/* Reads the values of HTTP request headers. A missing header is NULL. */
#pragma once

#include "net/address.h"

enum { HEADERS_MAX_HOST = 260 };

/* Whether a comma-separated list holds the item, ignoring case. An item with ";q=0" is absent. */
bool headers_list_has(const char *list, const char *item);

/* Whether If-None-Match names this quoted tag. */
bool headers_etag_matches(const char *if_none_match, const char *etag);

/* Whether Host holds only what a name, an address and a port can, so is safe to send back. */
bool headers_host_is_valid(const char *host);

/* Whether Origin names that host and port. With `any_port`, a host that has no port matches all. */
bool headers_origin_matches(const char *origin, const char *host, bool any_port);

/* The last hop of X-Forwarded-For, which is the only one that the proxy wrote. Loopback is exempt
 * from the limits for each address, so 127.a.b.c is given as 0.a.b.c, and ::1 as 0.0.0.1. */
bool headers_forwarded_address(const char *forwarded_for, Address *address);

/* Whether the last hop of X-Forwarded-Proto is encrypted. */
bool headers_forwarded_is_secure(const char *forwarded_proto);

typedef struct WebSocketAccept {
    char text[29];
} WebSocketAccept;

/* The Sec-WebSocket-Accept that answers a Sec-WebSocket-Key. False for a malformed key. */
bool headers_websocket_accept(const char *key, WebSocketAccept *accept);
