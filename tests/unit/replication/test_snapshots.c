/* What players are shown, against what the server has. */
#include <stdio.h>

#include "support/net_harness.h"

static NetHarness *crowd(int sheep, int rate_kbit)
{
    return net_harness_create(&(NetHarnessDef){.world = {.scenario = "crowd", .sheep = sheep},
                                               .settings.rate_kbit = rate_kbit});
}

static Vec2 true_position(const NetHarness *harness, int id)
{
    return sheep_position(&harness->game->flock->sheep, flock_slots(harness->game->flock)[id]);
}

/* In kbit/s: the busiest second in a span of play, wherever that second starts. */
static double busiest_second(NetHarness *harness, const HarnessPlayer *player, int seconds)
{
    int64_t totals[TICK_RATE] = {0};
    double max = 0;
    for (int tick = 0; tick < seconds * TICK_RATE; tick++) {
        const int64_t total = player->link.transport->bytes_in;
        max = tick < TICK_RATE ? 0 : fmax(max, (double)(total - totals[tick % TICK_RATE]));
        totals[tick % TICK_RATE] = total;
        net_harness_run(harness, TICK_SECONDS);
    }
    return max * 8 / 1000;
}

TEST(a_thousand_running_sheep_are_all_sent_to_the_nearest_step)
{
    NetHarness *harness = crowd(0, 0);
    HarnessPlayer *ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    net_harness_run(harness, 1);
    for (int tick = 0; tick < 20; tick++) {
        net_harness_run(harness, TICK_SECONDS);
        const Snapshot *snapshot =
            snapshot_buffer_find(&ann->session->snapshot_buffer, harness->game->tick);
        CHECK(snapshot && snapshot->sheep_count == 500, "half of the flock comes each tick");
        for (const SnapshotSheep *it = snapshot->sheep;
             it < snapshot->sheep + snapshot->sheep_count; it++) {
            assert_between(
                vec2_distance(snapshot_sheep_position(it), true_position(harness, it->id)), 0,
                0.71 / SHEEP_GRID);
        }
    }
    ann->link.conditions.latency = 0.14;
    assert_between(busiest_second(harness, ann, 5), 50, 160);
    assert_int_equal(ann->view.sheep_count, 1000);
    assert_true(ann->session->snapshot_buffer.is_complete);
    net_harness_destroy(harness);
}

/* Mixes the size and the contents of every snapshot that six players get in a second. */
static uint64_t digest_of_snapshots(int threads)
{
    NetHarness *harness = net_harness_create(
        &(NetHarnessDef){.world = {.scenario = "station", .sheep = 3000, .threads = threads}});
    for (int i = 0; i < 6; i++) {
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){0})->player_input.controls.drive =
            CONTROL_FULL;
    }
    uint64_t digest = 0;
    for (int tick = 0; tick < TICK_RATE; tick++) {
        net_harness_run(harness, TICK_SECONDS);
        for (int i = 0; i < harness->player_count; i++) {
            const HarnessPlayer *player = harness->players[i];
            const Snapshot *snapshot =
                snapshot_buffer_find(&player->session->snapshot_buffer, harness->game->tick);
            CHECK(snapshot && snapshot->sheep_count > 0, "player %d got no sheep", i);
            digest = digest * 31 + snapshot_checksum(snapshot);
            digest = digest * 31 + (uint64_t)player->link.transport->bytes_in;
        }
    }
    net_harness_destroy(harness);
    return digest;
}

TEST(players_get_the_same_snapshots_on_any_number_of_threads)
{
    assert_int_equal(digest_of_snapshots(3), digest_of_snapshots(1));
}

TEST(no_second_goes_over_the_rate_from_the_first_byte_on)
{
    const int rates[] = {HOST_MIN_RATE, 64, 128, 256};
    for (int i = 0; i < COUNT_OF(rates); i++) {
        NetHarness *harness = crowd(4000, rates[i]);
        const HarnessPlayer *ann =
            net_harness_join(harness, &(HarnessPlayerDef){.conditions = {0.3, 0.03, 0.05}});
        HarnessPlayer *talker = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
        char line[CHAT_SIZE] = "";
        memset(line, 'a', sizeof line - 1);
        for (int said = 0; said < 5; said++) {
            session_say(talker->session, line);
        }
        assert_between(busiest_second(harness, ann, 8), 0.7 * rates[i], rates[i]);
        assert_true(ann->view.sheep_count > 0 && talker->session->game_state.chat_count >= 4);
        net_harness_destroy(harness);
    }
}

TEST(a_server_that_catches_up_after_a_delay_keeps_to_the_rate)
{
    NetHarness *harness = crowd(4000, 128);
    const HarnessPlayer *ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    net_harness_run(harness, 3);
    const int shown = ann->view.sheep_count;
    harness->is_suspended = true;
    net_harness_run(harness, 0.23);
    harness->is_suspended = false;
    assert_between(busiest_second(harness, ann, 2), 90, 128);
    net_harness_run(harness, 3);
    assert_between(ann->view.sheep_count, 0.9 * shown, 1500);
    net_harness_destroy(harness);
}

static void assert_nearest_are_shown(const NetHarness *harness, const HarnessPlayer *player,
                                     Vec2 focus)
{
    float nearest_missing = INFINITY;
    for (int id = 0, at = 0; id < harness->game->flock->count; id++) {
        if (at < player->view.sheep_count && player->view.sheep[at].id == id) {
            at++;
        } else {
            nearest_missing =
                fminf(nearest_missing, vec2_distance(true_position(harness, id), focus));
        }
    }
    int nearer = 0;
    for (int id = 0; id < harness->game->flock->count; id++) {
        nearer += vec2_distance(true_position(harness, id), focus) < nearest_missing;
    }
    assert_in_range(nearer, 1000, 1500);
}

TEST(of_a_huge_flock_the_nearest_thousand_are_shown_from_the_first_second)
{
    NetHarness *harness = crowd(20000, 0);
    HarnessPlayer *ann = net_harness_join(harness, &(HarnessPlayerDef){.conditions.latency = 0.1});
    HarnessPlayer *viewer = net_harness_join(harness, &(HarnessPlayerDef){.spectates = true});
    viewer->player_input = (PlayerInput){.has_focus = true, .focus = {60, -40}};
    assert_between(net_harness_settle(harness, ann), 0, 1);
    ann->player_input.controls = (Controls){.drive = CONTROL_FULL, .steer = 10};
    net_harness_run(harness, 1);
    for (int i = 0; i < 20; i++) {
        net_harness_run(harness, 7 * TICK_SECONDS);
        assert_nearest_are_shown(harness, ann,
                                 net_harness_entity(harness, ann)->excavator.position);
        assert_nearest_are_shown(harness, viewer, viewer->player_input.focus);
    }
    assert_int_equal(session_own_id(viewer->session), -1);
    net_harness_destroy(harness);
}

/* Of the sheep that come into view, the fraction that were in it under a second before. */
static double flicker(int rate_kbit, LinkConditions conditions)
{
    enum { SHEEP = 5000 };
    NetHarness *harness = crowd(SHEEP, rate_kbit);
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions = conditions});
    ann->player_input.controls = (Controls){.drive = CONTROL_FULL / 2, .steer = 20};
    net_harness_run(harness, 3);
    int *last_seen = NEW(int, SHEEP);
    int blinks = 0;
    int entrances = 0;
    for (int tick = 1; tick <= 20 * TICK_RATE; tick++) {
        net_harness_run(harness, TICK_SECONDS);
        for (int i = 0; i < ann->view.sheep_count; i++) {
            int *seen = &last_seen[ann->view.sheep[i].id];
            entrances += tick - *seen > 1;
            blinks += *seen > 0 && tick - *seen > 1 && tick - *seen < TICK_RATE;
            *seen = tick;
        }
    }
    free(last_seen);
    net_harness_destroy(harness);
    assert_true(entrances > 300);
    return (double)blinks / entrances;
}

TEST(sheep_do_not_flicker_at_the_edge_of_those_tracked)
{
    const LinkConditions bad = {0.15, 0.03, .loss = 0.05};
    assert_between(flicker(256, bad), 0, 0.005);
    /* Here the budget sets the edge, and moves it as the flock gets cheaper or dearer to send. */
    assert_between(flicker(128, bad), 0, 0.04);
}

TEST(a_lone_stray_far_away_shows_on_the_density_map)
{
    NetHarness *harness = net_harness_create(&(NetHarnessDef){
        .scenario_text =
            "[scenario]\nmodel = heading\n[motion]\nspeed = 0\n"
            "[field]\nsize = 640 640\n[excavator a]\nposition = -200 -200\n"
            "[flock mob]\ncount = 3000\nlayout = box\nfrom = -260 -260\nto = -160 -160\n"
            "[flock stray]\ncount = 1\ntribe = blue\nlayout = disc\n"
            "position = 255 105\nradius = 0\n"});
    const SnapshotBuffer *snapshot_buffer =
        &net_harness_join_and_wait(harness, &(HarnessPlayerDef){0})->session->snapshot_buffer;
    net_harness_run(harness, 2.5);
    int total = 0;
    for (int cell = 0; cell < DENSITY_MAX_SIDE * DENSITY_MAX_SIDE; cell++) {
        total += density_count(
            snapshot_buffer->density[cell / DENSITY_MAX_SIDE][cell % DENSITY_MAX_SIDE]);
    }
    assert_false(snapshot_buffer->is_complete);
    assert_between(total, 3000 * 0.7, 3000 * 1.5);
    assert_int_equal(snapshot_buffer->density[42][57].level, 1);
    assert_int_equal(snapshot_buffer->density[42][57].tribe, TRIBE_BLUE);
    net_harness_destroy(harness);
}

TEST(no_sheep_glides_or_lingers_from_one_round_into_the_next)
{
    /* They all run east from x = -40, so where they are says how old the round is. */
    NetHarness *harness = net_harness_create(&(NetHarnessDef){
        .scenario_text = "[scenario]\nmodel = heading\nmode = together\ntime_limit = 1\n"
                         "[motion]\nspeed = 6\n[field]\nsize = 200 400\n[goal]\nweight = 0\n"
                         "[house h]\nposition = 0 190\n[excavator a]\nposition = -90 190\n"
                         "[flock a]\ncount = 8\nheading = 0\nlayout = line\n"
                         "from = -40 -140\nto = -40 140\n"});
    const HarnessPlayer *ann = net_harness_join_and_wait(
        harness, &(HarnessPlayerDef){.conditions = {0.15, 0.03, 0.2, 0.1}});
    Tick starts[16] = {0};
    while (ann->view.round < 14) {
        net_harness_step(harness);
        starts[harness->game->round.number] = harness->game->round.start;
        const double age = (ann->view.time - (double)starts[ann->view.round]) / TICK_RATE;
        for (int i = 0; i < ann->view.sheep_count; i++) {
            assert_near(ann->view.sheep[i].position.x, -40 + 6 * age, 1.5);
        }
        assert_between(age, 0, 9.3);
        const Tick end = starts[ann->view.round + 1];
        assert_true(end == 0 || ann->view.time < (double)end);
    }
    assert_int_equal(ann->session->mismatches, 0);
    net_harness_destroy(harness);
}

TEST(a_lossy_link_is_throttled_until_it_recovers)
{
    NetHarness *harness = crowd(4000, 0);
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions = {0.1, .loss = 0.3}});
    net_harness_run(harness, 18);
    assert_between(busiest_second(harness, ann, 2), 30, 128);
    assert_between(ann->session->net_stats.loss, 0.1, 0.5);
    ann->link.conditions.loss = 0;
    net_harness_run(harness, 14);
    assert_int_equal(ann->view.sheep_count, 1500);
    assert_near(ann->session->net_stats.round_trip, 0.1, 0.001);
    assert_between(ann->session->net_stats.kbit, 128, 256);
    net_harness_destroy(harness);
}

TEST(a_large_map_and_a_full_roster_reach_a_player_on_a_bad_link)
{
    enum { ROCKS = 2000, TEXT_SIZE = 64 * ROCKS };
    char *text = NEW(char, TEXT_SIZE);
    int at = snprintf(text, TEXT_SIZE, "[field]\nsize = 20000 20000\n[flock a]\ncount = 9\n");
    for (int i = 0; i < ROCKS; i++) {
        at += snprintf(text + at, (size_t)(TEXT_SIZE - at), "[obstacle %d]\nposition = %d 900\n", i,
                       9 * i - 9000);
    }
    NetHarness *harness =
        net_harness_create(&(NetHarnessDef){.scenario_text = text, .settings.max_players = 128});
    for (int i = 0; i < 127; i++) {
        net_harness_raw_hello(harness, net_harness_raw_client(harness, 0), NULL);
    }
    const HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions = {0.15, 0.03, 0.05}});
    net_harness_run(harness, 2);
    const Map *map = &ann->session->game_state.level_info.map;
    assert_int_equal(map->obstacle_count, ROCKS);
    assert_near(map->obstacles[ROCKS - 1].position.x, 9 * (ROCKS - 1) - 9000, 0);
    assert_int_equal(game_state_driver_count(&ann->session->game_state), 128);
    for (int id = 0; id < 128; id++) {
        assert_true(ann->view.has_excavator[id]);
        assert_between(vec2_distance(ann->view.excavators[id].position,
                                     harness->game->entities.excavators[id].excavator.position),
                       0, 0.01);
    }
    net_harness_destroy(harness);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thousand_running_sheep_are_all_sent_to_the_nearest_step),
        cmocka_unit_test(players_get_the_same_snapshots_on_any_number_of_threads),
        cmocka_unit_test(no_second_goes_over_the_rate_from_the_first_byte_on),
        cmocka_unit_test(a_server_that_catches_up_after_a_delay_keeps_to_the_rate),
        cmocka_unit_test(of_a_huge_flock_the_nearest_thousand_are_shown_from_the_first_second),
        cmocka_unit_test(sheep_do_not_flicker_at_the_edge_of_those_tracked),
        cmocka_unit_test(a_lone_stray_far_away_shows_on_the_density_map),
        cmocka_unit_test(no_sheep_glides_or_lingers_from_one_round_into_the_next),
        cmocka_unit_test(a_lossy_link_is_throttled_until_it_recovers),
        cmocka_unit_test(a_large_map_and_a_full_roster_reach_a_player_on_a_bad_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
