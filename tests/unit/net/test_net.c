/* Addresses, the packet filter in front of ENet, and the simulated link that other tests rely on.
 */
#include "net/link_simulator.h"
#include "support/testing.h"
#include "udp/packet_filter.h"
#include "udp/resolve.h"

#define FILTER(...) packet_filter_check((uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

TEST(an_address_takes_its_own_port_or_the_default)
{
    const char *const cases[][2] = {{"127.0.0.9", "127.0.0.9:24700"},
                                    {"LocalHost:1", "127.0.0.1:1"},
                                    {"192.0.2.200:65535", "192.0.2.200:65535"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Address address;
        Error error;
        assert_int_equal(resolve_address(cases[i][0], 24700, &address, &error), EXIT_DONE);
        assert_string_equal(address_format(address).text, cases[i][1]);
    }
}

TEST(a_malformed_address_is_a_bad_call)
{
    const char *const cases[][2] = {
        {"", "not a host name"},           {"127.0.0.256", "not a host name"},
        {"a b", "not a host name"},        {"[::g]:80", "IPv6"},
        {"localhost:", "the port of"},     {"localhost:0", "the port of"},
        {"localhost:65536", "the port of"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Address address;
        Error error;
        assert_int_equal(resolve_address(cases[i][0], 1, &address, &error), EXIT_USAGE);
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(the_packet_filter_passes_only_what_the_protocol_sends)
{
    /* A ping and a reliable packet; an unsequenced packet; a connect. */
    assert_int_equal(FILTER(0x80, 1, 0, 0, 0x85, 0, 0, 1, 0x86, 0, 0, 1, 0, 3, 9, 0, 0),
                     PACKET_TRAFFIC);
    assert_int_equal(FILTER(0, 1, 0x49, 1, 0, 0, 0, 1, 0, 3, 9, 0, 0), PACKET_TRAFFIC);
    assert_int_equal(FILTER(0x8F, 0xFF, 0, 0, 0x82, [51] = 0), PACKET_CONNECT);

    /* Both kinds of fragment; a sequenced packet; an empty one; one cut short; a stray ping. */
    assert_int_equal(FILTER(0, 1, 0x88, 0, 0, 1, 0, 1, 0, 0, 0, 0x10, [25] = 0), PACKET_JUNK);
    assert_int_equal(FILTER(0, 1, 0x0C, 0, 0, 1, 0, 1, 0, 0, 0, 0x10, [25] = 0), PACKET_JUNK);
    assert_int_equal(FILTER(0, 1, 0x07, 0, 0, 9, 0, 1, 0, 3, 9, 0, 0), PACKET_JUNK);
    assert_int_equal(FILTER(0, 1, 0x86, 0, 0, 9, 0, 0), PACKET_JUNK);
    assert_int_equal(FILTER(0, 1, 0x86, 0, 0, 9, 0, 4, 9, 0, 0), PACKET_JUNK);
    assert_int_equal(FILTER(0x8F, 0xFF, 0, 0, 0x85, 0, 0, 1), PACKET_JUNK);
}

TEST(the_packet_filter_stops_nearly_all_noise_and_reads_none_past_its_end)
{
    Random random = {1};
    int passed = 0;
    for (int i = 0; i < 20000; i++) {
        const int size = random_below(&random, 80);
        uint8_t *bytes = NEW(uint8_t, size);
        for (int at = 0; at < size; at++) {
            bytes[at] = (uint8_t)random_next(&random);
        }
        passed += packet_filter_check(bytes, (size_t)size) != PACKET_JUNK;
        free(bytes);
    }
    assert_in_range(passed, 0, 400);
}

TEST(the_link_simulator_applies_its_latency_loss_and_duplicates)
{
    enum { COUNT = 10000 };
    const LinkConditions conditions = {0.2, 0.03, .loss = 0.25, .duplicate = 0.2, .mtu = 32};
    LinkSimulator link = {.random = {1}};
    int arrived = 0;
    int overtaken = 0;
    int newest = 0;
    for (int ms = 0; ms < COUNT + 200; ms++) {
        const int words[2] = {ms};
        link_simulator_send(&link, &conditions, ms / 1000.0, (const uint8_t *)words,
                            ms < COUNT ? 4 : 5);
        for (LinkPacket packet; link_simulator_receive(&link, ms / 1000.0, &packet); arrived++) {
            int sent = 0;
            memcpy(&sent, packet.bytes, sizeof sent);
            assert_int_equal(packet.size, 4);
            assert_in_range(ms - sent, 70, 131);
            overtaken += sent < newest;
            newest = sent > newest ? sent : newest;
        }
    }
    assert_near(arrived, COUNT * 0.75 * 1.2, 200);
    assert_true(overtaken > COUNT / 2);
    link_simulator_free(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_address_takes_its_own_port_or_the_default),
        cmocka_unit_test(a_malformed_address_is_a_bad_call),
        cmocka_unit_test(the_packet_filter_passes_only_what_the_protocol_sends),
        cmocka_unit_test(the_packet_filter_stops_nearly_all_noise_and_reads_none_past_its_end),
        cmocka_unit_test(the_link_simulator_applies_its_latency_loss_and_duplicates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
