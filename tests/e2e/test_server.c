/* muster-server as a process, joined by muster-soak over real sockets. */
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/random.h"
#include "os/clock.h"
#include "protocol/message.h"
#include "support/programs.h"
#include "udp/resolve.h"
#include "udp/sockaddr.h"
#include "udp/udp_transport.h"

/* Plays until it is stopped. */
static Subprocess join(Server *server)
{
    Subprocess soak = program_start(ARGS("muster-soak", "--connect", server->address, "--clients",
                                         "1", "--duration", "600", "--json"));
    program_await(&server->child, " joined from ");
    return soak;
}

/* Stops a soak, which must have passed, and returns its report. */
static cJSON *finish(Subprocess *soak)
{
    subprocess_signal(soak, SIGINT);
    CHECK(program_wait(soak) == 0, "%s", soak->err.text);
    cJSON *report = program_json(soak);
    subprocess_free(soak);
    return report;
}

static void expect_failure(Subprocess *soak, const char *reason)
{
    assert_int_equal(program_wait(soak), 1);
    assert_contains(soak->err.text, reason);
    cJSON *report = program_json(soak);
    assert_true(json_number(report, "passed") == 0 && json_number(report, "dropped") == 1);
    cJSON_Delete(report);
    subprocess_free(soak);
}

TEST(a_port_in_use_is_named)
{
    Server server = server_start(ARGS(NULL));
    assert_refused(
        ARGS("muster-server", "--bind", "127.0.0.1", "--port", strchr(server.address, ':') + 1), 1,
        "the port is already in use");
    subprocess_free(&server.child);
}

TEST(no_server_at_the_address_is_reported_within_five_seconds)
{
    Server server = server_start(ARGS(NULL));
    subprocess_free(&server.child);
    Subprocess soak = program_run(ARGS("muster-soak", "--connect", server.address, "--json"));
    assert_int_equal(soak.status, 1);
    assert_contains(soak.err.text, "no server answered at");
    assert_contains(soak.err.text, server.address);
    cJSON *report = program_json(&soak);
    assert_between(json_number(report, "seconds"), 0, 5);
    assert_true(json_number(report, "joined") == 0 && json_number(report, "dropped") == 0);
    cJSON_Delete(report);
    subprocess_free(&soak);
}

TEST(a_full_server_and_a_wrong_password_are_refusals_and_not_retried)
{
    Server server = server_start(ARGS("--max-players", "1"));
    Subprocess joined = join(&server);
    assert_refused(ARGS("muster-soak", "--connect", server.address, "--clients", "1"), 1,
                   "the server is full");
    cJSON_Delete(finish(&joined));
    subprocess_free(&server.child);

    server = server_start(ARGS("--password", "baa-ram-ewe"));
    assert_refused(
        ARGS("muster-soak", "--connect", server.address, "--clients", "1", "--password", "woof"), 1,
        "the password is wrong");
    Subprocess soak = program_run(ARGS("muster-soak", "--connect", server.address, "--duration",
                                       "0.5", "--password", "baa-ram-ewe"));
    assert_int_equal(soak.status, 0);
    subprocess_free(&soak);
    setenv("MUSTER_PASSWORD", "baa-ram-ewe", 1);
    soak = program_run(ARGS("muster-soak", "--connect", server.address, "--duration", "0.5"));
    unsetenv("MUSTER_PASSWORD");
    assert_int_equal(soak.status, 0);
    program_await(&server.child, " joined from ");
    const char *log = server.child.err.text;
    const char *refusal = strstr(log, "refused");
    CHECK(refusal && !strstr(refusal + 1, "refused") && !strstr(log, "baa-ram"), "%s", log);
    subprocess_free(&soak);
    subprocess_free(&server.child);
}

TEST(sigint_and_sigterm_end_the_server_cleanly_and_its_players_are_told)
{
    const int signals[] = {SIGINT, SIGTERM};
    for (int i = 0; i < COUNT_OF(signals); i++) {
        Server server = server_start(ARGS(NULL));
        Subprocess soak = join(&server);
        clock_sleep(0.5);
        subprocess_signal(&server.child, signals[i]);
        assert_int_equal(program_wait(&server.child), 0);
        expect_failure(&soak, "the server shut down");
        subprocess_free(&server.child);
    }
}

TEST(a_server_killed_midway_fails_the_soak)
{
    Server server = server_start(ARGS(NULL));
    Subprocess soak = join(&server);
    clock_sleep(1);
    subprocess_signal(&server.child, SIGKILL);
    expect_failure(&soak, "lost the connection");
    subprocess_free(&server.child);
}

TEST(a_server_that_is_stopped_and_continued_gets_its_players_back)
{
    Server server = server_start(ARGS(NULL));
    Subprocess soak = join(&server);
    clock_sleep(1);
    subprocess_signal(&server.child, SIGSTOP);
    clock_sleep(4);
    subprocess_signal(&server.child, SIGCONT);
    program_await(&server.child, " rejoined from ");
    cJSON_Delete(finish(&soak));
    subprocess_free(&server.child);
}

static Address address_of(const Server *server)
{
    Address address;
    Error error;
    assert_int_equal(resolve_address(server->address, 0, &address, &error), EXIT_DONE);
    return address;
}

/* Says hello as a later version would, and returns the disconnect code. */
static uint32_t hello_as_version_2(Transport *transport)
{
    const uint8_t hello[] = {MESSAGE_HELLO, 6, 0, 'M', 'S', 'T', 'R', 2, 0};
    const PeerId peer = transport_connect(transport, clock_now());
    for (;;) {
        for (NetEvent event; transport_poll(transport, clock_now(), &event);) {
            if (event.kind == NET_EVENT_DISCONNECTED) {
                return event.disconnect_code;
            }
            transport_send(transport, peer, DELIVERY_RELIABLE, hello, sizeof hello);
        }
        udp_transport_wait(transport, 0.05);
    }
}

TEST(another_version_is_refused_however_often_without_flooding_the_log)
{
    Server server = server_start(ARGS(NULL));
    Error error;
    Transport *transport = udp_transport_client(address_of(&server), &error);
    const Seconds start = clock_now();
    for (int i = 0; i < 200; i++) {
        assert_int_equal(hello_as_version_2(transport), disconnect_encode(DISCONNECT_VERSION));
    }
    subprocess_signal(&server.child, SIGTERM);
    program_wait(&server.child);
    int lines = 0;
    for (const char *at = server.child.err.text; (at = strstr(at + 1, "version 2, not 1"));) {
        lines++;
    }
    assert_between(lines, 1, 41 + 2 * (clock_now() - start));
    transport_destroy(transport);
    subprocess_free(&server.child);
}

static void send_garbage(Server *server)
{
    const struct sockaddr_in name = sockaddr_from_address(address_of(server));
    const int sender = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    const int sizes[] = {0, 1, 4, 52, 300, 1200, 1500, 4097, 65000};
    static uint8_t bytes[65000];
    Random random = {1};
    for (int i = 0; i < 4500; i++) {
        for (int at = 0; at < 64; at++) {
            bytes[at] = (uint8_t)random_next(&random);
        }
        sendto(sender, bytes, (size_t)sizes[i % COUNT_OF(sizes)], 0, (const struct sockaddr *)&name,
               sizeof name);
        if (i % 18 == 0) {
            subprocess_poll(&server->child, 0.004);
        }
    }
    close(sender);
}

TEST(garbage_and_oversized_datagrams_are_ignored_silently)
{
    Server server = server_start(ARGS(NULL));
    Subprocess soak = join(&server);
    subprocess_poll(&server.child, 0.2);
    const int logged = server.child.err.size;
    send_garbage(&server);
    CHECK(server.child.err.size - logged < 300, "%s", server.child.err.text);
    assert_int_equal(server.child.status, SUBPROCESS_RUNNING);
    cJSON_Delete(finish(&soak));
    subprocess_free(&server.child);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_port_in_use_is_named),
        cmocka_unit_test(no_server_at_the_address_is_reported_within_five_seconds),
        cmocka_unit_test(a_full_server_and_a_wrong_password_are_refusals_and_not_retried),
        cmocka_unit_test(sigint_and_sigterm_end_the_server_cleanly_and_its_players_are_told),
        cmocka_unit_test(a_server_killed_midway_fails_the_soak),
        cmocka_unit_test(a_server_that_is_stopped_and_continued_gets_its_players_back),
        cmocka_unit_test(another_version_is_refused_however_often_without_flooding_the_log),
        cmocka_unit_test(garbage_and_oversized_datagrams_are_ignored_silently),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
