/* Collision: in every model, no sheep enters anything solid or stays stuck on it. */
#include "support/game_fixture.h"

enum { SHEEP = 120 };

static double side_of(Vec2 from, Vec2 to, Vec2 point)
{
    return ((double)to.x - from.x) * ((double)point.y - from.y) -
           ((double)to.y - from.y) * ((double)point.x - from.x);
}

static bool crosses_an_outline(const Map *map, Vec2 from, Vec2 to)
{
    for (const Obstacle *it = map->obstacles; it < map->obstacles + map->obstacle_count; it++) {
        for (int i = 0; i < it->point_count - (it->shape == SHAPE_FENCE); i++) {
            const Vec2 a = map->points[it->first_point + i];
            const Vec2 b = map->points[it->first_point + (i + 1) % it->point_count];
            if (side_of(a, b, from) * side_of(a, b, to) <= 0 &&
                side_of(from, to, a) * side_of(from, to, b) < 0) {
                return true;
            }
        }
    }
    return false;
}

static const char *find_violation(const Game *game, Vec2 from, Vec2 to)
{
    const Map *map = &game->map;
    for (int i = 0; i < map->obstacle_count; i++) {
        if (map_obstacle_contains(map, &map->obstacles[i], to)) {
            return "is inside an obstacle";
        }
    }
    for (int i = 0; i < map->house_count; i++) {
        if (vec2_distance(to, map->houses[i].position) < map->houses[i].radius) {
            return "is inside another tribe's house";
        }
    }
    for (int id = 0; id < game->entities.end; id++) {
        if (vec2_distance(to, game->entities.excavators[id].excavator.position) < EXCAVATOR_HULL) {
            return "is inside an excavator";
        }
    }
    if (!box_contains(map_field(map), to)) {
        return "has left the field";
    }
    return crosses_an_outline(map, from, to) ? "has crossed a fence" : NULL;
}

static void step_and_check(Game *game)
{
    Vec2 before[SHEEP];
    const int count = game->flock->count;
    for (int id = 0; id < count; id++) {
        before[id] = game_fixture_position(game, id);
    }
    game_step(game);
    for (int id = 0; id < count; id++) {
        const char *fault = find_violation(game, before[id], game_fixture_position(game, id));
        CHECK(!fault, "%s, tick %d: sheep %d from (%.9g, %.9g) %s",
              model_names[game->scenario.model], (int)game->tick, id, before[id].x, before[id].y,
              fault);
    }
}

static const char hazards[] =
    "[field]\nsize = 40 30\n"
    "[obstacle wedge]\nshape = fence\npoints = 2 12, 19 10, 2 9.5\n"
    "[obstacle zigzag]\nshape = fence\npoints = -4 -15, -5 -6, -3 -9, -4 0\n"
    "[obstacle across]\nshape = fence\npoints = -9 -3, 1 -4\n"
    "[obstacle star]\npoints = 6 -12, 10 -8.2, 17 -11, 10.3 -7.8, 11 1, 9.8 -7.7\n"
    "[obstacle post]\nposition = -12 4\nradius = 0.05\n"
    "[obstacle rock]\nposition = -17 -12\nradius = 3\n"
    "[house theirs]\nposition = -15 11\nradius = 2\ntribe = blue\n"
    "[excavator by the fence]\nposition = -4.5 -2.5\nparked = yes\n"
    "[flock a]\ncount = 120\nfrom = -20 -15\nto = 20 15\n";

TEST(nothing_solid_is_entered_at_any_speed_or_under_any_excavator)
{
    static const int speeds[] = {2, 11, 30};
    for (const char *const *model = model_names; *model; model++) {
        for (int i = 0; i < COUNT_OF(speeds); i++) {
            /* The sheep ignore obstacles and excavators, and chase a jumping pointer. */
            Game *game =
                game_fixture_start("[scenario]\nmodel = %s\nseed = %d\n%s[motion]\nspeed = %d\n"
                                   "max_acceleration = 300\n[avoid]\nweight = 0\n[fear]\n"
                                   "weight = 0\n[goal]\nfollow = pointer\nradius = 99\nweight = 5",
                                   *model, i, hazards, speeds[i]);
            ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
            game_join(game, DRIVER_BOT);
            game_join(game, DRIVER_BOT);
            Random random = {(uint64_t)i};
            for (int tick = 0; tick < 450; tick++) {
                if (tick % 75 == 0) {
                    player->has_pointer = true;
                    player->pointer.x = random_between(&random, -22, 22);
                    player->pointer.y = random_between(&random, -17, 17);
                    player->controls =
                        (Controls){.drive = CONTROL_FULL, .steer = tick % 2 ? 60 : 0};
                }
                step_and_check(game);
            }
            game_destroy(game);
        }
    }
}

TEST(sheep_bulldozed_into_a_corner_stay_out_of_the_hull_and_the_fence)
{
    for (const char *const *model = model_names; *model; model++) {
        Game *game = game_fixture_start("[scenario]\nmodel = %s\n[motion]\nspeed = 0.2\n"
                                        "[obstacle v]\nshape = fence\npoints = 0 5, 14 0, 0 -5\n"
                                        "[flock a]\ncount = 60\nfrom = 0 -1.5\nto = 9 1.5\n"
                                        "[excavator a]\nposition = -6 0.2\nheading = 0",
                                        *model);
        ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
        player->controls.drive = CONTROL_FULL;
        for (int tick = 0; tick < 150; tick++) {
            step_and_check(game);
        }
        /* Solid sheep give way no faster than they can run. */
        const bool is_solid = game->flock->def.kernel->models[game->scenario.model]->is_solid;
        assert_between(player->excavator.position.x, is_solid ? -1 : 8, is_solid ? 2 : 11);
        game_destroy(game);
    }
}

TEST(sheep_bulldozed_into_parked_excavators_that_overlap_stay_out_of_them_all)
{
    for (const char *const *model = model_names; *model; model++) {
        Game *game =
            game_fixture_start("[scenario]\nmodel = %s\n[motion]\nspeed = 12\n[fear]\nweight = -2\n"
                               "[flock a]\ncount = 100\nposition = 5 0\nradius = 4\n"
                               "[excavator a]\nposition = 9 0.5\nparked = yes\n"
                               "[excavator b]\nposition = 9 -0.5\nparked = yes\n"
                               "[excavator c]\nposition = 8 -2\nparked = yes\n"
                               "[excavator d]\nposition = -3 0\nheading = 0",
                               *model);
        game->entities.excavators[game_join(game, DRIVER_PLAYER)].controls.drive = CONTROL_FULL;
        for (int tick = 0; tick < 120; tick++) {
            step_and_check(game);
        }
        game_destroy(game);
    }
}

TEST(a_sheep_that_runs_head_on_into_something_does_not_stay_there)
{
    static const char *const traps[] = {
        "[field]\nsize = 10 100",
        "[obstacle a]\nposition = 8 0\nradius = 3",
        "[obstacle a]\nshape = fence\npoints = 5 -20, 5 20",
        "[obstacle a]\nshape = fence\npoints = 1 4, 5 0, 1 -4",
        "[obstacle a]\nshape = fence\npoints = -1 1, 5 0, -1 -1",
        "[obstacle a]\npoints = 5 0, 12 1, 12 -1",
        "[excavator a]\nposition = 6 0\nparked = yes",
    };
    for (const char *const *model = model_names + 1; *model; model++) {
        for (int i = 0; i < COUNT_OF(traps); i++) {
            Game *game =
                game_fixture_start("[scenario]\nmodel = %s\n[avoid]\nweight = 0\n[fear]\n"
                                   "weight = 0\n[flock a]\ncount = 1\nradius = 0\nheading = 0\n%s",
                                   *model, traps[i]);
            float farthest = 0;
            game_fixture_run(game, 2 * TICK_RATE);
            for (int tick = 0; tick < 8 * TICK_RATE; tick++) {
                step_and_check(game);
                farthest = max_float(farthest,
                                     vec2_distance(game_fixture_position(game, 0), (Vec2){5, 0}));
            }
            CHECK(farthest > 5, "%s gets only %g m from %s", *model, farthest, traps[i]);
            game_destroy(game);
        }
    }
}

TEST(a_sheep_over_a_metre_clear_is_left_alone)
{
    Game *game = game_fixture_start(
        "[scenario]\nmodel = heading\n[motion]\nspeed = 30\n[avoid]\nweight = 0\n"
        "[obstacle a]\nshape = fence\npoints = 1.01 -9, 1.01 9\n"
        "[flock a]\ncount = 1\nradius = 0\nheading = 0");
    game_step(game);
    assert_near(game_fixture_velocity(game, 0).x, 30, 1e-5);
    assert_near(game_fixture_position(game, 0).x, 1, 1e-6);
    step_and_check(game);
    game_destroy(game);
}

TEST(classic_sheep_pass_through_each_other)
{
    ScenarioText ini = {.text = "[scenario]\nmodel = weighted\n[separation]\nweight = 0\n"};
    scenario_text_add_sheep(&ini, (Vec2){-3.05F, 0}, 0);
    scenario_text_add_sheep(&ini, (Vec2){3, 0}, 180);
    Game *game = game_fixture_start("%s", ini.text);
    game_fixture_run(game, 2 * TICK_RATE);
    assert_near(game_fixture_position(game, 0).x, 2.95, 1e-3);
    game_destroy(game);
}

TEST(a_sheep_gets_round_what_stands_exactly_between_it_and_its_house)
{
    static const char *const blocks[] = {
        "[obstacle a]",
        "[obstacle a]\npoints = 0 -2, 0 2",
        "[obstacle a]\npoints = -2 0, 2 0",
        "[obstacle a]\npoints = -2 -2, 2 -2, 2 2, -2 2",
        "[obstacle a]\npoints = -2 0, 0 -2, 2 0, 0 2",
        "[excavator a]\nposition = 0 0\nparked = yes\n[fear]\nweight = 0.1",
        "[house a]\nposition = 0 0\nradius = 2\ntribe = blue",
    };
    for (const char *const *model = model_names + 1; *model; model++) {
        for (int i = 0; i < COUNT_OF(blocks); i++) {
            Game *game = game_fixture_start(
                "[scenario]\nmodel = %s\ntime_limit = 60\n[goal]\nradius = 200\n[house h]\n"
                "position = 10 0\n[flock a]\ncount = 1\nposition = -10 0\nradius = 0\nheading = "
                "0\n%s",
                *model, blocks[i]);
            Rule *goal = &game->flock->def.rules.goal;
            goal->weight = goal->weight > 0 ? goal->weight : 0.02F;
            game_fixture_run_round(game);
            CHECK(game_sheep_home(game) == 1, "%s is stuck at %s", *model, blocks[i]);
            game_destroy(game);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_solid_is_entered_at_any_speed_or_under_any_excavator),
        cmocka_unit_test(sheep_bulldozed_into_a_corner_stay_out_of_the_hull_and_the_fence),
        cmocka_unit_test(sheep_bulldozed_into_parked_excavators_that_overlap_stay_out_of_them_all),
        cmocka_unit_test(a_sheep_that_runs_head_on_into_something_does_not_stay_there),
        cmocka_unit_test(a_sheep_over_a_metre_clear_is_left_alone),
        cmocka_unit_test(classic_sheep_pass_through_each_other),
        cmocka_unit_test(a_sheep_gets_round_what_stands_exactly_between_it_and_its_house),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
