/* A player scoops and carries a sheep over a slow link. */
#include "support/net_harness.h"

static const char farm[] = "[scenario]\nbucket = yes\n[field]\nsize = 120 60\n"
                           "[flock far]\ncount = 3\nposition = -50 25\nradius = 2\n"
                           "[flock near]\ncount = 1\nposition = 0 0\nradius = 0\n"
                           "[house a]\nposition = 50 0\n"
                           "[excavator a]\nposition = -16 0\nheading = 0\n";

TEST(every_client_learns_which_sheep_is_in_the_bucket)
{
    NetHarness *harness = net_harness_create(&(NetHarnessDef){.scenario_text = farm});
    HarnessPlayer *ann = net_harness_join_and_wait(
        harness, &(HarnessPlayerDef){.name = "Ann", .conditions.latency = 0.1});
    const GameState *seen = &ann->session->game_state;
    assert_true(seen->rules.has_bucket);

    ann->player_input.controls = (Controls){.drive = CONTROL_FULL, .lift = -CONTROL_FULL};
    for (int step = 0; step < 20 / HARNESS_STEP && seen->players[0].bucket != BUCKET_READY;
         step++) {
        net_harness_step(harness);
    }
    assert_int_equal(seen->players[0].bucket, BUCKET_READY);
    ann->player_input.controls.lift = CONTROL_FULL;
    net_harness_run(harness, 3);

    const HarnessPlayer *late =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.name = "Bob", .spectates = true});
    const PlayerInfo *carrier = &late->session->game_state.players[0];
    assert_true(carrier->bucket == BUCKET_LOADED && carrier->sheep == 3);
    net_harness_destroy(harness);
}

TEST(prediction_slows_for_a_lowered_bucket_and_for_a_load)
{
    NetHarness *harness = net_harness_create(&(NetHarnessDef){.scenario_text = farm});
    HarnessPlayer *ann =
        net_harness_join_and_wait(harness, &(HarnessPlayerDef){.conditions.latency = 0.2});
    const Prediction *prediction = &ann->session->prediction;
    const PlayerInfo *own = &ann->session->game_state.players[0];
    net_harness_run(harness, 3);

    ann->player_input.controls = (Controls){.lift = -CONTROL_FULL};
    net_harness_run(harness, 1);
    ann->player_input.controls.drive = CONTROL_FULL;
    for (int step = 0; step < 20 / HARNESS_STEP && own->bucket != BUCKET_READY; step++) {
        net_harness_step(harness);
        assert_near(vec2_length(prediction->position_error), 0, 1e-6);
    }
    ann->player_input.controls.lift = CONTROL_FULL;
    net_harness_run(harness, 4);
    assert_int_equal(own->bucket, BUCKET_LOADED);
    assert_near(vec2_length(prediction->position_error), 0, 1e-6);
    net_harness_destroy(harness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_client_learns_which_sheep_is_in_the_bucket),
        cmocka_unit_test(prediction_slows_for_a_lowered_bucket_and_for_a_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
