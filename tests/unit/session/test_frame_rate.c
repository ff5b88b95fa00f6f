/* A slow computer plays the same game as a fast one. */
#include "support/net_harness.h"

/* The client runs on one harness step in `steps_per_frame`, the last step included. */
static void run_frames(NetHarness *harness, HarnessPlayer *player, int steps_per_frame,
                       Seconds duration)
{
    for (long steps = lround(duration / HARNESS_STEP); steps > 0; steps--) {
        player->is_suspended = (steps - 1) % steps_per_frame != 0;
        net_harness_step(harness);
    }
}

/* Drives straight for 4 s, checks the client's two clocks, and returns the metres predicted. */
static float drive(int steps_per_frame)
{
    NetHarness *harness = net_harness_create(
        &(NetHarnessDef){.scenario_text = "[field]\nsize = 200 200\n[flock a]\nposition = 0 80\n"
                                          "[excavator a]\nposition = 0 0\nheading = 0"});
    HarnessPlayer *player = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    const Prediction *prediction = &player->session->prediction;
    run_frames(harness, player, steps_per_frame, 10);

    const uint16_t sequence = prediction->sequence;
    const TickTime time = player->view.time;
    player->player_input.controls.drive = CONTROL_FULL;
    run_frames(harness, player, steps_per_frame, 4);
    assert_near((uint16_t)(prediction->sequence - sequence), 4 * TICK_RATE, 1);
    assert_near(player->view.time - time, 4 * TICK_RATE, 1);

    const float distance = prediction->state.position.x;
    net_harness_destroy(harness);
    return distance;
}

TEST(the_game_keeps_its_pace_from_60_down_to_7_frames_per_second)
{
    const float distance = drive(1);
    assert_between(distance, 15, 40);
    assert_near(drive(3), distance, 0.3);
    assert_near(drive(8), distance, 0.3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_game_keeps_its_pace_from_60_down_to_7_frames_per_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
