/* The bytes of one TCP connection, plain or under TLS. Nothing here blocks. */
#pragma once

#include "http/certificate.h"
#include "protocol/wire.h"

enum {
    STREAM_TCP_OVERHEAD = 52, /* IPv4 and TCP headers, with timestamps */
    STREAM_TLS_OVERHEAD = 22, /* of a TLS 1.3 record */
};

typedef struct Stream {
    int socket;
    gnutls_session_t tls; /* NULL for plain */
    Certificate *certificate;
    bool is_handshaking;
    bool has_ended;      /* nothing more can be read */
    bool is_broken;      /* nothing more can be written */
    int handshake_error; /* from GnuTLS, or 0 */
} Stream;

/* Both take over the socket. It is plain if `certificate` or `trust` is NULL. `trust`, and `name`,
 * which the server's certificate must hold, must outlive the stream. */
Stream stream_make_server(int socket, Certificate *certificate);
Stream stream_make_client(int socket, gnutls_certificate_credentials_t trust, const char *name);
void stream_close(Stream *stream);

/* Continues the TLS handshake, and is true once there is none left to do. */
bool stream_handshake(Stream *stream);

/* Each returns the bytes moved, which may be 0. What a write leaves must start the next. */
size_t stream_read(Stream *stream, void *bytes, size_t size);
size_t stream_write(Stream *stream, Bytes bytes);

/* Whether a read would find bytes that have already left the socket. */
bool stream_has_buffered(const Stream *stream);

/* The headers of one segment. */
int stream_overhead(const Stream *stream);
