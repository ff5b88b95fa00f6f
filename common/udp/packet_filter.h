/* Looks at a datagram before ENet does. ENet sets aside memory on a peer's word for fragments, for
 * sequenced packets and for empty ones, outside its own limits. We send none of those. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum PacketVerdict {
    PACKET_JUNK,    /* malformed, oversized, or of a kind that the protocol never uses */
    PACKET_CONNECT, /* asks for a new connection */
    PACKET_TRAFFIC,
} PacketVerdict;

PacketVerdict packet_filter_check(const uint8_t *bytes, size_t size);
