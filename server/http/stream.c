#include "http/stream.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "net/address.h"

static void fail_handshake(Stream *stream, int result)
{
    stream->has_ended = stream->is_broken = true;
    stream->handshake_error = result;
}

static bool start_tls(Stream *stream, unsigned role, gnutls_certificate_credentials_t credentials)
{
    stream->is_handshaking = true;
    int result = gnutls_init(&stream->tls, role | GNUTLS_NONBLOCK | GNUTLS_NO_SIGNAL);
    if (result < 0) {
        stream->tls = NULL;
    } else {
        gnutls_transport_set_int(stream->tls, stream->socket);
        gnutls_credentials_set(stream->tls, GNUTLS_CRD_CERTIFICATE, credentials);
        result =
            gnutls_set_default_priority_append(stream->tls, "-VERS-TLS1.0:-VERS-TLS1.1", NULL, 0);
    }
    if (result < 0) {
        fail_handshake(stream, result);
    }
    return result >= 0;
}

Stream stream_make_server(int socket, Certificate *certificate)
{
    Stream stream = {socket, .certificate = certificate_retain(certificate)};
    if (certificate) {
        start_tls(&stream, GNUTLS_SERVER, certificate->credentials);
    }
    return stream;
}

Stream stream_make_client(int socket, gnutls_certificate_credentials_t trust, const char *name)
{
    Stream stream = {.socket = socket};
    if (trust && start_tls(&stream, GNUTLS_CLIENT, trust)) {
        gnutls_session_set_verify_cert(stream.tls, name, 0);
        if (!address_parse_ip(name, &(Address){0})) {
            gnutls_server_name_set(stream.tls, GNUTLS_NAME_DNS, name, strlen(name));
        }
    }
    return stream;
}

void stream_close(Stream *stream)
{
    if (stream->tls) {
        if (!stream->is_handshaking && !stream->is_broken) {
            gnutls_bye(stream->tls, GNUTLS_SHUT_WR);
        }
        gnutls_deinit(stream->tls);
    }
    certificate_release(stream->certificate);
    close(stream->socket);
    *stream = (Stream){.socket = -1};
}

bool stream_handshake(Stream *stream)
{
    if (stream->is_handshaking && !stream->is_broken) {
        const int result = gnutls_handshake(stream->tls);
        stream->is_handshaking = result != 0;
        if (gnutls_error_is_fatal(result)) {
            fail_handshake(stream, result);
        }
    }
    return !stream->is_handshaking;
}

static bool is_failure(const Stream *stream, ssize_t result)
{
    return result < 0 && (stream->tls ? gnutls_error_is_fatal((int)result) != 0
                                      : errno != EAGAIN && errno != EINTR);
}

size_t stream_read(Stream *stream, void *bytes, size_t size)
{
    if (!stream_handshake(stream) || stream->has_ended) {
        return 0;
    }
    const ssize_t result = stream->tls ? gnutls_record_recv(stream->tls, bytes, size)
                                       : recv(stream->socket, bytes, size, 0);
    stream->has_ended = result == 0 || is_failure(stream, result);
    return result > 0 ? (size_t)result : 0;
}

size_t stream_write(Stream *stream, Bytes bytes)
{
    if (bytes.size == 0 || !stream_handshake(stream) || stream->is_broken) {
        return 0;
    }
    const ssize_t result = stream->tls
                               ? gnutls_record_send(stream->tls, bytes.start, bytes.size)
                               : send(stream->socket, bytes.start, bytes.size, MSG_NOSIGNAL);
    stream->is_broken = is_failure(stream, result);
    return result > 0 ? (size_t)result : 0;
}

bool stream_has_buffered(const Stream *stream)
{
    return stream->tls && gnutls_record_check_pending(stream->tls) > 0;
}

int stream_overhead(const Stream *stream)
{
    return STREAM_TCP_OVERHEAD + (stream->tls ? STREAM_TLS_OVERHEAD : 0);
}
