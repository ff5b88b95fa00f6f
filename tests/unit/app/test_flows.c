/* A player's way through the whole app: nothing is lost in silence, and each ending says why. */
#include "app/frontend.h"
#include "support/app_harness.h"

static InputState *const input = &harness.window.input;

static Preferences *preferences(void)
{
    return &app_profile(harness.app)->preferences;
}

static void type_in(const char *field, const char *text)
{
    harness_click(field);
    type(input, text);
    harness_wait(0.02F);
}

static void open_card(const char *title)
{
    harness_click("Choose a game");
    harness_scroll(-99);
    harness_click(title);
}

static void drive_in_stroll(void)
{
    harness_add_short_farms();
    open_card("Stroll");
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    press(input, KEY_W);
}

static void win_stroll(void)
{
    drive_in_stroll();
    HARNESS_UNTIL(harness_is_at(page_results));
    release(input, KEY_W);
}

static void join(const char *password)
{
    harness_click("Join");
    type_in("Address", "hill");
    type_in("Password", password);
    harness_tap(KEY_ENTER);
}

/* The memory transport has no encryption, so the player is asked. */
static void agree_to_a_plain_link(void)
{
    HARNESS_UNTIL(harness_is_at(page_question));
    harness_click("Use the password");
}

static int only_player(void)
{
    static PlayerStats players[HOST_MAX_PLAYERS];
    assert_int_equal(host_players(harness.far_room->host, players, clock_now()), 1);
    return players->id;
}

TEST(the_key_that_closed_the_menu_works_again_after_another)
{
    Frontend *frontend = NEW(Frontend, 1);
    frontend->menu.widgets.used_by = KEY_ENTER;
    assert_int_equal(frontend_match_input(frontend, &(InputState){.stroke = KEY_ENTER}, 0).stroke,
                     BUTTON_NONE);
    frontend_match_input(frontend, &(InputState){.stroke = KEY_T}, 0);
    assert_int_equal(frontend_match_input(frontend, &(InputState){.stroke = KEY_ENTER}, 0).stroke,
                     KEY_ENTER);
    free(frontend);
}

TEST(a_key_that_is_taken_from_another_action_is_replaced_or_reported)
{
    const Bindings *bindings = &preferences()->bindings;
    harness_click("Settings");
    harness_click("Keys and pad");
    harness_click("H");
    harness_tap(KEY_F);
    assert_int_equal(bindings->buttons[ACTION_HORN][SLOT_OTHER_KEY], KEY_F);
    assert_int_equal(bindings->buttons[ACTION_LOWER][SLOT_KEY], KEY_H);
    assert_true(harness_shows("Lower bucket lost F, and now has H."));

    harness_click("T");
    harness_tap(KEY_RIGHT); /* which leaves Right its D */
    assert_true(harness_shows("Right lost Right, and now has D."));
    harness_tap(KEY_RIGHT);
    harness_tap(KEY_ENTER);
    harness_tap(KEY_V);
    assert_true(harness_shows("Switch view lost V, and now has no key."));
}

TEST(an_actions_second_key_is_kept_while_its_first_is_cleared_and_set)
{
    Profile *profile = app_profile(harness.app);
    bindings_bind(&preferences()->bindings, ACTION_HORN, SLOT_KEY, BUTTON_NONE);
    profile_save(profile);
    bindings_bind(&preferences()->bindings, ACTION_HORN, SLOT_KEY, KEY_J);
    harness_reload();
    assert_int_equal(preferences()->bindings.buttons[ACTION_HORN][SLOT_OTHER_KEY], KEY_H);
}

TEST(play_offers_the_next_farm_whatever_follows_a_win)
{
    win_stroll();
    Profile on_disk;
    assert_true(profile_load(&on_disk, &(ProfileOverrides){0}, &(Error){0}));
    assert_contains(on_disk.preferences.scenario, "Walk");
    harness_click("Watch replay");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    harness_tap(KEY_ESCAPE);
    harness_click("Leave");
    assert_true(harness_shows("Walk, 1 sheep"));

    open_card("Stroll");
    harness_click("Bots");
    harness_tap(KEY_ESCAPE);
    harness_tap(KEY_ESCAPE);
    harness_click("Host");
    harness_click("Scenario");
    harness_reload();
    assert_true(harness_shows("Walk, 1 sheep"));
    assert_int_equal(preferences()->bots, 0);
}

TEST(the_results_are_shown_even_if_the_menu_opens_as_the_round_ends)
{
    drive_in_stroll();
    const GameState *game = &app_match(harness.app)->live->session->game_state;
    HARNESS_UNTIL(game->round.play_state == PLAY_ON);
    /* The app reads its connection without a frame, as a page does between two. */
    for (const Seconds limit = clock_now() + 60; game->round.outcome == OUTCOME_RUNNING;) {
        assert_true(clock_now() < limit);
        clock_sleep(0.01);
        app_is_connecting(harness.app, clock_now());
    }
    menu_open(harness.menu, page_in_game);
    harness_wait(0.1F);
    assert_true(harness_is_at(page_results));
}

TEST(the_press_that_closes_the_menu_does_not_start_the_clock)
{
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    harness_tap(KEY_ESCAPE);
    press(input, KEY_SPACE);
    for (int i = 0; i < 50; i++) {
        harness_frame(0.02F);
        assert_false(app_match(harness.app)->sampler.now.horn);
    }
    assert_true(app_shows_hud(harness.app));
    release(input, KEY_SPACE);
    harness_wait(0.02F);
    press(input, KEY_SPACE);
    harness_wait(0.02F);
    assert_true(app_match(harness.app)->sampler.now.horn);
}

TEST(the_host_reads_and_sends_chat_in_the_lobby)
{
    harness_click("Host");
    harness_click("Host");
    HARNESS_UNTIL(harness_is_at(page_lobby));
    host_say(harness.own_room->host, "are we ready?");
    HARNESS_UNTIL(harness_shows("are we ready?"));
    harness_tap(KEY_T);
    type(input, "nearly");
    harness_tap(KEY_ENTER);
    assert_true(harness_shows("Enter sends")); /* the field is empty again */
    HARNESS_UNTIL(harness_shows("nearly"));
    harness_click("Settings");
    host_say(harness.own_room->host, "hurry up");
    HARNESS_UNTIL(harness_shows("hurry up"));
}

TEST(text_that_does_not_fit_is_reported)
{
    harness_click("Settings");
    type_in("Your name", " of the hill, who keeps a great many sheep, and two old excavators");
    assert_true(harness_shows("Your name takes plain text of up to 63 bytes"));
}

TEST(a_paste_keeps_every_line_and_an_invite_is_taken_out_of_its_message)
{
    char pasted[700] = " one\r\n\r\ntwo\t";
    memset(pasted + strlen(pasted), 'x', 600);
    harness_click("Host");
    harness_click("Host");
    HARNESS_UNTIL(harness_is_at(page_lobby));
    harness_click("Chat");
    input_state_paste(input, pasted);
    harness_wait(0.02F);
    assert_contains(app_text_field(harness.app).text, "one two x");
    assert_int_equal(strlen(app_text_field(harness.app).text), strlen("one two ") + 600);
    harness_click("Leave");
    harness_click("Join");
    input_state_paste(input, "Come along:\nmuster://hill:7\nSee you\n");
    harness_wait(0.02F);
    assert_string_equal(app_text_field(harness.app).text, "muster://hill:7");
}

TEST(a_file_that_cannot_be_written_is_reported_on_the_screen)
{
    harness_write("config/muster", "not a folder");
    harness_write("data/muster/best-times.ini/in-the-way", "");
    harness_write("data/muster/replays", "not a folder");
    harness_click("Replays");
    assert_true(harness_shows("Games are not being recorded"));
    harness_tap(KEY_ESCAPE);
    harness_click("Settings");
    harness_click("Hints");
    HARNESS_UNTIL(harness_shows("Saving the settings"));
    harness_tap(KEY_ESCAPE);
    assert_int_equal(remove(harness_path("config/muster").text), 0);
    win_stroll();
    HARNESS_UNTIL(harness_shows("Saving the best times"));
}

TEST(long_lists_are_whole_or_say_what_they_leave_out)
{
    char name[64];
    for (int i = 0; i < SCENARIO_LIST_MAX; i++) {
        snprintf(name, sizeof name, "data/muster/scenarios/%d.ini", i);
        harness_write(name, "");
        snprintf(name, sizeof name, "data/muster/replays/kept %03d.mrec", i);
        harness_write(name, "");
    }
    harness_click("Choose a game");
    assert_true(harness_shows("so it leaves out"));
    harness_tap(KEY_ESCAPE);
    harness_click("Replays");
    harness_scroll(-999);
    assert_true(harness_shows("kept 000"));
}

TEST(a_chosen_file_that_is_gone_lends_the_next_game_nothing)
{
    harness_write("config/muster/settings.ini", "[game]\nscenario = /gone.ini\nsheep = 5000\n");
    harness_reload();
    assert_true(harness_shows("not in the list: /gone.ini"));
    assert_false(harness_shows("5000 sheep"));
}

TEST(the_daily_farm_and_its_bots_change_at_midnight)
{
    harness.today = 20002; /* Sunday 6 October 2024, when it is for two */
    open_card("Farm of the day");
    assert_true(harness_shows("1 (suggested)"));
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    assert_int_equal(app_match(harness.app)->local_world->bots, 1);
    harness_reload();
    harness.today++;
    harness_click("Play");
    HARNESS_UNTIL(app_shows_hud(harness.app));
    assert_int_equal(app_match(harness.app)->local_world->bots, 0);
    harness_reload();
    open_card("Farm of the day");
    harness.today++;
    harness_wait(0.02F);
    assert_true(harness_shows("2024-10-08"));
}

TEST(after_a_wrong_password_the_next_one_goes_in_its_own_field)
{
    harness.far_settings.password = "wool";
    harness_click("Join");
    type_in("Address", "hill");
    type_in("Password", "wood");
    harness_tap(KEY_TAB);
    harness_tap(KEY_ENTER);
    agree_to_a_plain_link();
    HARNESS_UNTIL(harness_shows("password is wrong"));
    type(input, "wool");
    harness_tap(KEY_ENTER);
    assert_null(strstr(preferences()->name, "wool"));
    agree_to_a_plain_link();
    HARNESS_UNTIL(app_shows_hud(harness.app));
}

TEST(a_kicked_player_is_told_so_and_can_give_a_new_password)
{
    harness.far_settings.password = "wool";
    join("wool");
    agree_to_a_plain_link();
    HARNESS_UNTIL(app_shows_hud(harness.app));
    harness.far_settings.password = "fleece";
    room_configure(harness.far_room, &harness.far_settings, clock_now());
    host_kick(harness.far_room->host, only_player(), clock_now());
    HARNESS_UNTIL(harness_is_at(page_ended));
    assert_true(harness_shows("You were kicked"));
    harness_click("Reconnect");
    HARNESS_UNTIL(harness_shows("needs another password"));
    type(input, "fleece");
    harness_tap(KEY_ENTER);
    HARNESS_UNTIL(app_shows_hud(harness.app));
}

TEST(a_banned_player_is_told_so_and_is_not_offered_reconnect)
{
    page_ended_open(harness.menu, &(Error){"no", ERROR_BANNED}, true);
    harness_wait(0.02F);
    assert_true(harness_shows("You are banned") && !harness_shows("Reconnect"));
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, harness_open, harness_close)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_key_that_closed_the_menu_works_again_after_another),
        CASE(a_key_that_is_taken_from_another_action_is_replaced_or_reported),
        CASE(an_actions_second_key_is_kept_while_its_first_is_cleared_and_set),
        CASE(play_offers_the_next_farm_whatever_follows_a_win),
        CASE(the_results_are_shown_even_if_the_menu_opens_as_the_round_ends),
        CASE(the_press_that_closes_the_menu_does_not_start_the_clock),
        CASE(the_host_reads_and_sends_chat_in_the_lobby),
        CASE(text_that_does_not_fit_is_reported),
        CASE(a_paste_keeps_every_line_and_an_invite_is_taken_out_of_its_message),
        CASE(a_file_that_cannot_be_written_is_reported_on_the_screen),
        CASE(long_lists_are_whole_or_say_what_they_leave_out),
        CASE(a_chosen_file_that_is_gone_lends_the_next_game_nothing),
        CASE(the_daily_farm_and_its_bots_change_at_midnight),
        CASE(after_a_wrong_password_the_next_one_goes_in_its_own_field),
        CASE(a_kicked_player_is_told_so_and_can_give_a_new_password),
        CASE(a_banned_player_is_told_so_and_is_not_offered_reconnect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
