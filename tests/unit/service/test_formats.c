/* Files that users may have stored. They must open, whole, in every later release. */
#include "service/config.h"
#include "session/replay.h"
#include "support/programs.h"

TEST(stored_settings_still_open)
{
    Error error;
    Config *config = config_load(
        3, (char *[]){"muster-server", "--config", FORMATS_FOLDER "/server.ini"}, &error);
    CHECK(config, "%s", error.text);
    const HostSettings *host = &config->host;
    const WorldOptions *world = &config->world;
    char all[512];
    snprintf(all, sizeof all, "%s:%d %s|%s|%s %d %d %d %s %s %s %g %s %s %s %s %s %d %d %d %d %d",
             config->bind, config->port, host->name, host->motd, host->password, host->max_players,
             host->max_per_address, host->rate_kbit, config->admin_socket, config->record,
             config->trace, config->duration, config->playlist[0], config->playlist[1],
             config->playlist[2], world->sets.items[0], world->sets.items[1], world->sheep,
             (int)world->seed, world->bots, world->threads, world->simd);
    assert_string_equal(all, "127.0.0.1:24705 Höfn|Mind the pond; it is deep|wool 9 3 128 "
                             "/run/farm.sock /var/farm/{time}.mrec - 60 arc paddock tribes "
                             "fear.weight=2 motion.speed=3 30 5 2 1 1");
    assert_string_equal(config->bans, FORMATS_FOLDER "/bans.txt");
    config_destroy(config);
}

TEST(a_stored_ban_list_still_opens)
{
    Bans bans = {0};
    assert_true(bans_load(&bans, FORMATS_FOLDER "/bans.txt", &(Error){0}));
    assert_int_equal(bans.count, 2);
    assert_string_equal(bans.items[0].note, "Rowdy");
    assert_true(bans_cover(&bans, address_from_ipv4(0xC0000207, 1)));
    assert_true(bans_cover(&bans, address_from_ipv4(0xC63364FF, 1)));
    bans_free(&bans);
}

static Vec2 position_in(const WorldView *view, const TraceRow *row)
{
    for (int i = 0; row->is_sheep && i < view->sheep_count; i++) {
        if (view->sheep[i].id == row->id) {
            return view->sheep[i].position;
        }
    }
    CHECK(!row->is_sheep && view->has_excavator[row->id], "tick %ld lacks %d", row->tick, row->id);
    return view->excavators[row->id].position;
}

/* The trace was written by the server that made the recording. */
static void play_beside_trace(Replay *replay, const char *trace)
{
    int count = 0;
    TraceRow *rows = trace_read(trace, &count);
    for (const TraceRow *row = rows; row < rows + count; row++) {
        assert_true(replay_show(replay, ((double)row->tick - 1e-6) * TICK_SECONDS));
        assert_between(vec2_distance(position_in(&replay->view, row), row->position), 0, 0.03);
    }
    free(rows);
}

TEST(a_recording_of_version_1_still_plays)
{
    Error error;
    Replay *replay = replay_open(FORMATS_FOLDER "/recording_1.mrec", &error);
    CHECK(replay, "%s", error.text);
    assert_string_equal(replay->game_state.level_info.name, "tribes");
    assert_int_equal(replay->game_state.level_info.map.house_count, 2);
    play_beside_trace(replay, FORMATS_FOLDER "/recording_1.csv");
    assert_string_equal(replay->game_state.level_info.name, "workshop");
    assert_string_equal(replay->game_state.players[0].name, "Bot 1");
    assert_string_equal(replay->game_state.chat[0].chat.text, "Grüß dich");
    assert_true(recording_reader_check(replay->recording, &error));
    replay_close(replay);
}

TEST(a_recording_with_the_bucket_still_plays)
{
    Error error;
    Replay *replay = replay_open(FORMATS_FOLDER "/recording_1_bucket.mrec", &error);
    CHECK(replay, "%s", error.text);
    play_beside_trace(replay, FORMATS_FOLDER "/recording_1_bucket.csv");
    assert_int_equal(replay->game_state.players[0].bucket, BUCKET_LOADED);
    assert_int_equal(replay->game_state.players[0].sheep, 5);
    assert_int_equal(replay->game_state.level_info.listing.ladder, 7);
    replay_close(replay);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_settings_still_open),
        cmocka_unit_test(a_stored_ban_list_still_opens),
        cmocka_unit_test(a_recording_of_version_1_still_plays),
        cmocka_unit_test(a_recording_with_the_bucket_still_plays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
