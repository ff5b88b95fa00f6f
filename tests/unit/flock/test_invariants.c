/* Invariants that every model must keep. Other flocking programs have broken each of them. */
#include "base/log.h"
#include "support/game_fixture.h"
#include "support/reference_models.h"

static void assert_finite(const Game *game)
{
    for (int slot = 0; slot < game->flock->count; slot++) {
        assert_true(box_contains(map_field(&game->map), sheep_position(&game->flock->sheep, slot)));
        assert_between(vec2_length(sheep_velocity(&game->flock->sheep, slot)), 0, 100);
    }
}

/* The largest difference in one sheep's velocity between the two games. */
static float velocity_gap(const Game *a, const Game *b)
{
    float gap = 0;
    for (int id = 0; id < a->flock->count; id++) {
        gap = max_float(gap,
                        vec2_distance(game_fixture_velocity(a, id), game_fixture_velocity(b, id)));
    }
    return gap;
}

TEST(sheep_on_one_spot_part_and_stay_finite)
{
    static const char *const spots[] = {"0 0", "4999 -4000", "5000 5000"};
    for (const char *const *model = model_names; *model; model++) {
        for (int i = 0; i < COUNT_OF(spots); i++) {
            Game *game =
                game_fixture_start("[scenario]\nmodel = %s\n[field]\nsize = 10000 10000\n"
                                   "[flock a]\ncount = 40\nposition = %s\nradius = 0\nheading = 0",
                                   *model, spots[i]);
            game_fixture_run(game, 60);
            assert_int_equal(game->flock->count, 40);
            assert_finite(game);
            for (int id = 0; id < 40; id++) {
                for (int other = 0; other < id; other++) {
                    CHECK(vec2_distance(game_fixture_position(game, id),
                                        game_fixture_position(game, other)) > 0,
                          "%s: two still share a spot near %s", *model, spots[i]);
                }
            }
            game_destroy(game);
        }
    }
}

TEST(zero_vectors_and_extreme_rules_give_no_nan)
{
    static const char *const settings[] = {
        "[motion]\nspeed = 0",
        "[motion]\nview = 0\nmax_turn = 0\nmax_acceleration = 0\ninertia = 0\ndecay = 0",
        "[motion]\nspeed = 30\nmax_turn = 1e5\nmax_acceleration = 1e5\ndecay = 30",
        "[cohesion]\nradius = 0\n[alignment]\nradius = 0\n[separation]\nradius = 0\n"
        "[fear]\nradius = 0\n[goal]\nradius = 0\n[avoid]\nradius = 0",
        "[cohesion]\nweight = 1e4\nradius = 1e6\n[separation]\nweight = -1e4\n"
        "[fear]\nweight = -1e4\nradius = 1e6\n[avoid]\nweight = 1e4\nradius = 1e6",
    };
    for (const char *const *model = model_names; *model; model++) {
        for (int i = 0; i < COUNT_OF(settings); i++) {
            /* The middle sheep's sums all cancel, and the pointer lies right on it. */
            Game *game =
                game_fixture_start("[scenario]\nmodel = %s\n[goal]\nfollow = pointer\n"
                                   "[flock a]\ncount = 3\nlayout = line\nfrom = -1 0\nto = 1 0\n"
                                   "heading = 90\n[excavator a]\nposition = 0 5\nparked = yes\n"
                                   "[excavator b]\nposition = 0 -5\nparked = yes\n%s",
                                   *model, settings[i]);
            game->entities.excavators[game_join(game, DRIVER_PLAYER)].has_pointer = true;
            for (int tick = 0; tick < 90; tick++) {
                game_step(game);
                assert_int_equal(game->flock->count, 3);
                assert_finite(game);
            }
            game_destroy(game);
        }
    }
}

/* Sheep on a lattice of sixteenths, which single precision holds exactly wherever they are put,
 * with an excavator, a rock and a pointer beside them. */
static Game *start_scene(const char *model, float field, Vec2 centre, const char *more)
{
    ScenarioText ini = {0};
    scenario_text_add(&ini, "[scenario]\nmodel = %s\n[field]\nsize = %g %g\n", model, field, field);
    scenario_text_add(&ini, "[excavator a]\nposition = %g %g\nparked = yes\n", centre.x - 9,
                      centre.y);
    scenario_text_add(&ini, "[obstacle a]\nposition = %g %g\nradius = 1\n", centre.x,
                      centre.y + 8.5);
    Random random = {5};
    for (int i = 0; i < 80; i++) {
        Vec2 offset = {(float)random_below(&random, 193) / 16 - 6, 0};
        offset.y = (float)random_below(&random, 193) / 16 - 6;
        scenario_text_add_sheep(&ini, vec2_add(centre, offset), (float)random_below(&random, 360));
    }
    return game_fixture_start("%s%s", ini.text, more);
}

TEST(motion_does_not_depend_on_where_the_origin_is)
{
    static const Vec2 centres[] = {{37, -11}, {-4096, 2048}, {4900, 4900}};
    for (const char *const *model = model_names; *model; model++) {
        Game *home = start_scene(*model, 10000, (Vec2){0, 0}, "");
        game_step(home);
        for (int i = 0; i < COUNT_OF(centres); i++) {
            Game *away = start_scene(*model, 10000, centres[i], "");
            game_step(away);
            assert_between(velocity_gap(home, away), 0, 1e-3);
            game_destroy(away);
        }
        game_destroy(home);
    }
}

TEST(a_flock_left_alone_has_no_favourite_direction)
{
    for (const char *const *model = model_names; *model; model++) {
        Game *game =
            game_fixture_start("[scenario]\nmodel = %s\n[field]\nsize = 4000 4000\n[flock a]\n"
                               "count = 2000\nposition = 1500 1500\nradius = 80",
                               *model);
        const Vec2 start = game_fixture_centre(game);
        game_fixture_run(game, 60);
        /* Each has gone up to 8 m. Vicsek's go in groups, so their mean varies more. */
        assert_between(vec2_distance(start, game_fixture_centre(game)), 0,
                       strcmp(*model, "vicsek") != 0 ? 0.6 : 1.2);
        game_destroy(game);
    }
}

TEST(neighbours_count_once_wherever_the_cell_edges_fall)
{
    for (const char *const *model = model_names; *model; model++) {
        /* Cells start at the field's corner, so a wider field slides them under the sheep. */
        Game *first = start_scene(*model, 60, (Vec2){0, 0}, "");
        game_fixture_run(first, 1);
        for (int step = 1; step <= 40; step++) {
            Game *game = start_scene(*model, 60 + 0.47F * (float)step, (Vec2){0, 0}, "");
            if (reference_models_has(*model) && step % 8 == 0) {
                assert_between(reference_models_check_step(game), 70, 80);
            } else {
                game_step(game);
            }
            assert_between(velocity_gap(first, game), 0, 1e-3);
            game_destroy(game);
        }
        game_destroy(first);
    }
    reference_models_skip_if_missing();
}

TEST(a_radius_wider_than_the_field_counts_everyone_once)
{
    for (const char *const *model = model_names; *model; model++) {
        Game *enough = start_scene(*model, 40, (Vec2){0, 0},
                                   "[cohesion]\nradius = 18\n[alignment]\nradius = 18\n"
                                   "[separation]\nradius = 18");
        Game *vast = start_scene(*model, 40, (Vec2){0, 0},
                                 "[cohesion]\nradius = 41\n[alignment]\nradius = 1e6\n"
                                 "[separation]\nradius = 500");
        game_step(enough);
        if (reference_models_has(*model)) {
            assert_between(reference_models_check_step(vast), 70, 80);
        } else {
            game_step(vast);
        }
        assert_between(velocity_gap(enough, vast), 0, 1e-3);
        game_destroy(enough);
        game_destroy(vast);
    }
    reference_models_skip_if_missing();
}

TEST(every_rule_with_a_default_weight_has_an_effect)
{
    static const char *const rules[] = {"cohesion", "alignment", "separation",
                                        "fear",     "goal",      "avoid"};
    static const char house[] = "[house a]\nposition = 12 0\nradius = 1\n";
    for (const char *const *model = model_names; *model; model++) {
        Game *with_all = start_scene(*model, 60, (Vec2){0, 0}, house);
        game_fixture_run(with_all, 25);
        const Rules *defaults = &with_all->scenario.rules;
        const float weights[] = {defaults->cohesion.weight,   defaults->alignment.weight,
                                 defaults->separation.weight, defaults->fear.weight,
                                 defaults->goal.weight,       defaults->avoid.weight};
        for (int i = 0; i < 2 * COUNT_OF(rules); i++) {
            /* Vicsek's alignment has a radius alone. */
            if (weights[i / 2] == 0 || (i == 2 && !strcmp(*model, "vicsek"))) {
                continue;
            }
            char without[128];
            snprintf(without, sizeof without, "%s[%s]\n%s = 0", house, rules[i / 2],
                     i % 2 ? "radius" : "weight");
            Game *game = start_scene(*model, 60, (Vec2){0, 0}, without);
            game_fixture_run(game, 25);
            CHECK(velocity_gap(with_all, game) > 0.05F, "%s is the same with %s", *model, without);
            game_destroy(game);
        }
        game_destroy(with_all);
    }
}

TEST(a_flock_packed_past_the_limit_is_sampled_and_still_spreads)
{
    log_set_level(LOG_ERROR);
    Game *exact = game_fixture_start("[flock a]\ncount = 8000\nradius = 0");
    Game *packed =
        game_fixture_start("[scenario]\nmodel = heading\n[flock a]\ncount = 9000\nradius = 0");
    assert_false(exact->flock->grid.thinned);
    assert_true(packed->flock->grid.thinned);
    game_fixture_run(packed, 3);
    assert_finite(packed);
    assert_between(vec2_length(game_fixture_position(packed, 17)), 0.05, 0.4);
    game_destroy(exact);
    game_destroy(packed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sheep_on_one_spot_part_and_stay_finite),
        cmocka_unit_test(zero_vectors_and_extreme_rules_give_no_nan),
        cmocka_unit_test(motion_does_not_depend_on_where_the_origin_is),
        cmocka_unit_test(a_flock_left_alone_has_no_favourite_direction),
        cmocka_unit_test(neighbours_count_once_wherever_the_cell_edges_fall),
        cmocka_unit_test(a_radius_wider_than_the_field_counts_everyone_once),
        cmocka_unit_test(every_rule_with_a_default_weight_has_an_effect),
        cmocka_unit_test(a_flock_packed_past_the_limit_is_sampled_and_still_spreads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
