/* The playback clock, the player's own excavator, and a server that is not to be trusted. */
#include "support/net_harness.h"

static const RigDef open_field = {
    .scenario_text = "[scenario]\nmode = free\n[field]\nsize = 400 400\n[flock a]\ncount = 4\n"};

/* A server that sends a snapshot each tick, over a link, to a screen of 120 frames a second. */
typedef struct Screen {
    Playback playback;
    BadLink link;
    LinkFaults faults;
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
            bad_link_send(&screen->link, &screen->faults, screen->now,
                          (const uint8_t *)&screen->tick, sizeof screen->tick);
        }
        for (LinkPacket packet; bad_link_receive(&screen->link, screen->now, &packet);) {
            Tick tick = 0;
            memcpy(&tick, packet.bytes, sizeof tick);
            playback_observe(&screen->playback, tick, screen->now);
        }
        const Playback before = screen->playback;
        if (before.count == 0) {
            continue;
        }
        const TickTime time = playback_time(&screen->playback, screen->now);
        const double pace = before.is_running ? (time - before.time) * 4 : 1;
        assert_between(pace, 0, INFINITY);
        assert_between(time, -INFINITY, (double)before.newest + 0.25 * TICK_RATE);
        screen->slowest = fmin(screen->slowest, pace);
        screen->fastest = fmax(screen->fastest, pace);
        screen->starved += time >= (double)before.newest;
        screen->lag = (double)screen->tick - time;
    }
}

TEST(playback_keeps_an_even_pace_on_a_jittery_link_on_any_day)
{
    for (uint64_t day = 0; day <= 300; day += 30) {
        Screen screen = {.link.random = {day},
                         .faults = {0.15, 0.03, 0.05, 0.05},
                         .tick = (Tick)day * 86400 * TICK_RATE,
                         .now = (double)day * 86400};
        watch(&screen, 60);
        assert_between(screen.slowest, 0.9, 1);
        assert_between(screen.fastest, 1, 1.1);
        assert_in_range(screen.starved, 0, screen.frames / 1000);
        assert_between(screen.lag, 6, 10);
        bad_link_free(&screen.link);
    }
}

TEST(playback_waits_longer_for_more_jitter_and_drifts_with_the_round_trip)
{
    Screen screen = {.faults.latency = 0.04};
    watch(&screen, 5);
    const double lag = screen.lag;
    const LinkFaults changes[] = {{.latency = 0.3}, {0.6, .jitter = 0.25}, {.latency = 0.04}};
    const double extra_lags[][2] = {{3.5, 4.5}, {11, 18}, {-0.5, 0.5}};
    for (int i = 0; i < COUNT_OF(changes); i++) {
        screen.faults = changes[i];
        watch(&screen, 10);
        assert_between(screen.lag - lag, extra_lags[i][0], extra_lags[i][1]);
        assert_between(screen.slowest, 0.49, 1);
        assert_between(screen.fastest, 1, 1.16);
    }
    bad_link_free(&screen.link);
}

TEST(after_a_stall_playback_returns_to_the_present)
{
    for (int seconds = 1; seconds <= 10; seconds += 3) {
        Screen screen = {.faults.latency = 0.1};
        watch(&screen, 3);
        const double lag = screen.lag;
        screen.faults.loss = 1;
        watch(&screen, seconds);
        screen.faults.loss = 0;
        watch(&screen, 1);
        assert_near(screen.lag, lag, 1);
        bad_link_free(&screen.link);
    }
}

TEST(a_key_moves_the_own_excavator_in_the_same_frame)
{
    Rig *rig = rig_create(&open_field);
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.faults.latency = 0.4});
    const Seconds frame = rig->now + 0.01;
    const Excavator idle = session_own(ann->session, (Controls){0}, frame);
    const Excavator driven = session_own(ann->session, (Controls){127, .steer = 127}, frame);
    assert_true(vec2_distance(driven.position, idle.position) > 0);
    assert_true(wrap_angle(driven.heading - idle.heading) > 0);
    rig_destroy(rig);
}

TEST(prediction_is_exactly_what_the_server_goes_on_to_do)
{
    Rig *rig = rig_create(&open_field);
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.faults.latency = 0.2});
    const Prediction *prediction = &ann->session->prediction;
    Random random = {1};
    rig_run(rig, 3);
    for (int i = 0; i < 40; i++) {
        ann->intent.controls = (Controls){excavator_lever(random_between(&random, -1, 2)),
                                          .steer = excavator_lever(random_between(&random, -1, 1))};
        rig_run(rig, 0.2);
        assert_near(vec2_length(prediction->position_error), 0, 1e-6);
    }
    assert_true(vec2_distance(prediction->state.position,
                              rig_machine(rig, ann)->excavator.position) > 0.01F);
    ann->intent.controls = (Controls){0};
    rig_run(rig, 2);
    assert_near(
        vec2_distance(prediction->state.position, rig_machine(rig, ann)->excavator.position), 0,
        1e-6);
    rig_destroy(rig);
}

TEST(other_machines_are_shown_where_they_were_and_block_the_prediction)
{
    Rig *rig =
        rig_create(&(RigDef){.scenario_text = "[field]\nsize = 400 400\n[flock a]\ncount = 1\n"
                                              "[excavator a]\nposition = 50 90\nheading = 0\n"
                                              "[excavator b]\nposition = 60 90\n"});
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.faults.latency = 0.3});
    const RigPlayer *bob = rig_seat(rig, &(RigPlayerDef){.faults.latency = 0.1});
    rig_run(rig, 1);
    ann->intent.controls.drive = CONTROL_FULL;
    const Tick start = rig->game->tick;
    float truth[3 * TICK_RATE + 2] = {0};
    for (int step = 0; step < 6 * TICK_RATE; step++) {
        truth[rig->game->tick - start] = rig_machine(rig, ann)->excavator.position.x;
        rig_step(rig);
        assert_between(ann->session->prediction.state.position.x, 50, 60 - 1.9 * EXCAVATOR_RADIUS);
        View view = {0};
        const Tick shown = (Tick)bob->view.time;
        if (shown >= start && session_view(bob->session, (double)shown, &view)) {
            assert_near(view.excavators[0].position.x, truth[shown - start], 0.15);
        }
        view_free(&view);
    }
    assert_near(bob->view.excavators[0].position.x, 60 - 2 * EXCAVATOR_RADIUS, 0.1);
    rig_destroy(rig);
}

TEST(a_correction_is_eased_out)
{
    Rig *rig = rig_create(&open_field);
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.faults.latency = 0.1});
    Vec2 shown = session_own(ann->session, (Controls){0}, rig->now).position;
    Vec2 *truth = &rig_machine(rig, ann)->excavator.position;
    truth->x += 1;
    for (int frame = 0; frame < 60; frame++) {
        rig_step(rig);
        const Vec2 next = session_own(ann->session, (Controls){0}, rig->now).position;
        assert_between(next.x - shown.x, 0, 0.15);
        shown = next;
    }
    assert_near(shown.x, truth->x, 0.01);
    rig_destroy(rig);
}

TEST(motion_is_smooth_while_ticks_and_sequence_numbers_wrap)
{
    const Tick starts[] = {0, UINT16_MAX - 90, 30 * 86400 * TICK_RATE, INT32_MAX - 90,
                           UINT32_MAX - 90};
    for (int i = 0; i < COUNT_OF(starts); i++) {
        Rig *rig = rig_create(&(RigDef){.world.scenario = "crowd", .first_tick = starts[i]});
        RigPlayer *ann = rig_join(rig, &(RigPlayerDef){.faults.latency = 0.1});
        ann->session->prediction.sequence = UINT16_MAX - 90;
        rig_run(rig, 2);
        ann->intent.controls.steer = CONTROL_FULL;
        const int64_t bytes = ann->link.transport->bytes_in;
        for (int step = 0; step < 180; step++) {
            const TickTime time = ann->view.time;
            const Vec2 position = ann->view.sheep[7].position;
            rig_step(rig);
            assert_int_equal(ann->view.sheep_count, 1000);
            assert_near(ann->view.time - time, RIG_STEP * TICK_RATE, 0.02);
            assert_between(vec2_distance(ann->view.sheep[7].position, position), 0, 4.5 * RIG_STEP);
            assert_near(ann->session->prediction.heading_error, 0, 1e-5);
        }
        assert_between((double)(ann->link.transport->bytes_in - bytes) * 8 / 3000, 50, 160);
        assert_int_equal(ann->session->replica.newest / 8, (rig->game->tick - 2) / 8);
        rig_destroy(rig);
    }
}

/* Sends a message as if the server had. */
static void forge(Rig *rig, const RigPlayer *player, Delivery delivery, const Message *message)
{
    uint8_t bytes[TRANSPORT_MAX_PACKET];
    Wire packet = wire_writer(bytes, sizeof bytes);
    assert_true(message_write(&packet, message));
    transport_send(rig->transport, player->session->connection.peer, delivery, bytes, packet.at);
}

TEST(a_snapshot_that_does_not_add_up_is_counted_and_never_shown)
{
    Rig *rig = rig_create(&open_field);
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    forge(rig, ann, DELIVERY_LOSSY,
          &(Message){MESSAGE_SNAPSHOT,
                     .snapshot = {.tick = 1 << 20, .setting = ann->session->news.serial}});
    rig_run(rig, 1);
    assert_int_equal(ann->session->mismatches, 1);
    assert_int_equal(ann->session->replica.newest, rig->game->tick);
    assert_int_equal(ann->view.sheep_count, 4);
    rig_destroy(rig);
}

TEST(a_setting_that_breaks_the_rules_ends_the_connection)
{
    const uint8_t junk[8] = {200};
    const SettingPart parts[] = {
        {9, SETTING_MAX_BYTES + 1, 0, {junk, 8}}, {9, 9000, 8000, {junk, 8}}, {9, 8, 0, {junk, 8}}};
    Rig *rig = rig_create(&open_field);
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
        forge(rig, ann, DELIVERY_RELIABLE, &(Message){MESSAGE_SETTING_PART, .part = parts[i]});
        rig_run(rig, 0.1);
        assert_contains(ann->session->connection.ending.text, "malformed");
    }
    rig_destroy(rig);
}

TEST(a_server_of_another_version_or_with_endless_challenges_is_left)
{
    Rig *rig = rig_create(&open_field);
    const RigPlayer *ann = rig_join(rig, &(RigPlayerDef){0});
    const RigPlayer *bob = rig_join(rig, &(RigPlayerDef){.password = "baa"});
    rig->is_suspended = true;
    for (Event event; transport_poll(rig->transport, rig->now, &event);) {
    }
    transport_hang_up(rig->transport, ann->session->connection.peer, 7 << 16 | GOODBYE_VERSION);
    for (int i = 0; i < 2; i++) {
        forge(rig, bob, DELIVERY_RELIABLE, &(Message){.kind = MESSAGE_CHALLENGE});
    }
    rig_step(rig);
    assert_string_equal(
        ann->session->connection.ending.text,
        "cannot join the rig: the server speaks protocol version 7, and this program version 1");
    assert_contains(bob->session->connection.ending.text, "malformed");
    rig_destroy(rig);
}

TEST(silence_is_given_under_five_seconds_at_first_and_over_a_minute_later)
{
    Rig *rig = rig_create(&open_field);
    const RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    rig->is_suspended = true;
    const RigPlayer *bob = rig_join(rig, &(RigPlayerDef){0});
    assert_between(rig_settle(rig, bob), 4, 4.5);
    assert_contains(bob->session->connection.ending.text, "no server answered at the rig");
    assert_true(connection_is_resuming(&ann->session->connection));
    assert_between(rig_settle(rig, ann), 60, 80);
    assert_contains(ann->session->connection.ending.text, "could not rejoin");
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(playback_keeps_an_even_pace_on_a_jittery_link_on_any_day),
        cmocka_unit_test(playback_waits_longer_for_more_jitter_and_drifts_with_the_round_trip),
        cmocka_unit_test(after_a_stall_playback_returns_to_the_present),
        cmocka_unit_test(a_key_moves_the_own_excavator_in_the_same_frame),
        cmocka_unit_test(prediction_is_exactly_what_the_server_goes_on_to_do),
        cmocka_unit_test(other_machines_are_shown_where_they_were_and_block_the_prediction),
        cmocka_unit_test(a_correction_is_eased_out),
        cmocka_unit_test(motion_is_smooth_while_ticks_and_sequence_numbers_wrap),
        cmocka_unit_test(a_snapshot_that_does_not_add_up_is_counted_and_never_shown),
        cmocka_unit_test(a_setting_that_breaks_the_rules_ends_the_connection),
        cmocka_unit_test(a_server_of_another_version_or_with_endless_challenges_is_left),
        cmocka_unit_test(silence_is_given_under_five_seconds_at_first_and_over_a_minute_later),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
