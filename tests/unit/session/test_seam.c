/* A player's view of a field that wraps. */
#include "support/net_harness.h"

enum { SHEEP = 400 };

/* Returns how many times a sheep was seen to cross the seam. */
static int watch(NetHarness *harness, const HarnessPlayer *player, Seconds duration,
                 float max_speed)
{
    const Map *map = &harness->game->map;
    int crossings = 0;
    for (long step = 0; step < lround(duration / HARNESS_STEP); step++) {
        Vec2 before[SHEEP];
        assert_int_equal(player->view.sheep_count, SHEEP);
        for (int id = 0; id < SHEEP; id++) {
            before[id] = player->view.sheep[id].position;
        }
        net_harness_step(harness);
        for (int id = 0; id < SHEEP; id++) {
            const ViewSheep *sheep = &player->view.sheep[id];
            const Vec2 jump = vec2_sub(sheep->position, before[id]);
            assert_true(box_contains(map_field(map), sheep->position));
            assert_between(vec2_length(sheep->velocity), 0, max_speed);
            assert_between(vec2_length(map_wrap(map, jump)), 0, 1);
            crossings += vec2_length(jump) > 1;
        }
    }
    return crossings;
}

TEST(no_sheep_streaks_across_the_field_even_when_snapshots_stop)
{
    NetHarness *harness = net_harness_create(&(NetHarnessDef){.world.scenario = "vicsek"});
    HarnessPlayer *player = net_harness_join_and_wait(harness, &(HarnessPlayerDef){0});
    net_harness_run(harness, 2);
    const GameState *game = &player->session->game_state;
    assert_true(game->level_info.map.wraps && game->rules.has_noise && game->rules.noise == 60);
    assert_between(watch(harness, player, 4, 6), 80, 400);

    harness->is_suspended = true;
    watch(harness, player, 0.5, 6);
    assert_true(player->view.is_starved);
    net_harness_destroy(harness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sheep_streaks_across_the_field_even_when_snapshots_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
