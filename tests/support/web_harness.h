/* A NetHarness whose host also takes WebSocket players, and serves tests/support/page. */
#pragma once

#include "http/web_transport.h"
#include "soak/websocket_client.h"
#include "support/net_harness.h"
#include "support/programs.h"

typedef struct CertificateFiles {
    ScratchPath chain, key;
} CertificateFiles;

/* A new self-signed certificate for localhost and 127.0.0.1. */
CertificateFiles certificate_files_make(const char *name);

typedef struct WebHarness {
    NetHarness *net;
    Transport *web, *merged;
    Address address;
} WebHarness;

/* `files` is NULL for plain HTTP. */
WebHarness web_harness_create(NetHarnessDef def, const CertificateFiles *files);
void web_harness_destroy(WebHarness *harness);

/* Starts to join. The harness fills in the server and the host. */
HarnessPlayer *web_harness_join(WebHarness *harness, WebSocketClientDef def, const char *password);

/* Runs until the player is live, which is true, or has given up. */
bool web_harness_settle(WebHarness *harness, const HarnessPlayer *player);

/* A TCP connection that sends only what a test gives it. */
typedef struct RawStream {
    int descriptor;
    bool has_ended;
    size_t size;
    char text[4096]; /* the start of what it has received */
} RawStream;

RawStream raw_stream_open(Address server);
void raw_stream_send(const RawStream *stream, const void *bytes, size_t size);
void raw_stream_read(RawStream *stream);

/* Runs the server until the stream has received that text, or until it has ended, for NULL. */
void web_harness_await(WebHarness *harness, RawStream *stream, const char *text);

/* Sends a request line and headers, and returns the whole response. */
RawStream web_harness_fetch(WebHarness *harness, const char *line, const char *headers);
