#include "http/site.h"

#include <stdio.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/memory.h"
#include "http/headers.h"

enum { GZIP_TRAILER_SIZE = 8, GZIP_WINDOW_BITS = 16 + MAX_WBITS };

struct Site {
    const Resource *files;
    int count;
    uint8_t **inflated; /* each made when a client first asks for it without gzip */
};

/* What a gzip file says of its contents. */
typedef struct GzipTrailer {
    uint32_t crc, size;
} GzipTrailer;

Site *site_create(const Resource *files)
{
    Site *site = NEW(Site, 1);
    site->files = files;
    while (files[site->count].name) {
        site->count++;
    }
    site->inflated = NEW(uint8_t *, site->count + 1);
    return site;
}

void site_destroy(Site *site)
{
    if (site) {
        for (int i = 0; i < site->count; i++) {
            free(site->inflated[i]);
        }
        free(site->inflated);
        free(site);
    }
}

static GzipTrailer read_trailer(const Resource *file)
{
    const uint8_t *end = (const uint8_t *)file->bytes + file->size;
    Wire wire = wire_reader((Bytes){end - GZIP_TRAILER_SIZE, GZIP_TRAILER_SIZE});
    GzipTrailer trailer = {0};
    wire_u32(&wire, &trailer.crc);
    wire_u32(&wire, &trailer.size);
    return trailer;
}

static Bytes inflate_file(Site *site, const Resource *file)
{
    const uint32_t size = read_trailer(file).size;
    uint8_t **bytes = &site->inflated[file - site->files];
    if (!*bytes) {
        *bytes = NEW(uint8_t, size + 1);
        z_stream stream = {.next_in = (const Bytef *)file->bytes,
                           .avail_in = (uInt)file->size,
                           .next_out = *bytes,
                           .avail_out = size};
        inflateInit2(&stream, GZIP_WINDOW_BITS);
        inflate(&stream, Z_FINISH);
        inflateEnd(&stream);
    }
    return (Bytes){*bytes, size};
}

static const char *content_type(const char *name)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".mjs", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".txt", "text/plain; charset=utf-8"},
        {".json", "application/json"},
        {".wasm", "application/wasm"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
    };
    const char *extension = strrchr(name, '.');
    for (int i = 0; extension && i < COUNT_OF(types); i++) {
        if (!strcmp(extension, types[i][0])) {
            return types[i][1];
        }
    }
    return "application/octet-stream";
}

typedef struct Policy {
    char text[256 + 2 * HEADERS_MAX_HOST];
} Policy;

/* Some browsers do not take 'self' to cover a WebSocket, so the host is named too. The grammar has
 * no way to name an IPv6 address. */
static Policy security_policy(const char *host)
{
    char sockets[16 + 2 * HEADERS_MAX_HOST] = "";
    if (headers_host_is_valid(host) && !strpbrk(host, "[]_")) {
        snprintf(sockets, sizeof sockets, " ws://%s wss://%s", host, host);
    }
    Policy policy;
    snprintf(policy.text, sizeof policy.text,
             "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; "
             "img-src 'self' data:; connect-src 'self'%s; worker-src 'self'; base-uri 'none'; "
             "form-action 'none'; frame-ancestors 'none'",
             sockets);
    return policy;
}

void site_serve(Site *site, HttpRequest *request)
{
    if (*request->path != '/') {
        return;
    }
    const char *name = request->path[1] ? request->path + 1 : "index.html";
    char stored[128];
    const bool fits = snprintf(stored, sizeof stored, "%s.gz", name) < (int)sizeof stored;
    const Resource *file = fits ? resource_find(site->files, stored) : NULL;
    if (!file) {
        return;
    }
    const bool is_gzip = headers_list_has(http_request_header(request, "Accept-Encoding"), "gzip");
    const GzipTrailer trailer = read_trailer(file);
    char etag[32];
    snprintf(etag, sizeof etag, "\"%08x-%x%s\"", trailer.crc, trailer.size, is_gzip ? "-gz" : "");
    const bool is_cached =
        headers_etag_matches(http_request_header(request, "If-None-Match"), etag);
    const Policy policy = security_policy(http_request_header(request, "Host"));
    /* With status 304, libmicrohttpd sends the length of the body, but not the body. */
    const HttpResponse response = {
        .status = is_cached ? HTTP_NOT_MODIFIED : HTTP_OK,
        .content_type = content_type(name),
        .body =
            is_gzip ? (Bytes){(const uint8_t *)file->bytes, file->size} : inflate_file(site, file),
        .is_static = true,
        .headers = {{"Content-Encoding", is_gzip ? "gzip" : NULL},
                    {"Vary", "Accept-Encoding"},
                    {"ETag", etag},
                    {"Cache-Control", "no-cache"},
                    {"Referrer-Policy", "no-referrer"},
                    {"Content-Security-Policy", policy.text}},
    };
    http_respond(request, &response);
}
