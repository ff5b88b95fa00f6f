#include "udp/packet_filter.h"

#include <enet/enet.h>
#include <string.h>

enum { MIN_PACKET = 3 }; /* one message with no body */

static size_t big_endian(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

static size_t header_size(const uint8_t *bytes)
{
    return big_endian(bytes) & ENET_PROTOCOL_HEADER_FLAG_SENT_TIME
               ? sizeof(ENetProtocolHeader)
               : offsetof(ENetProtocolHeader, sentTime);
}

unsigned packet_filter_peer_id(const uint8_t *bytes)
{
    return big_endian(bytes) & ENET_PROTOCOL_MAXIMUM_PEER_ID;
}

uint32_t packet_filter_connect_id(const uint8_t *bytes)
{
    uint32_t id; /* in the sender's byte order, as ENet keeps it */
    memcpy(&id, bytes + header_size(bytes) + offsetof(ENetProtocolConnect, connectID), sizeof id);
    return id;
}

/* Includes its payload. 0 for a truncated command, or a kind that we never send. */
static size_t command_length(const uint8_t *bytes, size_t size)
{
    const int kind = bytes[0] & ENET_PROTOCOL_COMMAND_MASK;
    if (kind >= ENET_PROTOCOL_COMMAND_SEND_UNRELIABLE_FRAGMENT ||
        kind == ENET_PROTOCOL_COMMAND_SEND_FRAGMENT ||
        kind == ENET_PROTOCOL_COMMAND_SEND_UNRELIABLE) {
        return 0;
    }
    const size_t header = enet_protocol_command_size(bytes[0]);
    if (header > size) {
        return 0;
    }
    if (kind != ENET_PROTOCOL_COMMAND_SEND_RELIABLE &&
        kind != ENET_PROTOCOL_COMMAND_SEND_UNSEQUENCED) {
        return header;
    }
    const size_t packet = big_endian(bytes + header - 2);
    return packet >= MIN_PACKET && packet <= size - header ? header + packet : 0;
}

PacketVerdict packet_filter_check(const uint8_t *bytes, size_t size)
{
    if (size <= sizeof(ENetProtocolHeader) || size > ENET_HOST_DEFAULT_MTU) {
        return PACKET_JUNK;
    }
    const size_t first = header_size(bytes);
    for (size_t at = first; at < size;) {
        const size_t length = command_length(bytes + at, size - at);
        if (length == 0) {
            return PACKET_JUNK;
        }
        at += length;
    }
    if (packet_filter_peer_id(bytes) != ENET_PROTOCOL_MAXIMUM_PEER_ID) {
        return PACKET_TRAFFIC;
    }
    return (bytes[first] & ENET_PROTOCOL_COMMAND_MASK) == ENET_PROTOCOL_COMMAND_CONNECT
               ? PACKET_CONNECT
               : PACKET_JUNK;
}
