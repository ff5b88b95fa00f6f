/* The HTTP server: what it serves, what it refuses, and its limits. */
#include <stdio.h>
#include <unistd.h>

#include "http/connection_table.h"
#include "http/headers.h"
#include "http/site.h"
#include "support/web_harness.h"

static void expect(WebHarness *harness, const char *line, const char *headers, const char *text)
{
    const RawStream response = web_harness_fetch(harness, line, headers);
    assert_contains(response.text, text);
}

TEST(the_page_is_served_gzipped_or_not_under_its_policy)
{
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    RawStream plain = web_harness_fetch(&harness, "GET /?name=Ann", "");
    assert_contains(plain.text, "\r\n\r\n<!doctype html>");
    assert_contains(plain.text, "server's tests.\n");
    assert_contains(plain.text, "Content-Type: text/html");
    assert_contains(plain.text, "Content-Security-Policy: default-src 'none'; script-src 'self'");
    assert_contains(plain.text, "connect-src 'self' ws://farm:8 wss://farm:8;");
    assert_null(strstr(plain.text, "Content-Encoding"));

    RawStream zipped = web_harness_fetch(&harness, "GET /page.js", "Accept-Encoding: br, gzip\r\n");
    const Resource *file = resource_find(page_resources, "page.js.gz");
    assert_contains(zipped.text, "Content-Encoding: gzip");
    assert_contains(zipped.text, "Content-Type: text/javascript");
    assert_memory_equal(zipped.text + zipped.size - file->size, file->bytes, file->size);
    expect(&harness, "GET /page.js", "Accept-Encoding: gzip;q=0.0\r\n", "console.log");
    expect(&harness, "GET /", "Host: x; script-src *\r\n", "connect-src 'self'; worker-src");
    assert_null(strstr(web_harness_fetch(&harness, "HEAD /", "").text, "doctype"));
    web_harness_destroy(&harness);
}

TEST(a_cached_file_is_not_sent_again)
{
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    RawStream first = web_harness_fetch(&harness, "GET /", "");
    assert_contains(first.text, "ETag: \"");
    const char *etag = strstr(first.text, "ETag: ") + strlen("ETag: ");
    char header[128];
    snprintf(header, sizeof header, "If-None-Match: \"old\", W/%.*s\r\n", (int)strcspn(etag, "\r"),
             etag);
    RawStream second = web_harness_fetch(&harness, "GET /index.html", header);
    assert_contains(second.text, "HTTP/1.1 304");
    assert_null(strstr(second.text, "doctype"));
    expect(&harness, "GET /page.js", header, "HTTP/1.1 200");
    web_harness_destroy(&harness);
}

TEST(nothing_else_is_served)
{
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    const char *const lines[] = {"GET /../CMakeLists.txt", "GET /%2e%2e/page.js", "GET //page.js",
                                 "GET /index.html.gz",     "GET xpage.js",        "GET /metrics"};
    for (int i = 0; i < COUNT_OF(lines); i++) {
        expect(&harness, lines[i], "", "HTTP/1.1 404");
    }
    expect(&harness, "POST /", "Content-Length: 1000000000\r\n", "HTTP/1.1 405");
    assert_int_equal(web_harness_fetch(&harness, "GET /", "Content-Length: 9\r\n\r\nbody").size, 0);

    static char header[HTTP_MAX_HEADER_BYTES + 100];
    snprintf(header, sizeof header, "Cookie: %0*d\r\n", HTTP_MAX_HEADER_BYTES, 0);
    assert_null(strstr(web_harness_fetch(&harness, "GET /", header).text, "HTTP/1.1 200"));
    snprintf(header, sizeof header, "Cookie: %0*d\r\n", HTTP_MAX_HEADER_BYTES / 4, 0);
    expect(&harness, "GET /", header, "HTTP/1.1 200");
    web_harness_destroy(&harness);
}

TEST(a_request_that_trickles_is_cut_off_and_each_response_restarts_the_time)
{
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    RawStream stream = raw_stream_open(harness.address);
    net_harness_run(harness.net, HTTP_REQUEST_SECONDS / 2.0);
    const char requests[] = "GET / HTTP/1.1\r\nHost: x\r\n\r\nGET / HTTP/1.1\r\nSlow: ";
    raw_stream_send(&stream, requests, strlen(requests));
    web_harness_await(&harness, &stream, "doctype");
    const Seconds start = harness.net->now;
    while (!stream.has_ended && harness.net->now - start < 3 * HTTP_REQUEST_SECONDS) {
        raw_stream_send(&stream, "x", 1);
        net_harness_run(harness.net, 0.5);
        raw_stream_read(&stream);
    }
    assert_between(harness.net->now - start, HTTP_REQUEST_SECONDS - 1, HTTP_REQUEST_SECONDS + 2);
    close(stream.descriptor);
    web_harness_destroy(&harness);
}

TEST(idle_connections_are_bounded_and_lock_nobody_out)
{
    enum { EXTRA = 20, COUNT = HTTP_MAX_CONNECTIONS + EXTRA };
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    RawStream *streams = NEW(RawStream, COUNT);
    for (int i = 0; i < COUNT; i++) {
        streams[i] = raw_stream_open(harness.address);
        net_harness_step(harness.net);
    }
    expect(&harness, "GET /", "", "HTTP/1.1 200");
    for (int i = 0; i < COUNT; i++) {
        raw_stream_read(&streams[i]);
        assert_int_equal(streams[i].has_ended, i <= EXTRA);
        close(streams[i].descriptor);
    }
    free(streams);
    web_harness_destroy(&harness);
}

static Address ip(const char *text)
{
    Address address = {0};
    assert_true(address_parse_ip(text, &address));
    return address;
}

TEST(a_subscriber_that_floods_closes_only_its_own_connections)
{
    ConnectionTable *table = NEW(ConnectionTable, 1);
    const HttpConnection *honest = connection_table_add(table, ip("192.0.2.1"), false, 0);
    Address flooder = ip("2001:db8::");
    int admitted = 0;
    for (int i = 0; i < 200; i++) {
        flooder.ip[15] = (uint8_t)i;
        admitted += connection_table_add(table, flooder, false, 1) != NULL;
    }
    assert_int_equal(admitted, 128);
    int serving = 0;
    for (int i = 0; i < CONNECTION_TABLE_SIZE; i++) {
        serving += table->connections[i].is_open;
    }
    assert_int_equal(serving, 1 + HTTP_MAX_PER_SUBSCRIBER);
    for (uint32_t i = 0; i < 200; i++) {
        connection_table_add(table, address_from_ipv4(0xC6336400 + i % 10, 0), false, 2);
    }
    assert_true(honest->is_open && address_same_ip(honest->address, ip("192.0.2.1")));
    free(table);
}

TEST(an_origin_must_name_the_host_and_its_port)
{
    const struct {
        const char *origin, *host;
        bool directly, by_proxy;
    } cases[] = {
        {"http://farm:8", "FARM:8", true, true},
        {"https://farm", "farm:443", true, true},
        {"http://farm", "farm", true, true},
        {"http://[::1]:8", "[::1]:8", true, true},
        {"https://farm:8", "farm", false, true},
        {"http://[::1]:8", "[::1]", false, true},
        {"http://farm:9", "farm:8", false, false},
        {"http://farm", "farm:443", false, false},
        {"http://farm.example", "farm", false, false},
        {"http://far", "farm", false, false},
        {"null", "null", false, false},
        {"http://farm", NULL, false, false},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        CHECK(headers_origin_matches(cases[i].origin, cases[i].host, false) == cases[i].directly &&
                  headers_origin_matches(cases[i].origin, cases[i].host, true) == cases[i].by_proxy,
              "case %d", i);
    }
}

TEST(a_bad_upgrade_is_refused_with_its_cause)
{
#define UPGRADE "Upgrade: websocket\r\nConnection: keep-alive, Upgrade\r\n"
#define KEY "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n"
#define VERSION "Sec-WebSocket-Version: 13\r\n"
    WebHarness harness = web_harness_create((NetHarnessDef){0}, NULL);
    const char *const cases[][2] = {
        {UPGRADE VERSION "Sec-WebSocket-Key: short==\r\n", "HTTP/1.1 400"},
        {UPGRADE KEY "Sec-WebSocket-Version: 8\r\n", "HTTP/1.1 426"},
        {UPGRADE KEY VERSION "Origin: http://other\r\n", "HTTP/1.1 403"},
        {UPGRADE KEY VERSION "Origin: http://other\r\nX-Forwarded-Host: other\r\n", "HTTP/1.1 403"},
        /* The example in RFC 6455. */
        {UPGRADE KEY VERSION "Origin: http://farm:8\r\n", "s3pPLMBiTxaQ9kYGzzhZRbK+xOo="},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char request[512];
        snprintf(request, sizeof request, "GET /x HTTP/1.1\r\nHost: farm:8\r\n%s\r\n", cases[i][0]);
        RawStream stream = raw_stream_open(harness.address);
        raw_stream_send(&stream, request, strlen(request));
        web_harness_await(&harness, &stream, cases[i][1]);
        close(stream.descriptor);
    }
    web_harness_destroy(&harness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_page_is_served_gzipped_or_not_under_its_policy),
        cmocka_unit_test(a_cached_file_is_not_sent_again),
        cmocka_unit_test(nothing_else_is_served),
        cmocka_unit_test(a_request_that_trickles_is_cut_off_and_each_response_restarts_the_time),
        cmocka_unit_test(idle_connections_are_bounded_and_lock_nobody_out),
        cmocka_unit_test(a_subscriber_that_floods_closes_only_its_own_connections),
        cmocka_unit_test(an_origin_must_name_the_host_and_its_port),
        cmocka_unit_test(a_bad_upgrade_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
