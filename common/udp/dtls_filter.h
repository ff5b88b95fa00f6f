/* Sorts DTLS datagrams, and drops those that the protocol never sends, before GnuTLS parses them.
 * A cut record would swallow the next datagram, an alert would end a handshake, and fragments would
 * reach GnuTLS's reassembly. */
#pragma once

#include "protocol/wire.h"

enum { DTLS_RANDOM_SIZE = 32 };

typedef enum DtlsKind {
    DTLS_JUNK,
    DTLS_CLIENT_HELLO,
    DTLS_HELLO_VERIFY,
    DTLS_SERVER_HELLO, /* and the rest of that flight */
    DTLS_FINISHED,     /* either end's last flight */
    DTLS_DATA,
} DtlsKind;

/* Whether a datagram is meant for DTLS. No ENet datagram of ours starts with these bytes. */
static inline bool dtls_filter_is_dtls(Bytes datagram)
{
    return datagram.size > 0 && datagram.start[0] >= 20 && datagram.start[0] <= 23;
}

DtlsKind dtls_filter_check(Bytes datagram);

/* The client's random bytes, in a datagram of kind DTLS_CLIENT_HELLO. */
const uint8_t *dtls_filter_hello_random(Bytes hello);
