/* The five classic models do what their formulas say. */
#include "support/game_fixture.h"
#include "support/reference_models.h"

enum { HEADING = 1, TURNING, WEIGHTED, STEERING, TRIBES, MODELS };

#define SHEEP_AT(name, position, heading) \
    "[flock " name "]\ncount = 1\nradius = 0\nposition = " position "\nheading = " heading "\n"

/* Sheep 0 stands at the origin and runs along +x at 3 m/s. Only what a case adds is in range. */
static Game *start_on_paper(int model, const char *more)
{
    ScenarioText ini = {0};
    scenario_text_add(&ini, "[scenario]\nmodel = %s\n", model_names[model]);
    scenario_text_add(&ini,
                      "[motion]\nspeed = 3\nmax_turn = 180\nmax_acceleration = 6\ninertia = 2\n");
    static const char *const rules[] = {"cohesion", "alignment", "separation",
                                        "fear",     "goal",      "avoid"};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        scenario_text_add(&ini, "[%s]\nradius = 7\nweight = %g\n", rules[i],
                          strstr(more, rules[i]) ? 0.5 : 0);
    }
    return game_fixture_start("%s" SHEEP_AT("me", "0 0", "0") "%s", ini.text, more);
}

static void assert_next_velocity(Game *game, Vec2 expected)
{
    game_step(game);
    const Vec2 v = game_fixture_velocity(game, 0);
    CHECK(vec2_distance(v, expected) < 2e-4F, "%s: v is (%g, %g), not (%g, %g)",
          model_names[game->scenario.model], v.x, v.y, expected.x, expected.y);
    game_destroy(game);
}

TEST(each_rule_alone_gives_the_velocity_worked_out_on_paper)
{
    /* clang-format off */
    static const struct {
        const char *scene; /* its comment names the rule that has a weight, of 0.5 */
        Vec2 velocity[MODELS - HEADING];
    } cases[] = {
        {"; cohesion: C = (0, 2)\n" SHEEP_AT("a", "0 2", "0"),
         {{2.1213F, 2.1213F}, {2.9990F, 0.0785F}, {2.9104F, 0.7276F}, {2.9934F, 0.1996F}, {3, 0.0167F}}},
        {"; alignment: A = (0, 2.598)\n" SHEEP_AT("a", "0 2", "60") SHEEP_AT("b", "0 -3", "120"),
         {{2.6833F, 1.3416F}, {2.9990F, 0.0785F}, {2.9104F, 0.7276F}, {2.9934F, 0.1996F}, {2.9933F, 0}}},
        {"; separation: S = (0, -0.5)\n" SHEEP_AT("a", "0 2", "0"),
         {{2.9104F, -0.7276F}, {2.9990F, -0.0785F}, {2.9104F, -0.7276F}, {2.9934F, -0.1996F}, {3, -0.0083F}}},
        {"; fear: F = (0, -1)\n[excavator a]\nposition = 0 5\nparked = yes\n",
         {{2.6833F, -1.3416F}, {2.9990F, -0.0785F}, {2.9104F, -0.7276F}, {2.9934F, -0.1996F}, {3, -0.0167F}}},
        {"; goal: G = (0, 1)\n[house a]\nposition = 0 6\nradius = 1\n",
         {{2.6833F, 1.3416F}, {2.9990F, 0.0785F}, {2.9104F, 0.7276F}, {2.9934F, 0.1996F}, {3, 0.0167F}}},
        {"; avoid: O = (0, -1)\n[obstacle a]\nposition = 0 4\nradius = 2\n",
         {{2.6833F, -1.3416F}, {2.9990F, -0.0785F}, {2.9104F, -0.7276F}, {2.9934F, -0.1996F}, {3, -0.0174F}}},
    };
    /* clang-format on */
    for (int i = 0; i < COUNT_OF(cases); i++) {
        for (int model = HEADING; model < MODELS; model++) {
            assert_next_velocity(start_on_paper(model, cases[i].scene),
                                 cases[i].velocity[model - HEADING]);
        }
    }
}

TEST(what_a_sheep_cannot_see_or_does_not_follow_leaves_it_going_straight)
{
    static const char *const scenes[] = {
        "; cohesion, alignment, separation: exactly at the radius\n" SHEEP_AT("a", "0 7", "90"),
        "; cohesion, alignment\n" SHEEP_AT("a", "0 2", "90") "tribe = red\n",
        "; cohesion, alignment, separation\n" SHEEP_AT("a", "-1 2", "90") "[motion]\nview = 180\n",
        "; goal\n[house a]\nposition = 0 6\nradius = 1\ntribe = blue\n",
        "; avoid\n[house a]\nposition = 0 4\nradius = 2\n",
        "; goal\n[house a]\nposition = 0 6\nradius = 1\n[goal]\nfollow = pointer\n",
        "; fear\n[excavator a]\nposition = 0 5\n",
    };
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        for (int model = HEADING; model < MODELS; model++) {
            assert_next_velocity(start_on_paper(model, scenes[i]), (Vec2){3, 0});
        }
    }
}

TEST(a_vote_that_cancels_out_keeps_the_heading)
{
    assert_next_velocity(start_on_paper(HEADING, "; cohesion\n" SHEEP_AT("a", "-2 0", "0")),
                         (Vec2){3, 0});
    Game *game = start_on_paper(WEIGHTED, "");
    game->flock->def.rules.inertia = 0;
    assert_next_velocity(game, (Vec2){3, 0});
}

TEST(a_sheep_that_may_turn_right_round_in_one_tick_can_still_go_straight)
{
    for (int model = HEADING; model < MODELS; model++) {
        Game *game = start_on_paper(model, "");
        game->flock->def.rules.max_turn = 6000;
        assert_next_velocity(game, (Vec2){3, 0});
    }
}

static const char busy_map[] =
    "[field]\nsize = 50 40\n"
    "[flock red]\ncount = 40\ntribe = red\nfrom = -24 -19\nto = 24 19\n"
    "[flock blue]\ncount = 40\ntribe = blue\nfrom = -24 -19\nto = 24 19\n"
    "[flock plain]\ncount = 20\nposition = 5 5\nradius = 6\n"
    "[house red]\nposition = 18 12\nradius = 2\ntribe = red\n"
    "[house any]\nposition = -18 12\nradius = 1.5\n"
    "[obstacle rock]\nposition = -8 -8\nradius = 3\n"
    "[obstacle pond]\npoints = 8 -14, 17 -12, 12 -9, 14 -3\n"
    "[obstacle fence]\nshape = fence\npoints = -20 2, -10 5, -6 15\n"
    "[excavator a]\nposition = 0 -3\nparked = yes\n";

static void add_random_rules(ScenarioText *ini, Random *random)
{
    static const char *const rules[] = {"cohesion", "alignment", "separation",
                                        "fear",     "goal",      "avoid"};
    static const double views[] = {360, 300, 180, 75};
    static const double turns[] = {0, 45, 400, 3500, 9000};
    scenario_text_add(ini, "[motion]\nspeed = %g\n", random_between(random, 0.5F, 30));
    scenario_text_add(ini, "view = %g\n", views[random_below(random, COUNT_OF(views))]);
    scenario_text_add(ini, "max_turn = %g\n", turns[random_below(random, COUNT_OF(turns))]);
    scenario_text_add(ini, "max_acceleration = %g\n", 2 * powf(500, random_unit(random)));
    scenario_text_add(ini, "inertia = %g\n", random_between(random, 0, 5));
    scenario_text_add(ini, "decay = %g\n", random_between(random, 0, 10));
    for (int i = 0; i < COUNT_OF(rules); i++) {
        scenario_text_add(ini, "[%s]\nweight = %g\n", rules[i], random_between(random, -0.5F, 3));
        scenario_text_add(ini, "radius = %g\n", 0.7F * powf(120, random_unit(random)));
    }
    scenario_text_add(ini, "[goal]\nfollow = %s\n", random_below(random, 3) ? "house" : "pointer");
}

TEST(random_rules_on_a_busy_map_match_the_all_pairs_version)
{
    enum { SEEDS = 24, TICKS = 4 };
    for (int model = 0; model_names[model]; model++) {
        if (!reference_models_has(model_names[model])) {
            continue;
        }
        int compared = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = random_stream((uint64_t)seed, (uint64_t)model);
            ScenarioText ini = {0};
            add_random_rules(&ini, &random);
            Game *game = game_fixture_start(
                "[scenario]\nmodel = %s\nseed = %d\n[field]\nedges = %s\n%s%s", model_names[model],
                seed, seed % 3 ? "walls" : "wrap", busy_map, ini.text);
            for (int player = 0; player < 2; player++) {
                ExcavatorEntity *entity =
                    &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
                entity->has_pointer = true;
                entity->pointer = (Vec2){random_between(&random, -20, 20), (float)player * 9};
            }
            for (int tick = 0; tick < TICKS; tick++) {
                compared += reference_models_check_step(game);
            }
            game_destroy(game);
        }
        assert_between(compared, 0.65 * 100 * SEEDS * TICKS, 100 * SEEDS * TICKS);
    }
    reference_models_skip_if_missing();
}

TEST(none_of_200_obstacles_is_missed)
{
    for (int model = HEADING; model < MODELS; model++) {
        ScenarioText posts = {0};
        for (int i = 0; i < 200; i++) {
            scenario_text_add(&posts, "[obstacle %d]\nposition = %d %d\nradius = 0.2\n", i,
                              i % 20 * 5 - 48, i / 20 * 5 - 23);
        }
        Game *game = game_fixture_start("[scenario]\nmodel = %s\n[avoid]\nradius = 11\n"
                                        "[flock a]\ncount = 200\nfrom = -55 -20\nto = 55 20\n%s",
                                        model_names[model], posts.text);
        assert_between(reference_models_check_step(game), 120, 200);
        game_destroy(game);
    }
}

TEST(the_shipped_scenarios_follow_their_formulas)
{
    static const char *const names[] = {"workshop", "arc",    "pointer", "evacuation",
                                        "steering", "tribes", "crowd"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Game *game = game_fixture_start_with((WorldOptions){.scenario = names[i], .bots = 1}, NULL);
        game_fixture_run(game, 60);
        assert_between(reference_models_check_step(game), 0.7 * game->flock->count,
                       game->flock->count);
        game_destroy(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_alone_gives_the_velocity_worked_out_on_paper),
        cmocka_unit_test(what_a_sheep_cannot_see_or_does_not_follow_leaves_it_going_straight),
        cmocka_unit_test(a_vote_that_cancels_out_keeps_the_heading),
        cmocka_unit_test(a_sheep_that_may_turn_right_round_in_one_tick_can_still_go_straight),
        cmocka_unit_test(random_rules_on_a_busy_map_match_the_all_pairs_version),
        cmocka_unit_test(none_of_200_obstacles_is_missed),
        cmocka_unit_test(the_shipped_scenarios_follow_their_formulas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
