/* The interpolation clock, prediction, and a server that sends bad data. */
#include "support/net_harness.h"

static const NetHarnessDef open_field = {
    .scenario_text = "[scenario]\nmode = free\n[field]\nsize = 400 400\n[flock a]\ncount = 4\n"};

/* A server that sends a snapshot each tick, over a link, to a screen of 120 frames a second. */
typedef struct Screen {
    InterpClock interp_clock;
    LinkSimulator link;
    LinkConditions conditions;
    Tick tick;
    Seconds now;

    int frames, starved;     /* in the last span watched */
    double slowest, fastest; /* against real time */
    double lag;              /* ticks behind the server, at the end */
} Screen;

static void watch(Screen *screen, int seconds)
{
    screen->frames = screen->starved = 0;
    screen->slowest = screen->fastest = 1;
    for (; screen->frames < 120 * seconds; screen->frames++) {
        screen->now += TICK_SECONDS / 4;
        if (screen->frames % 4 == 0) {
            screen->tick++;
            link_simulator_send(&screen->link, &screen->conditions, screen->now,
                                (const uint8_t *)&screen->tick, sizeof screen->tick);
        }
        for (LinkPacket packet; link_simulator_receive(&screen->link, screen->now, &packet);) {
            Tick tick = 0;
            memcpy(&tick, packet.bytes, sizeof tick);
            interp_clock_observe(&screen->interp_clock, tick, screen->now);
        }
        const InterpClock before = screen->interp_clock;
        if (before.count == 0) {
            continue;
        }
        const TickTime time = interp_clock_time(&screen->interp_clock, screen->now);
        const double pace = before.is_running ? (time - before.time) * 4 : 1;
        assert_between(pace, 0, INFINITY);
        assert_between(time, -INFINITY, (double)before.newest + 0.25 * TICK_RATE);
        screen->slowest = fmin(screen->slowest, pace);
        screen->fastest = fmax(screen->fastest, pace);
        screen->starved += time >= (double)before.newest;
        screen->lag = (double)screen->tick - time;
    }
}

TEST(interp_clock_keeps_an_even_pace_on_a_jittery_link_at_any_uptime)
{
    for (uint64_t day = 0; day <= 300; day += 30) {
        Screen screen = {.link.random = {day},
                         .conditions = {0.15, 0.03, 0.05, 0.05},
                         .tick = (Tick)day * 86400 * TICK_RATE,
                         .now = (double)day * 86400};
        watch(&screen, 60);
        assert_between(screen.slowest, 0.9, 1);
        assert_between(screen.fastest, 1, 1.1);
        assert_in_range(screen.starved, 0, screen.frames / 1000);
        assert_between(screen.lag, 6, 10);
        link_simulator_free(&screen.link);
    }
}

TEST(interp_clock_waits_longer_for_more_jitter_and_drifts_with_the_round_trip)
{
    Screen screen = {.conditions.latency = 0.04};
    watch(&screen, 5);
    const double lag = screen.lag;
    const LinkConditions changes[] = {{.latency = 0.3}, {0.6, .jitter = 0.25}, {.latency = 0.04}};
    const double extra_lags[][2] = {{3.5, 4.5}, {11, 18}, {-0.5, 0.5}};
    for (int i = 0; i < COUNT_OF(changes); i++) {
        screen.conditions = changes[i];
        watch(&screen, 10);
        assert_between(screen.lag - lag, extra_lags[i][0], extra_lags[i][1]);
        assert_between(screen.slowest, 0.49, 1);
        assert_between(screen.fastest, 1, 1.16);
    }
    link_simulator_free(&screen.link);
}

TEST(after_a_stall_interp_clock_returns_to_the_present)
{
    for (int seconds = 1; seconds <= 10; seconds += 3) {
        Screen screen = {.conditions.latency = 0.1};
        watch(&screen, 3);
        const double lag = screen.lag;
        screen.conditions.loss = 1;
        watch(&screen, seconds);
        screen.conditions.loss = 0;
        watch(&screen, 1);
        assert_near(screen.lag, lag, 1);
        link_simulator_free(&screen.link);
    }
}

TEST(a_key_moves_the_own_excavator_in_the_same_frame)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.4});
    const Seconds frame = harness->now + 0.01;
    const Excavator idle = session_own_excavator(ann->session, (Controls){0}, frame);
    const Excavator driven =
        session_own_excavator(ann->session, (Controls){127, .steer = 127}, frame);
    assert_true(vec2_distance(driven.position, idle.position) > 0);
    assert_true(wrap_angle(driven.heading - idle.heading) > 0);
    net_harness_destroy(harness);
}

TEST(prediction_is_exactly_what_the_server_goes_on_to_do)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.2});
    const Prediction *prediction = &ann->session->prediction;
    Random random = {1};
    net_harness_run(harness, 3);
    for (int i = 0; i < 40; i++) {
        ann->player_input.controls =
            (Controls){excavator_lever(random_between(&random, -1, 2)),
                       .steer = excavator_lever(random_between(&random, -1, 1))};
        net_harness_run(harness, 0.2);
        assert_near(vec2_length(prediction->position_error), 0, 1e-6);
    }
    assert_true(vec2_distance(prediction->state.position,
                              net_harness_entity(harness, ann)->excavator.position) > 0.01F);
    ann->player_input.controls = (Controls){0};
    net_harness_run(harness, 2);
    assert_near(vec2_distance(prediction->state.position,
                              net_harness_entity(harness, ann)->excavator.position),
                0, 1e-6);
    net_harness_destroy(harness);
}

TEST(other_excavators_are_shown_where_they_were_and_block_the_prediction)
{
    NetHarness *harness = net_harness_create(
        &(NetHarnessDef){.scenario_text = "[field]\nsize = 400 400\n[flock a]\ncount = 1\n"
                                          "[excavator a]\nposition = 50 90\nheading = 0\n"
                                          "[excavator b]\nposition = 60 90\n"});
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.3});
    const HarnessPlayer *bob =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.1});
    net_harness_run(harness, 1);
    ann->player_input.controls.drive = CONTROL_FULL;
    const Tick start = harness->game->tick;
    float truth[3 * TICK_RATE + 2] = {0};
    for (int step = 0; step < 6 * TICK_RATE; step++) {
        truth[harness->game->tick - start] = net_harness_entity(harness, ann)->excavator.position.x;
        net_harness_step(harness);
        assert_between(ann->session->prediction.state.position.x, 50, 60 - 1.9 * EXCAVATOR_RADIUS);
        WorldView view = {0};
        const Tick shown = (Tick)bob->view.time;
        if (shown >= start && session_view(bob->session, (double)shown, &view)) {
            assert_near(view.excavators[0].position.x, truth[shown - start], 0.15);
        }
        world_view_free(&view);
    }
    assert_near(bob->view.excavators[0].position.x, 60 - 2 * EXCAVATOR_RADIUS, 0.1);
    net_harness_destroy(harness);
}

TEST(a_correction_is_eased_out)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.1});
    Vec2 shown = session_own_excavator(ann->session, (Controls){0}, harness->now).position;
    Vec2 *truth = &net_harness_entity(harness, ann)->excavator.position;
    truth->x += 1;
    for (int frame = 0; frame < 60; frame++) {
        net_harness_step(harness);
        const Vec2 next = session_own_excavator(ann->session, (Controls){0}, harness->now).position;
        assert_between(next.x - shown.x, 0, 0.15);
        shown = next;
    }
    assert_near(shown.x, truth->x, 0.01);
    net_harness_destroy(harness);
}

TEST(motion_is_smooth_while_ticks_and_sequence_numbers_wrap)
{
    const Tick starts[] = {0, UINT16_MAX - 90, 30 * 86400 * TICK_RATE, INT32_MAX - 90,
                           UINT32_MAX - 90};
    for (int i = 0; i < COUNT_OF(starts); i++) {
        NetHarness *harness = net_harness_create(
            &(NetHarnessDef){.world.scenario = "crowd", .first_tick = starts[i]});
        HarnessPlayer *ann =
            net_harness_join(harness, &(HarnessPlayerDef){.conditions.latency = 0.1});
        ann->session->prediction.sequence = UINT16_MAX - 90;
        net_harness_run(harness, 2);
        ann->player_input.controls.steer = CONTROL_FULL;
        const int64_t bytes = ann->link.transport->bytes_in;
        for (int step = 0; step < 180; step++) {
            const TickTime time = ann->view.time;
            const Vec2 position = ann->view.sheep[7].position;
            net_harness_step(harness);
            assert_int_equal(ann->view.sheep_count, 1000);
            assert_near(ann->view.time - time, HARNESS_STEP * TICK_RATE, 0.02);
            assert_between(vec2_distance(ann->view.sheep[7].position, position), 0,
                           4.5 * HARNESS_STEP);
            assert_near(ann->session->prediction.heading_error, 0, 1e-5);
        }
        assert_between((double)(ann->link.transport->bytes_in - bytes) * 8 / 3000, 50, 160);
        assert_int_equal(ann->session->snapshot_buffer.newest / 8, (harness->game->tick - 2) / 8);
        net_harness_destroy(harness);
    }
}

/* Sends a message as if the server had. */
static void forge(NetHarness *harness, const HarnessPlayer *player, Delivery delivery,
                  const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    assert_true(message_write(&packet, message));
    transport_send(harness->transport, player->session->connection.peer, delivery, bytes,
                   packet.at);
}

TEST(a_snapshot_with_a_bad_checksum_is_counted_and_never_shown)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    forge(
        harness, ann, DELIVERY_UNRELIABLE,
        &(Message){MESSAGE_SNAPSHOT,
                   .snapshot = {.tick = 1 << 20, .level_serial = ann->session->game_state.serial}});
    net_harness_run(harness, 1);
    assert_int_equal(ann->session->mismatches, 1);
    assert_int_equal(ann->session->snapshot_buffer.newest, harness->game->tick);
    assert_int_equal(ann->view.sheep_count, 4);
    net_harness_destroy(harness);
}

TEST(malformed_level_info_ends_the_connection)
{
    const uint8_t junk[8] = {200};
    const LevelInfoChunk chunks[] = {{9, LEVEL_INFO_MAX_BYTES + 1, 0, {junk, 8}},
                                     {9, 9000, 8000, {junk, 8}},
                                     {9, 8, 0, {junk, 8}}};
    NetHarness *harness = net_harness_create(&open_field);
    for (int i = 0; i < COUNT_OF(chunks); i++) {
        const HarnessPlayer *ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
        forge(harness, ann, DELIVERY_RELIABLE,
              &(Message){MESSAGE_LEVEL_INFO_CHUNK, .level_chunk = chunks[i]});
        net_harness_run(harness, 0.1);
        assert_contains(ann->session->connection.error.text, "malformed");
    }
    net_harness_destroy(harness);
}

TEST(a_wrong_version_or_a_second_challenge_ends_the_connection)
{
    NetHarness *harness = net_harness_create(&open_field);
    const HarnessPlayer *ann = net_harness_join(harness, &(HarnessPlayerDef){0});
    const HarnessPlayer *bob = net_harness_join(harness, &(HarnessPlayerDef){.password = "baa"});
    harness->is_suspended = true;
    for (NetEvent event; transport_poll(harness->transport, harness->now, &event);) {
    }
    transport_disconnect(harness->transport, ann->session->connection.peer,
                         7 << 16 | DISCONNECT_VERSION);
    for (int i = 0; i < 2; i++) {
        forge(harness, bob, DELIVERY_RELIABLE, &(Message){.kind = MESSAGE_CHALLENGE});
    }
    net_harness_step(harness);
    assert_string_equal(ann->session->connection.error.text,
                        "cannot join the harness: the server speaks protocol version 7, and this "
                        "program version 1");
    assert_contains(bob->session->connection.error.text, "malformed");
    net_harness_destroy(harness);
}

TEST(a_first_connect_times_out_in_5_seconds_and_a_rejoin_after_a_minute)
{
    NetHarness *harness = net_harness_create(&open_field);
    const HarnessPlayer *ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    harness->is_suspended = true;
    const HarnessPlayer *bob = net_harness_join(harness, &(HarnessPlayerDef){0});
    assert_between(net_harness_settle(harness, bob), 4, 4.5);
    assert_contains(bob->session->connection.error.text, "no server answered at the harness");
    assert_true(connection_is_reconnecting(&ann->session->connection));
    assert_between(net_harness_settle(harness, ann), 60, 80);
    assert_contains(ann->session->connection.error.text, "could not rejoin");
    net_harness_destroy(harness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interp_clock_keeps_an_even_pace_on_a_jittery_link_at_any_uptime),
        cmocka_unit_test(interp_clock_waits_longer_for_more_jitter_and_drifts_with_the_round_trip),
        cmocka_unit_test(after_a_stall_interp_clock_returns_to_the_present),
        cmocka_unit_test(a_key_moves_the_own_excavator_in_the_same_frame),
        cmocka_unit_test(prediction_is_exactly_what_the_server_goes_on_to_do),
        cmocka_unit_test(other_excavators_are_shown_where_they_were_and_block_the_prediction),
        cmocka_unit_test(a_correction_is_eased_out),
        cmocka_unit_test(motion_is_smooth_while_ticks_and_sequence_numbers_wrap),
        cmocka_unit_test(a_snapshot_with_a_bad_checksum_is_counted_and_never_shown),
        cmocka_unit_test(malformed_level_info_ends_the_connection),
        cmocka_unit_test(a_wrong_version_or_a_second_challenge_ends_the_connection),
        cmocka_unit_test(a_first_connect_times_out_in_5_seconds_and_a_rejoin_after_a_minute),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
