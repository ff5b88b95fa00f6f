/* Commands that travel in the protocol, and the roster that comes back. */
#include "support/net_harness.h"

#define OWNER_TOKEN "0123456789abcdef"

static NetHarness *harness;
static HarnessPlayer *ann; /* the owner */
static HarnessPlayer *bob;

static int open_room(void **state)
{
    (void)state;
    NetHarnessDef def = {.settings.waits_for_start = true, .uses_sockets = true};
    memcpy(def.settings.owner_token, OWNER_TOKEN, TOKEN_SIZE);
    harness = net_harness_create(&def);
    bob = net_harness_join_and_wait(harness, &(HarnessPlayerDef){"Bob", .spectates = true});
    ann = net_harness_join_and_wait(harness, &(HarnessPlayerDef){"Ann", .token = OWNER_TOKEN});
    net_harness_run(harness, 1);
    return 0;
}

static int close_room(void **state)
{
    (void)state;
    net_harness_destroy(harness);
    return 0;
}

static CommandReply command(HarnessPlayer *player, RoomCommand asked)
{
    CommandReply reply;
    session_command(player->session, &asked);
    net_harness_run(harness, 1);
    assert_true(session_take_reply(player->session, &reply));
    return reply;
}

static void assert_refusal(CommandReply reply, const char *reason)
{
    assert_false(reply.is_done);
    assert_contains(reply.text, reason);
}

TEST(everyone_sees_the_roster_and_its_owner)
{
    const GameState *seen = &bob->session->game_state;
    assert_true(session_is_owner(ann->session));
    assert_false(session_is_owner(bob->session));
    assert_int_equal(seen->room.owner, 2);
    assert_string_equal(seen->roster[0].name, "Bob");
    assert_int_equal(seen->roster[0].excavator, -1);
    assert_int_equal(seen->roster[1].excavator, session_own_id(ann->session));
    assert_false(seen->roster[1].is_away || seen->roster[2].is_present);

    ann->is_suspended = true;
    net_harness_run(harness, 8);
    assert_true(seen->roster[1].is_present && seen->roster[1].is_away);
    net_harness_run(harness, 85);
    assert_false(seen->roster[1].is_present);
    assert_int_equal(seen->room.owner, 0);

    const HarnessPlayer *again =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){"Ann", .token = OWNER_TOKEN});
    net_harness_run(harness, 1);
    assert_true(session_is_owner(again->session));
}

TEST(the_owner_runs_the_room)
{
    const GameState *seen = &bob->session->game_state;
    assert_true(command(ann, (RoomCommand){.kind = ROOM_COMMAND_START}).is_done);
    assert_int_equal(seen->round.play_state, PLAY_ON);
    command(ann, (RoomCommand){.kind = ROOM_COMMAND_PAUSE});
    assert_int_equal(seen->round.play_state, PLAY_PAUSED);
    command(ann, (RoomCommand){ROOM_COMMAND_BOTS, .number = 3});
    assert_int_equal(seen->room.bots, 3);
    assert_string_equal(seen->players[1].name, "Bot 1"); /* Ann has the first excavator */
    assert_string_equal(
        command(ann, (RoomCommand){ROOM_COMMAND_SET_RULE, 0, "fear.weight=2.5"}).text,
        "fear.weight = 2.5");
    assert_near(seen->rules.weights[RULE_FEAR], 2.5, 0);
    command(ann, (RoomCommand){.kind = ROOM_COMMAND_RESTART});
    assert_true(seen->round.number == 1 && seen->round.play_state == PLAY_WAITING);
    assert_true(command(ann, (RoomCommand){ROOM_COMMAND_KICK, 1, "Bob"}).is_done);
    assert_int_equal(bob->session->connection.error.code, ERROR_KICKED);
}

TEST(anyone_else_is_refused_every_command)
{
    HarnessPlayer *guesser =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){"Ann", .token = "0123456789abcdeX"});
    const Rules rules = harness->game->flock->def.rules;
    for (RoomCommandKind kind = ROOM_COMMAND_START; kind < ROOM_COMMAND_COUNT; kind++) {
        if (kind == ROOM_COMMAND_TIMES) {
            continue; /* anyone may ask */
        }
        RoomCommand asked = {kind, 2, "fear.weight=9"};
        assert_refusal(command(bob, asked), "only the room's owner");
        assert_refusal(command(guesser, asked), "only the room's owner");
    }
    const Game *game = harness->game;
    assert_true(game->round.number == 0 && game->round.play_state == PLAY_WAITING);
    assert_int_equal(game_bot_count(game), 0);
    assert_near(game->flock->def.rules.fear.weight, rules.fear.weight, 0);
    assert_int_equal(host_player_count(harness->host), 3);
}

TEST(a_room_with_no_token_has_no_owner)
{
    NetHarness *plain = net_harness_create(&(NetHarnessDef){0});
    net_harness_join_and_wait(plain, &(HarnessPlayerDef){.name = "Ann"});
    assert_int_equal(host_room_state(plain->host)->owner, 0);
    net_harness_destroy(plain);
}

TEST(a_command_that_cannot_be_done_says_why)
{
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_KICK, 2, "Ann"}), "yourself");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_KICK, 1, "Cy"}), "already left");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_KICK, 0, ""}), "already left");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_KICK, 9999, ""}), "already left");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_BOTS, .number = 129}), "at most 128");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_SET_RULE, 0, "field.size=1"}),
                   "section");
    assert_refusal(command(ann, (RoomCommand){ROOM_COMMAND_PLAY, 0, "ford"}), "cannot change");
    assert_refusal(command(ann, (RoomCommand){.kind = ROOM_COMMAND_SAVE}), "does not save");
    assert_refusal(command(ann, (RoomCommand){.kind = ROOM_COMMAND_COUNT}), "too old");
    session_leave(ann->session, harness->now);
    assert_refusal(command(ann, (RoomCommand){.kind = ROOM_COMMAND_START}), "not connected");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, open_room, close_room)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(everyone_sees_the_roster_and_its_owner),
        CASE(the_owner_runs_the_room),
        CASE(anyone_else_is_refused_every_command),
        cmocka_unit_test(a_room_with_no_token_has_no_owner),
        CASE(a_command_that_cannot_be_done_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
