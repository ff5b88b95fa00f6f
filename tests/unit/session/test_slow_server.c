/* Clients follow the speed of a server that cannot keep up. */
#include "support/net_harness.h"

static const NetHarnessDef open_field = {
    .scenario_text = "[scenario]\nmode = free\n[field]\nsize = 4000 4000\n[flock a]\ncount = 4\n"};

/* What a player saw over one span. */
typedef struct Watched {
    double starved;      /* a fraction of the frames */
    double speed;        /* of the picture */
    double fastest;      /* in any one frame */
    double inputs;       /* sent, per tick of the server */
    double mispredicted; /* metres of correction still shown, on average */
    double warned;       /* the fraction of frames in which the HUD said that the game is slow */
} Watched;

/* The server's ticks take 1 / `speed` of their time, give or take the fraction `unevenness`. */
static Watched watch(NetHarness *harness, HarnessPlayer *player, double speed, double unevenness,
                     Seconds duration)
{
    Session *session = player->session;
    const TickTime start = player->view.time;
    const Tick first_tick = harness->game->tick;
    const uint16_t sequence = session->prediction.sequence;
    const double frames = round(duration / HARNESS_STEP);
    Random random = {1};
    Watched seen = {0};
    Seconds next = harness->now;
    for (int frame = 0; frame < (int)frames; frame++) {
        const bool is_due = harness->now + HARNESS_STEP / 2 > next;
        next += is_due * TICK_SECONDS / speed * (1 + unevenness * random_between(&random, -1, 1));
        harness->tick_timer.next = is_due ? harness->now : INFINITY;
        const TickTime before = session->interp_clock.time;
        net_harness_step(harness);
        if (session_own_id(session) >= 0) {
            session_own_excavator(session, player->player_input.controls, harness->now);
        }

        const TickTime time = session->interp_clock.time;
        const SnapshotBuffer *buffer = &session->snapshot_buffer;
        seen.starved += (buffer->has_snapshots && time >= (double)buffer->newest) / frames;
        seen.fastest = fmax(seen.fastest, (time - before) * TICK_SECONDS / HARNESS_STEP);
        seen.mispredicted += vec2_length(session->prediction.position_error) / frames;
        seen.warned += session->net_stats.is_game_slow / frames;
    }
    seen.speed = (session->interp_clock.time - start) * TICK_SECONDS / duration;
    seen.inputs = (uint16_t)(session->prediction.sequence - sequence) /
                  (double)(harness->game->tick - first_tick);
    return seen;
}

static HarnessPlayer *join_and_drive(NetHarness *harness, LinkConditions link)
{
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions = link});
    ann->player_input.controls = (Controls){CONTROL_FULL, .steer = 10};
    return ann;
}

TEST(the_picture_the_inputs_and_the_prediction_follow_a_slow_server)
{
    const LinkConditions links[] = {{.latency = 0}, {0.15, 0.03, 0.05, .duplicate = 0.05}};
    const double speeds[] = {0.8, 0.5, 0.2};
    for (int i = 0; i < COUNT_OF(links) * COUNT_OF(speeds); i++) {
        const double speed = speeds[i / COUNT_OF(links)];
        NetHarness *harness = net_harness_create(&open_field);
        HarnessPlayer *ann = join_and_drive(harness, links[i % COUNT_OF(links)]);
        assert_near(watch(harness, ann, 1, 0, 5).warned, 0, 0);

        const Watched onset = watch(harness, ann, speed, 0.3, 20);
        assert_between(onset.starved, 0, speed < 0.5 ? 0.11 : 0.03);
        assert_between(onset.warned, 0.8, 1);

        const Watched slow = watch(harness, ann, speed, 0.3, 30);
        assert_between(slow.starved, 0, 0.001);
        assert_near(slow.speed, speed, 0.03 * speed);
        assert_between(slow.fastest, speed, 1.25 * speed);
        assert_near(slow.inputs, 1, 0.03);
        assert_between(slow.mispredicted, 0, 0.05);
        assert_near(slow.warned, 1, 1e-9);
        assert_near(ann->session->net_stats.game_speed, speed, 0.06 * speed);

        assert_between(watch(harness, ann, 1, 0, 8).fastest, 1, 1.16);
        const Watched recovered = watch(harness, ann, 1, 0, 5);
        assert_near(recovered.speed, 1, 0.01);
        assert_near(recovered.inputs, 1, 0.01);
        assert_near(recovered.warned, 0, 0);
        net_harness_destroy(harness);
    }
}

TEST(a_speed_that_keeps_changing_is_followed_even_on_the_worst_link)
{
    const LinkConditions links[] = {{.latency = 0.05}, {1, 0.1, 0.25, .duplicate = 0.25}};
    for (int i = 0; i < COUNT_OF(links); i++) {
        NetHarness *harness = net_harness_create(&open_field);
        HarnessPlayer *ann = join_and_drive(harness, links[i]);
        Random random = {2};
        double starved = 0;
        for (int span = 0; span < 40; span++) {
            starved += watch(harness, ann, random_between(&random, 0.3F, 0.7F), 0.5, 2).starved;
        }
        assert_between(starved / 40, 0, 0.05);
        net_harness_destroy(harness);
    }
}

TEST(a_player_who_joins_a_slow_server_hardly_starves)
{
    for (int i = 0; i < 12; i++) {
        NetHarness *harness = net_harness_create(&open_field);
        HarnessPlayer *ann = net_harness_join(
            harness, &(HarnessPlayerDef){.conditions = {0.02 * i, .jitter = 0.004 * i}});
        const bool is_half = i % 2;
        assert_between(watch(harness, ann, is_half ? 0.5 : 0.25, 0.6, 10).starved, 0,
                       is_half ? 0.01 : 0.08);
        net_harness_destroy(harness);
    }
}

TEST(a_server_with_two_ticks_a_second_can_be_joined_and_watched)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann = net_harness_join(harness, &(HarnessPlayerDef){0});
    watch(harness, ann, 0.06, 0, 20);
    const Watched seen = watch(harness, ann, 0.06, 0, 30);
    assert_near(seen.speed, 0.06, 0.01);
    assert_near(seen.starved, 0, 0);
    assert_int_equal(ann->session->connection.welcomes, 1);
    net_harness_destroy(harness);
}

TEST(a_bad_link_or_a_stall_is_not_taken_for_a_slow_server)
{
    NetHarness *harness = net_harness_create(&open_field);
    HarnessPlayer *ann = join_and_drive(harness, (LinkConditions){1, 0.1, 0.25, .duplicate = 0.25});
    const LinkConditions links[] = {ann->link.conditions, {.latency = 0.02},    {.latency = 0.5},
                                    {.loss = 0.6},        {0.4, .jitter = 0.2}, {.latency = 0}};
    for (int i = 0; i < COUNT_OF(links); i++) {
        ann->link.conditions = links[i];
        const Watched seen = watch(harness, ann, 1, 0, 30);
        assert_near(seen.warned, 0, 0);
        assert_near(seen.inputs, 1, 0.01);
    }
    harness->is_suspended = true;
    net_harness_run(harness, 2);
    harness->is_suspended = false;
    assert_near(watch(harness, ann, 1, 0, 10).warned, 0, 0);
    net_harness_destroy(harness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_the_inputs_and_the_prediction_follow_a_slow_server),
        cmocka_unit_test(a_speed_that_keeps_changing_is_followed_even_on_the_worst_link),
        cmocka_unit_test(a_player_who_joins_a_slow_server_hardly_starves),
        cmocka_unit_test(a_server_with_two_ticks_a_second_can_be_joined_and_watched),
        cmocka_unit_test(a_bad_link_or_a_stall_is_not_taken_for_a_slow_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
