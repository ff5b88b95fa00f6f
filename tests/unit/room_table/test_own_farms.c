/* A room's owner plays a farm of their own, over real sockets. */
#include "base/random.h"
#include "results/round_result.h"
#include "scenario/farm_link.h"
#include "support/net_harness.h"

static NetHarness *harness;
static HarnessPlayer *ann, *bob;

static int open_room(void **state)
{
    (void)state;
    NetHarnessDef def = {.rooms = room_limits_default(), .uses_sockets = true};
    def.rooms.max_rooms = 2;
    def.rooms.max_sheep = 600;
    harness = net_harness_create(&def);
    ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){"Ann", .room = {ROOM_CODE_NEW}});
    bob = net_harness_join_and_wait(
        harness, &(HarnessPlayerDef){"Bob", .room = ann->session->connection.welcome.room});
    return 0;
}

static int stop(void **state)
{
    (void)state;
    net_harness_destroy(harness);
    return 0;
}

static void send_text(const HarnessPlayer *player, const char *text)
{
    char *link = farm_link_encode(text, &(Error){0});
    assert_non_null(link);
    session_send_farm(player->session, link);
    free(link);
}

/* Empty if all was done. */
static const char *await_refusal(const HarnessPlayer *player)
{
    static CommandReply reply;
    net_harness_run(harness, 2);
    assert_true(session_take_reply(player->session, &reply));
    return reply.is_done ? "" : reply.text;
}

static const LevelInfo *bobs_level(void)
{
    return &bob->session->game_state.level_info;
}

TEST(friends_play_the_last_farm_sent_and_it_does_not_rank)
{
    send_text(ann, "[scenario]\ntitle = First\n[flock]");
    net_harness_step(harness);
    net_harness_step(harness);
    send_text(ann, "[scenario]\ntitle = <b>Ann's\x1B\n[flock]\ncount = 1\nradius = "
                   "0\n[house]\nposition = 0 0\n[pond]\nposition = 20 0");
    assert_string_equal(await_refusal(ann), "");
    assert_string_equal(bobs_level()->title, "<b>Ann's?");
    assert_int_equal(bobs_level()->source, LEVEL_CUSTOM);
    assert_int_equal(bobs_level()->map.obstacles[0].kind, OBSTACLE_POND);
    assert_string_equal(harness->game->scenario.name, "paddock");

    session_command(ann->session, &(RoomCommand){.kind = ROOM_COMMAND_START});
    net_harness_run(harness, 2);
    assert_int_equal(bob->session->game_state.round.outcome, OUTCOME_ALL_HOME);
    const char *why_unranked = NULL;
    free(round_result_create(harness->rooms->rooms[0]->room, 0, &why_unranked));
    assert_string_equal(why_unranked, "it is a player's own farm");
}

TEST(the_longest_link_arrives_over_a_bad_connection)
{
    static char text[FARM_LINK_MAX_TEXT] = "[scenario]\ntitle = Long\n[flock]\n;";
    Random random = {0};
    for (size_t at = strlen(text); at < 15600; at++) {
        text[at] = (char)('0' + random_below(&random, 64));
    }
    ann->link.conditions = (LinkConditions){.latency = 0.1, .loss = 0.05};
    send_text(ann, text);
    for (int i = 0; i < 60 && strcmp(bobs_level()->title, "Long") != 0; i++) {
        net_harness_run(harness, 0.5);
    }
    assert_string_equal(bobs_level()->title, "Long");
}

TEST(a_farm_that_is_refused_leaves_the_room_as_it_was)
{
    send_text(bob, "[flock]");
    assert_contains(await_refusal(bob), "only the room's owner");
    send_text(ann, "[flock]\ncount = 601");
    assert_contains(await_refusal(ann), "601 sheep, and this server allows 600");
    send_text(ann, "[flock]\n[gate]");
    assert_contains(await_refusal(ann), "link:2: unknown section [gate]");
    session_send_farm(ann->session, "http://example.org/#farm=v1-0100abc");
    assert_contains(await_refusal(ann), "cut short");
    session_send_farm(ann->session, "./paddock.ini");
    assert_contains(await_refusal(ann), "not a farm's link");
    session_command(ann->session, &(RoomCommand){ROOM_COMMAND_FARM, 255, "x"});
    assert_contains(await_refusal(ann), "did not arrive");
    session_command(ann->session, &(RoomCommand){ROOM_COMMAND_FARM, INT32_MAX, "x"});
    assert_contains(await_refusal(ann), "over the limit");

    static char text[16000] = "[flock]\ncount = 600\n[fence]\npoints = 50 50";
    for (int i = 0; i < 1000; i++) {
        snprintf(text + strlen(text), sizeof text - strlen(text), ", 51 50, 50 50");
    }
    send_text(ann, text);
    assert_contains(await_refusal(ann), "with 600 sheep the limit is 1666");
    assert_string_equal(bobs_level()->name, "paddock");
}

TEST(a_room_restarts_at_most_once_a_tick)
{
    const Room *room = harness->rooms->rooms[0]->room;
    const int first = room->game->round.number;
    for (int i = 0; i < 20; i++) {
        session_command(ann->session, &(RoomCommand){.kind = ROOM_COMMAND_RESTART});
    }
    assert_string_equal(await_refusal(ann), "");
    assert_between(room->game->round.number - first, 1, 5);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, open_room, stop)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(friends_play_the_last_farm_sent_and_it_does_not_rank),
        CASE(the_longest_link_arrives_over_a_bad_connection),
        CASE(a_farm_that_is_refused_leaves_the_room_as_it_was),
        CASE(a_room_restarts_at_most_once_a_tick),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
