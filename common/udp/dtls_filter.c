#include "udp/dtls_filter.h"

#include "net/transport.h"

/* From RFC 6347 and RFC 5246. */
enum { RECORD_HEADER = 13, HANDSHAKE_HEADER = 12, VERSION_SIZE = 2, TAG_SIZE = 16 };
enum { CHANGE_CIPHER_SPEC = 20, HANDSHAKE = 22, APPLICATION_DATA = 23 };
enum { DTLS_1_0 = 0xFEFF, DTLS_1_2 = 0xFEFD };
enum {
    CLIENT_HELLO = 1,
    SERVER_HELLO = 2,
    HELLO_VERIFY_REQUEST = 3,
    CERTIFICATE = 11,
    SERVER_KEY_EXCHANGE = 12,
    SERVER_HELLO_DONE = 14,
    CLIENT_KEY_EXCHANGE = 16,
};

static size_t read_big_endian(Wire *wire, int size)
{
    size_t value = 0;
    for (int i = 0; i < size; i++) {
        uint8_t byte = 0;
        wire_u8(wire, &byte);
        value = value << 8 | byte;
    }
    return value;
}

/* One whole message must fill the record. */
static DtlsKind check_handshake(Bytes body)
{
    Wire wire = wire_reader(body);
    const size_t type = read_big_endian(&wire, 1);
    const size_t length = read_big_endian(&wire, 3);
    read_big_endian(&wire, 2); /* the message's number */
    const size_t fragment_offset = read_big_endian(&wire, 3);
    const size_t fragment_length = read_big_endian(&wire, 3);
    if (wire.failed || fragment_offset != 0 || fragment_length != length ||
        length != wire_left(&wire)) {
        return DTLS_JUNK;
    }
    switch (type) {
    case CLIENT_HELLO:
        return length > VERSION_SIZE + DTLS_RANDOM_SIZE ? DTLS_CLIENT_HELLO : DTLS_JUNK;
    case HELLO_VERIFY_REQUEST:
        return DTLS_HELLO_VERIFY;
    case SERVER_HELLO:
    case CERTIFICATE:
    case SERVER_KEY_EXCHANGE:
    case SERVER_HELLO_DONE:
        return DTLS_SERVER_HELLO;
    case CLIENT_KEY_EXCHANGE:
        return DTLS_FINISHED;
    default:
        return DTLS_JUNK;
    }
}

static DtlsKind check_record(Wire *wire)
{
    const size_t type = read_big_endian(wire, 1);
    const size_t version = read_big_endian(wire, 2);
    const size_t epoch = read_big_endian(wire, 2);
    wire_raw(wire, (uint8_t[6]){0}, 6); /* the record's number */
    const size_t length = read_big_endian(wire, 2);
    if (wire->failed || length > wire_left(wire)) {
        return DTLS_JUNK;
    }
    const Bytes body = {wire->in + wire->at, length};
    wire->at += length;

    if (epoch == 1 && version == DTLS_1_2 && length > TAG_SIZE) {
        return type == APPLICATION_DATA ? DTLS_DATA : type == HANDSHAKE ? DTLS_FINISHED : DTLS_JUNK;
    }
    if (epoch != 0 || (version != DTLS_1_2 && version != DTLS_1_0)) {
        return DTLS_JUNK;
    }
    if (type == CHANGE_CIPHER_SPEC && length == 1) {
        return DTLS_FINISHED;
    }
    return type == HANDSHAKE ? check_handshake(body) : DTLS_JUNK;
}

DtlsKind dtls_filter_check(Bytes datagram)
{
    Wire wire = wire_reader(datagram);
    const DtlsKind kind = datagram.size <= TRANSPORT_MAX_DATAGRAM ? check_record(&wire) : DTLS_JUNK;
    const bool has_many_records = kind == DTLS_SERVER_HELLO || kind == DTLS_FINISHED;
    while (wire_left(&wire) > 0) {
        if (!has_many_records || check_record(&wire) != kind) {
            return DTLS_JUNK;
        }
    }
    return kind;
}

const uint8_t *dtls_filter_hello_random(Bytes hello)
{
    return hello.start + RECORD_HEADER + HANDSHAKE_HEADER + VERSION_SIZE;
}
