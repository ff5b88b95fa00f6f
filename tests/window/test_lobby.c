/* Ann hosts from the menu of a real window. Bob is a session in this process. */
#include <GLFW/glfw3.h>

#include "input/button.h"
#include "session/session.h"
#include "udp/udp_transport.h"
#include "window/xvfb.h"

static Player ann;
static Session *bob;

static void watch(void)
{
    clock_sleep(0.02);
    const Seconds now = clock_now();
    session_receive(bob, now);
    while (session_input_is_due(bob, now)) {
        session_send_input(bob, &(PlayerInput){0}, now);
    }
}

/* The first Copy button is clicked until the lobby is there to answer. */
static Invite copy_invite(void)
{
    assert_true(glfwInit());
    PRESS_UNTIL(glfwGetClipboardString(NULL), watch(), "mousemove", "--window", ann.window, "145",
                "28", "click", "1");
    Invite invite;
    Error error;
    CHECK(invite_parse(glfwGetClipboardString(NULL), 0, &invite, &error), "%s", error.text);
    glfwTerminate();
    return invite;
}

TEST(the_round_waits_for_the_host_who_is_asked_before_ending_it)
{
    ann = player_start(ARGS("--mute", "--name", "Ann"));
    const uint16_t port = player_host();

    Transport *transport =
        udp_transport_client(address_from_ipv4(IPV4_LOOPBACK, port), &(Error){0});
    bob = session_create(&(ConnectionDef){transport, "Ann's", "Bob", .timeout = 60}, clock_now());
    const GameState *game = &bob->game_state;
    UNTIL(game->has_round, watch());
    const Invite invite = copy_invite();
    assert_int_equal(invite.port, port);
    assert_string_equal(invite.key.text, bob->connection.server_key.text);

    const int drivers = game_state_driver_count(game);
    /* Options, a bot. */
    XDOTOOL("mousemove", "--window", ann.window, "140", "169", "click", "1", "key", "Right");
    UNTIL(game_state_driver_count(game) > drivers, watch());
    assert_int_equal(game->round.play_state, PLAY_WAITING);

    /* Back, Quit, Cancel, Start. */
    XDOTOOL("key", "Escape", "Left", "Left", "Left", "Return", "Escape", "Right", "Return");
    UNTIL(game->round.play_state == PLAY_ON, watch());

    XDOTOOL("key", "Escape", "Left", "Return", "Right", "Return");
    UNTIL(bob->connection.state == CONNECTION_ENDED, watch());
    assert_true(disconnect_is(bob->connection.disconnect_code, DISCONNECT_SHUTDOWN));
    assert_int_equal(program_wait(&ann.child), 0);
    subprocess_free(&ann.child);
    session_destroy(bob);
    transport_destroy(transport);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_round_waits_for_the_host_who_is_asked_before_ending_it),
    };
    return cmocka_run_group_tests(tests, xvfb_open, xvfb_close);
}
