/* A field that wraps: the seam makes no difference to a sheep, and nothing solid is entered at it.
 */
#include "flock/contact.h"
#include "game/flock_stats.h"
#include "support/game_fixture.h"
#include "support/reference_models.h"

TEST(any_radius_on_any_field_counts_each_neighbour_once_at_its_nearest_image)
{
    enum { SHEEP = 60, CASES = 150 };
    int compared = 0;
    for (int seed = 0; seed < CASES; seed++) {
        Random random = random_stream((uint64_t)seed, 0);
        Vec2 half = {0.5F * powf(80, random_unit(&random)), 0};
        half.y = 0.5F * powf(80, random_unit(&random));
        const float radius = seed % 10 ? 0.5F * powf(60, random_unit(&random)) : 1e6F;
        Game *game = game_fixture_start(
            "[scenario]\nmodel = heading\nseed = %d\n[field]\nsize = %.9g %.9g\nedges = wrap\n"
            "[motion]\nspeed = 30\n[cohesion]\nradius = %g\nweight = 1\n[alignment]\nradius = %g\n"
            "[separation]\nweight = 0\n[flock a]\ncount = %d\nfrom = %.9g %.9g\nto = %.9g %.9g",
            seed, 2 * half.x, 2 * half.y, radius, radius, SHEEP, -half.x, -half.y, half.x, half.y);
        compared += reference_models_check_step(game);
        game_destroy(game);
    }
    assert_between(compared, 0.9 * SHEEP * CASES, SHEEP * CASES);
}

/* Sheep on a lattice of sixteenths round a point, and an excavator beside them. */
static Game *start_scene(const char *model, Vec2 centre)
{
    const Map map = {{256, 256}, .wraps = true};
    const Vec2 excavator = map_wrap(&map, vec2_add(centre, (Vec2){-5, 0.5F}));
    ScenarioText ini = {0};
    scenario_text_add(&ini, "[scenario]\nmodel = %s\n[field]\nsize = 256 256\nedges = wrap\n",
                      model);
    scenario_text_add(&ini, "[excavator a]\nposition = %g %g\nheading = 0\nparked = yes\n",
                      excavator.x, excavator.y);
    Random random = {5};
    for (int i = 0; i < 40; i++) {
        Vec2 offset = {(float)random_below(&random, 97) / 16 - 3, 0};
        offset.y = (float)random_below(&random, 193) / 16 - 6;
        scenario_text_add_sheep(&ini, map_wrap(&map, vec2_add(centre, offset)),
                                (float)random_below(&random, 360));
    }
    return game_fixture_start("%s", ini.text);
}

TEST(every_model_moves_at_a_seam_or_a_corner_as_it_does_in_the_middle)
{
    static const Vec2 centres[] = {{128, 0}, {0, -128}, {128, 128}, {-124, 126}};
    for (const char *const *model = model_names; *model; model++) {
        Game *middle = start_scene(*model, (Vec2){0, 0});
        game_step(middle);
        for (int i = 0; i < COUNT_OF(centres); i++) {
            Game *seam = start_scene(*model, centres[i]);
            game_step(seam);
            for (int id = 0; id < 40; id++) {
                const Vec2 v = game_fixture_velocity(middle, id);
                CHECK(vec2_distance(v, game_fixture_velocity(seam, id)) < 1e-3F,
                      "%s: sheep %d differs at (%g, %g)", *model, id, centres[i].x, centres[i].y);
            }
            game_destroy(seam);
        }
        game_destroy(middle);
    }
}

static void assert_clear(const Game *game, Vec2 at)
{
    const Map *map = &game->map;
    const char *model = model_names[game->scenario.model];
    CHECK(box_contains(map_field(map), at), "%s: a sheep has left the field", model);
    for (int i = 0; i < map->obstacle_count; i++) {
        CHECK(!map_obstacle_contains(map, &map->obstacles[i], at),
              "%s: a sheep at (%g, %g) is in obstacle %d", model, at.x, at.y, i);
    }
    for (int id = 0; id < game->entities.end; id++) {
        const Vec2 away = vec2_sub(at, game->entities.excavators[id].excavator.position);
        CHECK(vec2_length(map_wrap(map, away)) >= EXCAVATOR_HULL,
              "%s: a sheep at (%g, %g) is in excavator %d", model, at.x, at.y, id);
    }
}

TEST(no_sheep_comes_in_at_the_seam_into_something_solid)
{
    for (const char *const *model = model_names; *model; model++) {
        for (int speed = 4; speed <= 30; speed += 26) {
            Game *game = game_fixture_start(
                "[scenario]\nmodel = %s\n[field]\nsize = 24 20\nedges = wrap\n[motion]\nspeed = "
                "%d\n"
                "max_acceleration = 300\n[avoid]\nweight = 0\n[fear]\nweight = 0\n"
                "[goal]\nfollow = pointer\nradius = 99\nweight = 5\n"
                "[obstacle rock]\nposition = -12 4\nradius = 3\n"
                "[obstacle pond]\npoints = 2 7, 9 7, 9 13, 2 13\n"
                "[excavator a]\nposition = 11.8 -5\nparked = yes\n"
                "[flock a]\ncount = 60\nfrom = -12 -10\nto = 12 10\n",
                *model, speed);
            static const Vec2 pointers[] = {{-10, 4}, {11.8F, -5}, {-11, -5}, {5, 9}};
            ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
            player->has_pointer = true;
            player->controls.drive = CONTROL_FULL;
            for (int tick = 0; tick < 90 * COUNT_OF(pointers); tick++) {
                player->pointer = pointers[tick / 90];
                game_step(game);
                for (int id = 0; id < game->flock->count; id++) {
                    assert_clear(game, game_fixture_position(game, id));
                }
            }
            assert_true(
                box_contains(box_grow(map_field(&game->map), -1.4F), player->excavator.position));
            game_destroy(game);
        }
    }
}

TEST(a_fence_along_one_edge_turns_sheep_back_from_both_sides)
{
    Game *game =
        game_fixture_start("[scenario]\nmodel = vicsek\n[field]\nsize = 20 20\nedges = wrap\n"
                           "[obstacle a]\nshape = fence\npoints = -10 -10, -10 10\n"
                           "[flock a]\ncount = 1\nposition = 8 0\nradius = 0\nheading = 0");
    game_fixture_run(game, 60);
    assert_between(game_fixture_position(game, 0).x, 5.5, 6.5);
    assert_between(game_fixture_velocity(game, 0).x, -3.01, -2.99);
    game_destroy(game);
}

TEST(solid_sheep_that_crowd_round_a_corner_keep_apart)
{
    Game *game = game_fixture_start("[field]\nsize = 20 20\nedges = wrap\n[motion]\nspeed = 30\n"
                                    "max_acceleration = 300\n[separation]\nweight = 0\n"
                                    "[goal]\nfollow = pointer\nweight = 20\nradius = 99\n"
                                    "[flock a]\ncount = 20\nlayout = line\nfrom = -9 -9\nto = 9 9\n"
                                    "[flock b]\ncount = 20\nlayout = line\nfrom = -9 9\nto = 9 -9");
    const Herders herders = {.pointers = &(Vec2){10, 10}, .pointer_count = 1};
    float least = INFINITY;
    for (int tick = 0; tick < 200; tick++) {
        flock_step(game->flock, &herders);
        for (int id = 0; id < 40; id++) {
            for (int other = 0; other < id; other++) {
                const Vec2 gap =
                    vec2_sub(game_fixture_position(game, id), game_fixture_position(game, other));
                least = min_float(least, vec2_length(map_wrap(&game->map, gap)));
            }
        }
    }
    assert_between(least, CONTACT_OVERLAP, 0.7);
    game_destroy(game);
}

TEST(the_nearest_neighbour_of_the_statistics_may_be_across_the_seam)
{
    Game *middle = start_scene("heading", (Vec2){0, 0});
    Game *corner = start_scene("heading", (Vec2){128, 128});
    assert_near(flock_stats_measure(corner->flock).nearest,
                flock_stats_measure(middle->flock).nearest, 1e-6);
    game_destroy(middle);
    game_destroy(corner);
}

TEST(a_house_draws_and_takes_a_sheep_from_across_the_seam)
{
    Game *game =
        game_fixture_start("[scenario]\nmodel = heading\n[field]\nedges = wrap\n"
                           "[house a]\nposition = -59 0\nradius = 2\n"
                           "[flock a]\ncount = 1\nposition = 54 0\nradius = 0\nheading = 90");
    game_fixture_run(game, 90);
    assert_int_equal(game_sheep_home(game), 1);
    game_destroy(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_radius_on_any_field_counts_each_neighbour_once_at_its_nearest_image),
        cmocka_unit_test(every_model_moves_at_a_seam_or_a_corner_as_it_does_in_the_middle),
        cmocka_unit_test(no_sheep_comes_in_at_the_seam_into_something_solid),
        cmocka_unit_test(a_fence_along_one_edge_turns_sheep_back_from_both_sides),
        cmocka_unit_test(solid_sheep_that_crowd_round_a_corner_keep_apart),
        cmocka_unit_test(the_nearest_neighbour_of_the_statistics_may_be_across_the_seam),
        cmocka_unit_test(a_house_draws_and_takes_a_sheep_from_across_the_seam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
