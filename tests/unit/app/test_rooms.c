/* Rooms, as a player meets them in the menus. */
#include "profile/secret.h"
#include "support/app_harness.h"

static const RoomCode new_room = {ROOM_CODE_NEW};

static int open_with_rooms(void **state)
{
    harness_open(state);
    harness.far_limits = (RoomLimits){4, 4, .seats = 2, .max_sheep = 300};
    harness.options.overrides.name = "Ann";
    return 0;
}

static Session *own(void)
{
    return app_match(harness.app)->live->session;
}

static RoomCode code_of(const Session *session)
{
    return session->connection.welcome.room;
}

static void type_in(const char *label, const char *text)
{
    harness_click(label);
    type(&harness.window.input, text);
    harness_wait(0.02F);
}

/* As the operand does. */
static void follow_link(const char *start, const char *room)
{
    static char link[128];
    snprintf(link, sizeof link, "%s?room=%s", start, room);
    harness.options.invite = link;
    harness_reload();
}

static void enter(const char *room)
{
    follow_link("http://hill:24700/", room);
    HARNESS_UNTIL(harness_is_at(page_lobby) && harness_shows("you, "));
}

static void list_rooms(void)
{
    harness_click("Join");
    type_in("Address", "hill");
    harness_click("Rooms");
}

static void end_round(void)
{
    Game *game = harness.far_rooms->rooms[0]->room->game;
    HARNESS_UNTIL(app_shows_hud(harness.app) && game->round.play_state == PLAY_ON);
    game->scenario.time_limit = 0.1F;
    HARNESS_UNTIL(harness_is_at(page_shared_results));
    game->scenario.time_limit = 600;
    harness_wait(2);
}

TEST(a_new_rooms_link_is_copied_and_said_to_be_only_if_it_was)
{
    list_rooms();
    HARNESS_UNTIL(harness_is_at(page_rooms));
    harness_click("New room");
    HARNESS_UNTIL(harness_is_at(page_lobby));
    assert_true(harness_shows(code_of(own()).text));
    harness.refuses_copy = true;
    harness_click("Copy");
    assert_true(harness_shows("not copied") && !harness_shows("Copied"));
    harness.refuses_copy = false;
    harness_click("Copy");
    assert_true(harness_shows("Copied") && !harness_shows("not copied"));
    Invite copied;
    assert_true(invite_parse(harness.clipboard, 0, &copied, &(Error){0}));
    assert_string_equal(copied.room.text, code_of(own()).text);
    assert_int_equal(harness.far_rooms->count, 1);
}

TEST(a_server_with_no_rooms_offers_none)
{
    harness.far_limits.max_rooms = 0;
    list_rooms();
    HARNESS_UNTIL(harness_shows("has no rooms"));
    assert_true(harness_is_at(page_join));
    follow_link("http://hill/", "new");
    HARNESS_UNTIL(harness_shows("has no rooms"));
    assert_false(harness_shows("New room"));
}

TEST(a_room_is_found_by_its_code_or_in_the_list_and_the_servers_game_is_beside_them)
{
    Session *bob = harness_add_guest("Bob", new_room);
    list_rooms();
    HARNESS_UNTIL(harness_shows("NO ROOM IS PUBLIC"));
    type_in("Code", "k7m3-xw");
    harness_click("Join by code");
    assert_true(harness_shows("is not a room's code"));
    type_in("Code", "9");
    harness_tap(KEY_ENTER);
    HARNESS_UNTIL(harness_shows("no room with that code"));
    assert_true(harness_is_at(page_rooms));

    session_command(bob, &(RoomCommand){ROOM_COMMAND_PUBLIC, .number = 1});
    HARNESS_UNTIL(bob->game_state.room.is_public);
    harness_click("Refresh");
    HARNESS_UNTIL(harness_shows("1/2"));
    harness_click("Bob");
    HARNESS_UNTIL(harness_shows("Waiting for Bob"));
    assert_false(harness_shows("Options"));
    harness_click("Leave");
    harness_click("Join");
    harness_click("Rooms");
    HARNESS_UNTIL(harness_is_at(page_rooms));
    harness_click("The server's own game");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    assert_string_equal(code_of(own()).text, "");
    harness_tap(KEY_ESCAPE);
    harness_click("Players");
    assert_true(harness_shows("you, driving"));
}

TEST(a_closed_room_offers_a_new_one_whose_link_keeps_the_proxys_path)
{
    follow_link("https://Hill/games/muster/", "K7M3XW9");
    HARNESS_UNTIL(harness_shows("That room is not open"));
    harness_click("New room");
    HARNESS_UNTIL(harness_shows("https://hill/games/muster/?room="));
    assert_true(harness_shows("hill:24700/?room="));
}

TEST(a_full_room_offers_watching_and_a_seat_can_be_taken_or_given_up)
{
    const RoomCode room = code_of(harness_add_guest("Bob", new_room));
    Session *cy = harness_add_guest("Cy", room);
    follow_link("http://hill:24700/", room.text);
    HARNESS_UNTIL(harness_shows("The room is full"));
    harness_click("Watch");
    HARNESS_UNTIL(harness_shows("you, watching"));
    harness_click("Take a seat");
    HARNESS_UNTIL(harness_shows("Every seat is taken"));
    session_leave(cy, clock_now());
    HARNESS_UNTIL(harness_shows("PLAYERS: 2"));
    harness_click("Take a seat");
    HARNESS_UNTIL(harness_shows("you, driving"));
    harness_click("Watch");
    HARNESS_UNTIL(harness_shows("you, watching"));
}

TEST(the_owner_runs_the_room_and_leaves_without_ending_it)
{
    harness_add_short_farms();
    enter("new");
    const Session *bob = harness_add_guest("Bob", code_of(own()));
    const GameState *seen = &bob->game_state;
    harness_click("Farm");
    assert_true(harness_shows("My farms (2)"));
    const ScenarioList *list = &harness.menu->view->scenarios;
    for (int i = 0; i < list->count; i++) {
        assert_false(list->items[i].sheep > 300 && harness_shows(list->items[i].title));
    }
    harness_click(list->items[0].title);
    HARNESS_UNTIL(!strcmp(seen->level_info.name, list->items[0].level));
    harness_click("Options");
    harness_click("Bots");
    harness_click("Locked");
    harness_click("Public");
    HARNESS_UNTIL(seen->room.bots == 1 && seen->room.is_locked && seen->room.is_public);
    harness_click("Back");
    HARNESS_UNTIL(harness_shows("Locked: nobody new"));

    harness_click("Start");
    end_round();
    harness_click("Retry");
    HARNESS_UNTIL(harness_is_at(page_lobby));
    harness_wait(2);
    harness_click("Start");
    end_round();
    harness_click("Next");
    HARNESS_UNTIL(harness_is_at(page_lobby) &&
                  !strcmp(seen->level_info.name, list->items[1].level));
    harness_wait(2);
    harness_click("Leave");
    assert_true(harness_is_at(page_title));
    HARNESS_UNTIL(session_is_owner(bob));
}

TEST(a_guest_follows_the_round_and_inherits_the_room)
{
    Session *bob = harness_add_guest("Bob", new_room);
    enter(code_of(bob).text);
    session_command(bob, &(RoomCommand){.kind = ROOM_COMMAND_START});
    end_round();
    assert_true(harness_shows("Waiting for Bob") && !harness_shows("Retry"));
    session_leave(bob, clock_now());
    HARNESS_UNTIL(harness_shows("Retry"));
}

TEST(a_muted_player_is_not_heard_until_unmuted)
{
    Session *bob = harness_add_guest("Bob", new_room);
    enter(code_of(bob).text);
    harness_click("Bob");
    assert_false(harness_shows("Kick"));
    harness_click("Mute");
    HARNESS_UNTIL(harness_shows("muted"));
    session_say(bob, "baa");
    HARNESS_UNTIL(bob->outbox.count == 0);
    host_say(harness.far_rooms->rooms[0]->room->host, "hush");
    HARNESS_UNTIL(harness_shows("hush"));
    assert_false(harness_shows("baa"));
    harness_click("Bob");
    harness_click("Unmute");
    harness_wait(0.1F);
    session_say(bob, "sorry");
    HARNESS_UNTIL(harness_shows("sorry"));
}

/* The memory transport has no key, so each address is another server. */
TEST(a_kick_outlasts_a_restart_and_a_new_name_but_each_server_has_its_own_identity)
{
    Session *bob = harness_add_guest("Bob", new_room);
    enter(code_of(bob).text);
    session_command(bob, &(RoomCommand){ROOM_COMMAND_KICK, own()->connection.welcome.id, "Ann"});
    HARNESS_UNTIL(harness_shows("You were kicked"));
    assert_false(harness_shows("Reconnect"));
    harness.options.overrides.name = "Nan";
    harness_reload();
    HARNESS_UNTIL(harness_shows("kicked from this room"));
    follow_link("http://dale:24700/", code_of(bob).text);
    HARNESS_UNTIL(harness_is_at(page_lobby));
}

TEST(the_secret_and_the_name_are_kept_once_stored)
{
    Profile profile;
    assert_true(profile_load(&profile, &(ProfileOverrides){0}, &(Error){0}));
    assert_string_not_equal(profile.preferences.name, "Herder");
    harness_write("config/muster/settings.ini", "[sound]\nvolume = 5\n");
    assert_true(profile_load(&profile, &(ProfileOverrides){0}, &(Error){0}));
    assert_string_equal(profile.preferences.name, "Herder");

    AuthKey secret;
    harness_write("data/muster/identity.ini",
                  "[identity]\nsecret = abcdefghijklmnopqrstuvwxyz234567\n");
    assert_true(secret_load(&secret, &(Error){0}));
    assert_memory_equal(secret.bytes, "abcdefghijklmnopqrstuvwxyz234567", sizeof secret);
    harness_write("data/muster/identity.ini", "[identity]\nsecret = abc\n");
    Error error;
    assert_false(secret_load(&secret, &error));
    assert_contains(error.text, "identity.ini:2");
    assert_true(secret_load(&secret, &error));
}

TEST(every_control_of_the_lobby_suits_a_finger_either_way_up)
{
    harness.options.is_in_browser = true;
    harness.options.page_url = "ws://hill/";
    enter("new");
    harness_add_guest("Bob", code_of(own()));
    HARNESS_UNTIL(harness_shows("PLAYERS: 2"));
    const char *const ways_in[] = {"Copy", "Options", "Bob", "Farm"};
    for (int i = 0; i < 2 * COUNT_OF(ways_in); i++) {
        harness_set_size(i % 2 ? (Vec2){390, 844} : (Vec2){844, 390}, true);
        harness_click(ways_in[i / 2]);
        const Widgets *widgets = &harness.menu->widgets;
        for (const Widget *it = widgets->items; it < widgets->items + widgets->count; it++) {
            const Box screen = {{0, 0}, widgets->canvas->size};
            assert_true(it->scrolls ||
                        (box_contains(screen, it->box.low) && box_contains(screen, it->box.high)));
            const float height = (it->box.high.y - it->box.low.y) * widgets->canvas->scale;
            assert_true(height >= (harness_is_at(page_farm) ? 32 : 43));
        }
        harness_wait(2);
        if (!harness_is_at(page_lobby)) {
            harness_click("Back");
        }
    }
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, open_with_rooms, harness_close)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_new_rooms_link_is_copied_and_said_to_be_only_if_it_was),
        CASE(a_server_with_no_rooms_offers_none),
        CASE(a_room_is_found_by_its_code_or_in_the_list_and_the_servers_game_is_beside_them),
        CASE(a_closed_room_offers_a_new_one_whose_link_keeps_the_proxys_path),
        CASE(a_full_room_offers_watching_and_a_seat_can_be_taken_or_given_up),
        CASE(the_owner_runs_the_room_and_leaves_without_ending_it),
        CASE(a_guest_follows_the_round_and_inherits_the_room),
        CASE(a_muted_player_is_not_heard_until_unmuted),
        CASE(a_kick_outlasts_a_restart_and_a_new_name_but_each_server_has_its_own_identity),
        CASE(the_secret_and_the_name_are_kept_once_stored),
        CASE(every_control_of_the_lobby_suits_a_finger_either_way_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
