/* The page of best times: what it asks the server, and where its widgets are. */
#include "support/menu_fixture.h"

static GameState game;

static void open_times(void)
{
    game = (GameState){.level_info = {"paddock", "The paddock", .source = LEVEL_BUILT_IN}};
    game.players[0].driver = DRIVER_PLAYER;
    game.players[1].driver = DRIVER_BOT;
    view.game = &game;
    menu_open(&menu, page_times);
}

static void assert_asked(MenuAction action, const char *farm, int crew, TimesPeriod period)
{
    assert_true(action == MENU_COMMAND && request.command.kind == ROOM_COMMAND_TIMES);
    assert_string_equal(request.command.text, farm);
    assert_int_equal(request.command.number % TIMES_SERIAL, (int)period + TIMES_CREW * crew);
    assert_int_not_equal(request.command.number, game.times.request);
    game.times = (TimesBoard){.request = request.command.number, .is_complete = true};
}

TEST(it_asks_for_what_is_chosen_and_again_if_no_answer_comes)
{
    open_times();
    assert_asked(settle(), "", 2, TIMES_WEEK);
    while (TAP(PAD_DPAD_RIGHT) == MENU_COMMAND && strcmp(request.command.text, "daily") != 0) {
        assert_asked(request.action, request.command.text, 2, TIMES_WEEK);
    }
    assert_asked(request.action, "daily", 2, TIMES_TODAY);
    assert_asked(TAP(PAD_A), "", 2, TIMES_WEEK);
    assert_asked(TAP(PAD_DPAD_DOWN, PAD_DPAD_LEFT), "", 1, TIMES_WEEK);
    assert_asked(TAP(PAD_DPAD_DOWN, PAD_DPAD_RIGHT), "", 1, TIMES_ALL);
    assert_int_equal(run_for(10), MENU_NONE);
    game.times.is_complete = false;
    assert_asked(run_for(10), "", 1, TIMES_ALL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(it_asks_for_what_is_chosen_and_again_if_no_answer_comes),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}
