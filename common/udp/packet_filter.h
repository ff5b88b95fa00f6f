/* Drops datagrams before ENet parses them. ENet allocates, outside its own limits, for fragments,
 * sequenced packets and empty packets. We send none of those. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum PacketVerdict {
    PACKET_JUNK,    /* malformed, oversized, or of a kind that the protocol never uses */
    PACKET_CONNECT, /* asks for a new connection */
    PACKET_TRAFFIC,
} PacketVerdict;

PacketVerdict packet_filter_check(const uint8_t *bytes, size_t size);

/* Of a datagram that is not junk, and of a PACKET_CONNECT. */
unsigned packet_filter_peer_id(const uint8_t *bytes);
uint32_t packet_filter_connect_id(const uint8_t *bytes);
