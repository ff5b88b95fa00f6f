/* Who gets in, who keeps a seat, and what a guest that breaks the rules can do to the others. */
#include "support/net_harness.h"

enum { HOME = 0x0A000001, ELSEWHERE = 0x0A000002 }; /* addresses on the net in memory */

static const RigDef locked = {.settings.password = "that'll do"};

static void assert_turned_away(Rig *rig, const RigPlayerDef *def, const char *reason)
{
    const RigPlayer *player = rig_join(rig, def);
    assert_between(rig_settle(rig, player), 0, 0.2);
    assert_int_equal(player->session->connection.state, CONNECTION_ENDED);
    assert_contains(player->session->connection.ending.text, reason);
}

static void assert_undisturbed(const Rig *rig, const RigPlayer *player)
{
    assert_int_equal(player->session->connection.welcomes, 1);
    assert_int_equal(player->session->mismatches, 0);
    assert_int_equal(player->session->replica.newest, rig->game->tick);
}

static RigPuppet *seat_puppet(Rig *rig, uint32_t host)
{
    RigPuppet *puppet = rig_puppet(rig, host);
    rig_puppet_greet(rig, puppet, NULL);
    return puppet;
}

static Message proof_for(const RigPuppet *puppet, const char *password)
{
    const PasswordKey key = password_derive(password, puppet->challenge.salt);
    Message message = {.kind = MESSAGE_PROOF};
    password_prove(&key, puppet->challenge.nonce, message.proof);
    return message;
}

TEST(a_full_server_says_so_at_once_and_a_leaver_makes_room)
{
    Rig *rig = rig_create(&(RigDef){.settings.max_players = 2});
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    RigPlayer *bob = rig_seat(rig, &(RigPlayerDef){0});
    assert_turned_away(rig, &(RigPlayerDef){0}, "the server is full");
    session_leave(ann->session, rig->now);
    rig_seat(rig, &(RigPlayerDef){0});
    assert_undisturbed(rig, bob);
    rig_destroy(rig);
}

TEST(another_protocol_version_is_told_ours)
{
    Rig *rig = rig_create(&(RigDef){0});
    RigPuppet *puppet = rig_puppet(rig, 0);
    rig_puppet_send(rig, puppet, DELIVERY_RELIABLE, &(Message){MESSAGE_HELLO, .hello.version = 2});
    rig_run(rig, 0.1);
    assert_int_equal(puppet->goodbye, PROTOCOL_VERSION << 16 | GOODBYE_VERSION);
    rig_destroy(rig);
}

TEST(only_the_right_password_gets_in)
{
    Rig *rig = rig_create(&locked);
    assert_turned_away(rig, &(RigPlayerDef){0}, "needs a password");
    assert_turned_away(rig, &(RigPlayerDef){.password = "that'll not"}, "password is wrong");
    rig_seat(rig, &(RigPlayerDef){.password = locked.settings.password});

    RigPuppet *puppet = seat_puppet(rig, 0);
    rig_run(rig, 1);
    assert_int_equal(puppet->counts[MESSAGE_WELCOME] + puppet->counts[MESSAGE_SETTING_PART], 0);
    rig_puppet_send(rig, puppet, DELIVERY_LOSSY, &(Message){.kind = MESSAGE_INPUT});
    rig_run(rig, 0.1);
    assert_true(goodbye_is(puppet->goodbye, GOODBYE_MALFORMED));
    rig_destroy(rig);
}

TEST(a_replayed_answer_fails_even_with_the_token)
{
    Rig *rig = rig_create(&locked);
    RigPuppet *owner = seat_puppet(rig, HOME);
    const Message proof = proof_for(owner, locked.settings.password);
    rig_puppet_send(rig, owner, DELIVERY_RELIABLE, &proof);

    RigPuppet *spy = rig_puppet(rig, HOME);
    rig_puppet_greet(rig, spy, owner->welcome.token);
    rig_puppet_send(rig, spy, DELIVERY_RELIABLE, &proof);
    rig_run(rig, 0.1);
    assert_true(owner->counts[MESSAGE_WELCOME] == 1 && !owner->has_ended);
    assert_true(goodbye_is(spy->goodbye, GOODBYE_WRONG_PASSWORD));
    rig_destroy(rig);
}

TEST(wrong_guesses_are_slowed_for_their_address_alone)
{
    Rig *rig = rig_create(&locked);
    RigPuppet *guessers[8] = {0};
    int answers = 0;
    for (const Seconds end = rig->now + 60; rig->now < end; rig_step(rig)) {
        for (RigPuppet **it = guessers; it < guessers + COUNT_OF(guessers); it++) {
            if (!*it || (*it)->has_ended) {
                answers += *it && goodbye_is((*it)->goodbye, GOODBYE_WRONG_PASSWORD);
                *it = seat_puppet(rig, HOME);
                rig_puppet_send(rig, *it, DELIVERY_RELIABLE, &(Message){.kind = MESSAGE_PROOF});
            }
        }
    }
    assert_in_range(answers, 10, 20);
    assert_near(rig->game->tick, (rig->now - 1) * TICK_RATE, 1);

    RigPlayerDef def = {.password = locked.settings.password, .host = ELSEWHERE};
    assert_between(rig_settle(rig, rig_join(rig, &def)), 0, 0.5);
    assert_true(session_is_live(rig->players[0]->session, rig->now));
    rig_destroy(rig);
}

TEST(a_seat_opens_to_its_own_token_and_to_no_other)
{
    Rig *rig = rig_create(&(RigDef){0});
    const RigPuppet *first = seat_puppet(rig, 0);
    const RigPuppet *second = seat_puppet(rig, 0);
    int shared = 0;
    for (int i = 0; i < TOKEN_SIZE; i++) {
        shared += first->welcome.token[i] == second->welcome.token[i];
    }
    assert_in_range(shared, 0, TOKEN_SIZE / 2);

    Welcome forged = first->welcome;
    forged.token[TOKEN_SIZE - 1] ^= 1;
    RigPuppet *forger = rig_puppet(rig, 0);
    rig_puppet_greet(rig, forger, forged.token);
    assert_true(forger->welcome.excavator == 2 && !first->has_ended);

    RigPuppet *heir = rig_puppet(rig, ELSEWHERE);
    rig_puppet_greet(rig, heir, first->welcome.token);
    assert_true(heir->welcome.drives && heir->welcome.excavator == first->welcome.excavator);
    assert_true(goodbye_is(first->goodbye, GOODBYE_REPLACED));

    /* The same seed, the same seat and the same moment give another token. */
    Rig *twin = rig_create(&(RigDef){0});
    assert_memory_not_equal(seat_puppet(twin, 0)->welcome.token, first->welcome.token, TOKEN_SIZE);
    rig_destroy(twin);
    rig_destroy(rig);
}

TEST(a_kept_seat_expires_or_gives_way_when_the_server_is_full)
{
    Rig *rig = rig_create(&(RigDef){.settings.max_players = 2});
    seat_puppet(rig, HOME);
    seat_puppet(rig, HOME);
    rig_run(rig, 25);
    const Machine *machines = rig->game->fleet.machines;
    assert_true(machines[0].driver == DRIVER_AWAY && machines[1].driver == DRIVER_AWAY);
    assert_int_equal(session_own_id(rig_seat(rig, &(RigPlayerDef){0})->session), 0);
    rig_run(rig, 60);
    assert_int_equal(machines[1].driver, DRIVER_AWAY);
    rig_run(rig, 20);
    assert_int_equal(machines[1].driver, DRIVER_ABSENT);
    rig_destroy(rig);
}

TEST(the_world_runs_on_while_a_seat_is_kept)
{
    Rig *rig = rig_create(&(RigDef){0});
    assert_true(host_is_empty(rig->host));
    rig_seat(rig, &(RigPlayerDef){0})->link.faults.loss = 1;
    rig_run(rig, 70);
    assert_false(host_is_empty(rig->host));
    rig_run(rig, 20);
    assert_true(host_is_empty(rig->host));
    rig_destroy(rig);
}

TEST(one_address_gets_only_its_share_of_seats_unless_it_is_loopback)
{
    Rig *rig = rig_create(&(RigDef){.settings.max_per_address = 2});
    for (int i = 0; i < 2; i++) {
        rig_seat(rig, &(RigPlayerDef){.host = HOME});
    }
    assert_turned_away(rig, &(RigPlayerDef){.host = HOME}, "--max-per-address");
    for (int i = 0; i < 12; i++) {
        assert_int_equal(seat_puppet(rig, 0)->counts[MESSAGE_WELCOME], 1);
    }
    rig_destroy(rig);
}

TEST(joining_over_and_over_is_paced_and_takes_nobodys_seat)
{
    Rig *rig = rig_create(&(RigDef){.settings = {.max_players = 4, .max_per_address = 2}});
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.host = HOME});
    ann->link.faults.loss = 1;
    int joins = 0;
    for (const Seconds end = rig->now + 40; rig->now < end; joins++) {
        RigPuppet *pest = seat_puppet(rig, ELSEWHERE);
        while (pest->counts[MESSAGE_WELCOME] == 0 && !pest->has_ended) {
            rig_step(rig);
        }
        transport_hang_up(pest->link.transport, pest->peer, goodbye_word(GOODBYE_LOST));
    }
    assert_in_range(joins, 10, 16);
    ann->link.faults.loss = 0;
    rig_settle(rig, ann);
    assert_true(ann->session->connection.welcomes == 2 && ann->session->connection.is_same_seat);
    rig_destroy(rig);
}

TEST(guests_that_never_say_hello_lock_nobody_out_and_expire)
{
    Rig *rig = rig_create(&(RigDef){.settings.max_players = 2});
    const RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    for (uint32_t i = 0; i < 270; i++) {
        rig_puppet(rig, ELSEWHERE + i);
    }
    rig_seat(rig, &(RigPlayerDef){0});
    rig_run(rig, 21);
    for (int i = 0; i < rig->puppet_count; i++) {
        assert_true(rig->puppets[i]->has_ended);
    }
    assert_undisturbed(rig, ann);
    rig_destroy(rig);
}

TEST(a_malformed_packet_drops_its_sender_and_an_unknown_message_nobody)
{
    Rig *rig = rig_create(&(RigDef){0});
    const RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    const uint8_t packets[][6] = {
        {63, 3, 0, 1, 2, 3}, {MESSAGE_SAY, 3, 0, 2, 0x1B, 'c'}, {MESSAGE_INPUT, 200, 0, 0, 0, 0}};
    for (int i = 0; i < COUNT_OF(packets); i++) {
        RigPuppet *puppet = seat_puppet(rig, 0);
        transport_send(puppet->link.transport, puppet->peer, DELIVERY_RELIABLE, packets[i], 6);
        rig_run(rig, 0.1);
        assert_int_equal(puppet->goodbye, i == 0 ? 0 : goodbye_word(GOODBYE_MALFORMED));
    }
    assert_undisturbed(rig, ann);
    assert_int_equal(ann->session->news.chat_count, 0);
    rig_destroy(rig);
}

TEST(names_and_chat_arrive_as_plain_text_and_chat_is_rationed)
{
    Rig *rig = rig_create(&(RigDef){0});
    RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.name = " Zo\xC3\xAB\x1B[2J "});
    const News *news = &rig_seat(rig, &(RigPlayerDef){.name = "  "})->session->news;
    assert_string_equal(news->players[0].name, "Zo\xC3\xAB?[2J");
    assert_string_equal(news->players[1].name, "Player 2");
    for (int i = 0; i < 50; i++) {
        session_say(ann->session, "come\nby");
    }
    rig_run(rig, 1);
    assert_in_range(news->chat_count, 4, 5);
    assert_string_equal(news->chat[0].chat.name, news->players[0].name);
    assert_string_equal(news->chat[0].chat.text, "come?by");
    rig_destroy(rig);
}

/* How far a machine goes in two seconds, with this many inputs sent each tick. */
static float distance_driven(int inputs_a_tick, int8_t drive)
{
    Rig *rig = rig_create(&(RigDef){.scenario_text = "[field]\nsize = 400 400\n[flock a]\n"});
    RigPuppet *puppet = seat_puppet(rig, 0);
    const Vec2 *position = &rig->game->fleet.machines[0].excavator.position;
    const Vec2 start = *position;
    Message message = {MESSAGE_INPUT, .input = {.control_count = 1, .controls[0].drive = drive}};
    for (int tick = 0; tick < 2 * TICK_RATE; tick++) {
        for (int i = 0; i < inputs_a_tick; i++, message.input.sequence++) {
            rig_puppet_send(rig, puppet, DELIVERY_LOSSY, &message);
        }
        rig_run(rig, TICK_SECONDS);
    }
    const float distance = vec2_distance(start, *position);

    rig_run(rig, 1);
    assert_near(vec2_length(rig->game->fleet.machines[0].excavator.velocity), 0, 1e-6);
    rig_destroy(rig);
    return distance;
}

TEST(extra_or_oversized_inputs_gain_nothing_and_a_silent_machine_stops)
{
    const float honest = distance_driven(1, CONTROL_FULL);
    assert_between(honest, 8, 30);
    assert_near(distance_driven(3, CONTROL_FULL), honest, 1e-4);
    assert_between(distance_driven(40, CONTROL_FULL), 0, honest);
    assert_near(distance_driven(1, INT8_MIN), distance_driven(1, -CONTROL_FULL), 1e-4);
}

TEST(a_closing_server_tells_its_players_and_latecomers)
{
    Rig *rig = rig_create(&(RigDef){0});
    const RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){0});
    host_close(rig->host, rig->now);
    assert_turned_away(rig, &(RigPlayerDef){0}, "the server shut down");
    assert_string_equal(ann->session->connection.ending.text,
                        "disconnected from the rig: the server shut down");
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_server_says_so_at_once_and_a_leaver_makes_room),
        cmocka_unit_test(another_protocol_version_is_told_ours),
        cmocka_unit_test(only_the_right_password_gets_in),
        cmocka_unit_test(a_replayed_answer_fails_even_with_the_token),
        cmocka_unit_test(wrong_guesses_are_slowed_for_their_address_alone),
        cmocka_unit_test(a_seat_opens_to_its_own_token_and_to_no_other),
        cmocka_unit_test(a_kept_seat_expires_or_gives_way_when_the_server_is_full),
        cmocka_unit_test(the_world_runs_on_while_a_seat_is_kept),
        cmocka_unit_test(one_address_gets_only_its_share_of_seats_unless_it_is_loopback),
        cmocka_unit_test(joining_over_and_over_is_paced_and_takes_nobodys_seat),
        cmocka_unit_test(guests_that_never_say_hello_lock_nobody_out_and_expire),
        cmocka_unit_test(a_malformed_packet_drops_its_sender_and_an_unknown_message_nobody),
        cmocka_unit_test(names_and_chat_arrive_as_plain_text_and_chat_is_rationed),
        cmocka_unit_test(extra_or_oversized_inputs_gain_nothing_and_a_silent_machine_stops),
        cmocka_unit_test(a_closing_server_tells_its_players_and_latecomers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
