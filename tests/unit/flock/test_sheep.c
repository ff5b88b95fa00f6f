/* The sheep model moves like the animal. docs/herding.md gives the sources of the figures. */
#include "support/game_fixture.h"

enum { DRIVEN = 14, MAX_TICKS = 6000 };

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float median(float *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_floats);
    return values[count / 2];
}

static float nearest_neighbour(const Game *game, int slot)
{
    const SheepArrays *sheep = &game->flock->sheep;
    float nearest = INFINITY;
    for (int other = 0; other < game->flock->count; other++) {
        float distance = vec2_distance(sheep_position(sheep, slot), sheep_position(sheep, other));
        nearest = other == slot ? nearest : min_float(nearest, distance);
    }
    return nearest;
}

typedef struct FlockShape {
    float speed; /* of the centre */
    float polarisation;
    float spread, farthest; /* the mean and the greatest distance from the centre */
    float elongation;       /* its length along its way, over its width */
    float spacing;          /* the mean distance to the nearest neighbour */
} FlockShape;

static FlockShape measure(const Game *game)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const float fraction = 1 / (float)game->flock->count;
    const Vec2 centre = game_fixture_centre(game);
    FlockShape stats = {0};
    Vec2 velocity = {0, 0};
    Vec2 direction = {0, 0};
    for (int slot = 0; slot < game->flock->count; slot++) {
        const float distance = vec2_distance(sheep_position(sheep, slot), centre);
        velocity = vec2_mul_add(velocity, fraction, sheep_velocity(sheep, slot));
        direction = vec2_mul_add(direction, fraction, vec2_unit(sheep_velocity(sheep, slot)));
        stats.spread += fraction * distance;
        stats.farthest = max_float(stats.farthest, distance);
        stats.spacing += fraction * nearest_neighbour(game, slot);
    }
    Box extent = box_around((Vec2){0, 0}, 0);
    for (int slot = 0; slot < game->flock->count; slot++) {
        const Vec2 offset = vec2_sub(sheep_position(sheep, slot), centre);
        const Vec2 turned = {vec2_dot(offset, velocity), vec2_cross(velocity, offset)};
        extent = box_union(extent, box_around(turned, 0));
    }
    stats.elongation = (extent.high.x - extent.low.x) / (extent.high.y - extent.low.y);
    stats.speed = vec2_length(velocity);
    stats.polarisation = vec2_length(direction);
    return stats;
}

static Game *start_drive(int seed, int sheep)
{
    Game *game =
        game_fixture_start("[scenario]\nseed = %d\n[field]\nsize = 240 120\n[flock a]\ncount = %d\n"
                           "position = -60 %d\n[house a]\nposition = 100 0",
                           seed, sheep, seed % 5 * 10 - 20);
    game_join(game, DRIVER_BOT);
    return game;
}

TEST(a_driven_flock_of_14_falls_within_the_ranges_measured_on_real_sheep)
{
    enum { POLARISATION, COMPACTNESS, STRAGGLE, ELONGATION, MEASURES, SEEDS = 20 };
    static const char *const names[] = {"polarisation", "compactness", "straggle", "elongation"};
    static const float ranges[MEASURES][2] = {
        {0.63F, 0.97F}, {0.48F, 0.70F}, {1.57F, 2.53F}, {0.60F, 1.83F}};
    static float samples[MEASURES][MAX_TICKS];
    float medians[MEASURES][SEEDS];
    for (int seed = 0; seed < SEEDS; seed++) {
        Game *game = start_drive(seed, DRIVEN);
        int count = 0;
        for (; game->flock->count == DRIVEN && game->tick < MAX_TICKS; game_step(game)) {
            const FlockShape stats = measure(game);
            samples[POLARISATION][count] = stats.polarisation;
            samples[COMPACTNESS][count] = stats.spread / (stats.spacing * sqrtf(DRIVEN));
            samples[STRAGGLE][count] = stats.farthest / stats.spread;
            samples[ELONGATION][count] = stats.elongation;
            count += stats.speed >= 0.5F;
        }
        assert_between(count, 20 * TICK_RATE, MAX_TICKS);
        for (int i = 0; i < MEASURES; i++) {
            medians[i][seed] = median(samples[i], count);
            assert_between(medians[i][seed], ranges[i][0], ranges[i][1]);
        }
        game_destroy(game);
    }
    for (int i = 0; i < MEASURES; i++) {
        const float middle = median(medians[i], SEEDS);
        print_message("%s: %.2f, from %.2f to %.2f\n", names[i], middle, medians[i][0],
                      medians[i][SEEDS - 1]);
    }
}

TEST(calm_sheep_graze_and_spread_out)
{
    Game *game = game_fixture_start("[flock a]\ncount = 100\nradius = 8");
    game_fixture_run(game, 10 * TICK_RATE);
    const float huddled = measure(game).spread;
    int standing = 0;
    int walking = 0;
    double pace = 0;
    for (int second = 0; second < 120; second++) {
        game_fixture_run(game, TICK_RATE);
        for (int id = 0; id < 100; id++) {
            const float speed = vec2_length(game_fixture_velocity(game, id));
            standing += speed < 0.03F;
            walking += speed >= 0.03F;
            pace += speed >= 0.03F ? speed : 0;
        }
    }
    assert_near((double)standing / (standing + walking), 0.75, 0.06);
    assert_near(pace / walking, 0.15, 0.03);
    assert_between(measure(game).spread / huddled, 1.15, 3);
    game_destroy(game);
}

/* An even disc has 11 of 100 sheep within half of its mean radius, and a ring has none. */
TEST(a_packed_flock_spreads_as_a_patch_and_not_as_a_ring)
{
    for (int seed = 1; seed <= 3; seed++) {
        Game *game =
            game_fixture_start("[scenario]\nseed = %d\n[flock a]\ncount = 100\nradius = 6", seed);
        const float packed = measure(game).spread;
        game_fixture_run(game, 180 * TICK_RATE);
        const float spread = measure(game).spread;
        const Vec2 centre = game_fixture_centre(game);
        int inner = 0;
        for (int id = 0; id < 100; id++) {
            inner += vec2_distance(game_fixture_position(game, id), centre) < spread / 2;
        }
        assert_between(spread / packed, 1.3, 3);
        assert_between(inner, 8, 25);
        game_destroy(game);
    }
}

/* Whether a frightened sheep's outlook leads to one other, at this offset, after its first tick. */
static bool is_drawn_to(Vec2 position, Vec2 offset, const char *tribe)
{
    Game *game = game_fixture_start(
        "[fear]\nradius = 0\n[flock a]\ncount = 1\nradius = 0\nposition = %f %f\ntribe = red\n"
        "[flock b]\ncount = 1\nradius = 0\nposition = %f %f\ntribe = %s",
        position.x, position.y, position.x + offset.x, position.y + offset.y, tribe);
    const SheepArrays *sheep = &game->flock->sheep;
    sheep->memory[0][flock_slots(game->flock)[0]] = 1;
    game_step(game);
    const int slot = flock_slots(game->flock)[0];
    const Vec2 outlook = {sheep->memory[2][slot], sheep->memory[3][slot]};
    game_destroy(game);
    return vec2_dot(vec2_unit(outlook), vec2_unit(offset)) > 0.9F; /* it also pulls sideways */
}

TEST(a_frightened_sheep_sees_its_tribe_out_to_the_cohesion_radius_in_every_direction)
{
    for (int i = 0; i < 48; i++) {
        const Vec2 position = {0.37F * (float)i, -0.53F * (float)i};
        const Vec2 direction = vec2_from_angle((float)i * PI / 8);
        assert_true(is_drawn_to(position, vec2_scale(direction, 10.95F), "red"));
        assert_false(is_drawn_to(position, vec2_scale(direction, 11.05F), "red"));
        assert_false(is_drawn_to(position, vec2_scale(direction, 10.95F), "blue"));
    }
}

TEST(driven_bodies_neither_overlap_nor_shake)
{
    Game *game = game_fixture_start_with((WorldOptions){.seed = 2, .bots = 2}, NULL);
    Vec2 velocities[60] = {0};
    Vec2 changes[60] = {0};
    bool turned_back[60] = {0};
    int samples = 0;
    int pressed = 0;
    int shaken = 0;
    for (game_fixture_run(game, TICK_RATE); game->flock->count > 0; game_step(game)) {
        for (int slot = 0; slot < game->flock->count; slot++) {
            const int id = game->flock->sheep.id[slot];
            const Vec2 velocity = sheep_velocity(&game->flock->sheep, slot);
            const Vec2 change = vec2_sub(velocity, velocities[id]);
            const float gap = nearest_neighbour(game, slot);
            assert_between(gap, 0.3, INFINITY);
            pressed += gap < 0.6F;
            /* Shaking: an acceleration of 0.05 m/s per tick reverses twice in a row. A single
             * reversal is only braking. */
            const bool turns_back = vec2_dot(change, changes[id]) < -0.05F * 0.05F;
            shaken += turns_back && turned_back[id];
            turned_back[id] = turns_back;
            samples++;
            velocities[id] = velocity;
            changes[id] = change;
        }
    }
    assert_between((double)pressed / samples, 0, 0.002);
    assert_between((double)shaken / samples, 0, 0.001);
    game_destroy(game);
}

static float fright_of(const Game *game, int id)
{
    return game->flock->sheep.memory[0][flock_slots(game->flock)[id]];
}

/* A lone sheep's fright, 0.5 s after an excavator appears at that distance. */
static float fright_at(float distance, float approach_speed, bool horn)
{
    Game *game = game_fixture_start("[motion]\nspeed = 0\n[flock a]\ncount = 1\nradius = 0");
    const Excavator excavator = {.position = {-distance, 0},
                                 .velocity = {approach_speed, 0},
                                 .horn = horn ? HORN_CYCLE_TICKS : 0};
    for (int tick = 0; tick < TICK_RATE / 2; tick++) {
        flock_step(
            game->flock,
            &(Herders){.excavators = &excavator, .centres = &excavator.position, .count = 1});
    }
    const float fright = fright_of(game, 0);
    game_destroy(game);
    return fright;
}

TEST(fright_rises_as_the_excavator_comes_closer_and_faster_and_with_the_horn)
{
    assert_true(fright_at(20, 7, false) == 0);
    assert_between(fright_at(20, 0, true), 0.2, 1);
    assert_between(fright_at(11, 0, false), 0.1, fright_at(7, 0, false) - 0.1);
    assert_between(fright_at(11, 7, false), fright_at(11, 0, false) + 0.1, 1);
}

TEST(the_bucket_frightens_the_flank_that_it_swings_to)
{
    ScenarioText ini = {.text =
                            "[motion]\nspeed = 0\n[excavator a]\nposition = 0 0\nheading = 0\n"};
    scenario_text_add_sheep(&ini, (Vec2){0, 5}, 0);
    float frights[2];
    for (int left = 0; left < 2; left++) {
        Game *game = game_fixture_start("%s", ini.text);
        game->entities.excavators[game_join(game, DRIVER_PLAYER)].excavator.cab =
            left ? PI / 2 : -PI / 2;
        game_fixture_run(game, TICK_RATE);
        frights[left] = fright_of(game, 0);
        game_destroy(game);
    }
    assert_between(frights[1], frights[0] + 0.1, 1);
}

TEST(fright_spreads_to_sheep_out_of_range_and_then_fades)
{
    Game *game = game_fixture_start("[flock a]\ncount = 12\nlayout = line\nfrom = 0 0\nto = 22 0\n"
                                    "[excavator a]\nposition = -4 0\nheading = 180");
    const int player = game_join(game, DRIVER_PLAYER);
    game_fixture_run(game, TICK_RATE);
    assert_between(game_fixture_position(game, 6).x + 4, game->scenario.rules.fear.radius,
                   INFINITY);
    assert_between(fright_of(game, 6), 0.05, fright_of(game, 0));
    game_leave(game, player);
    game_fixture_run(game, 10 * TICK_RATE);
    for (int id = 0; id < 12; id++) {
        assert_true(fright_of(game, id) == 0);
        assert_between(vec2_length(game_fixture_velocity(game, id)), 0, 0.2);
    }
    game_destroy(game);
}

TEST(threatened_sheep_bunch_and_leave_together)
{
    Game *game = game_fixture_start("[field]\nsize = 300 200\n[flock a]\ncount = 46\nradius = 13\n"
                                    "[house a]\nposition = 140 0");
    assert_between(measure(game).spread, 8, 10);
    game_join(game, DRIVER_BOT);
    game_fixture_run(game, 30 * TICK_RATE);
    assert_between(measure(game).spread, 3, 5.5);
    assert_between(game_fixture_centre(game).x, 20, 140);
    game_destroy(game);
}

TEST(with_nobody_herding_at_most_5_percent_get_home_in_five_minutes)
{
    for (int seed = 1; seed <= 3; seed++) {
        Game *games[] = {
            game_fixture_start_with((WorldOptions){.scenario = "paddock", .seed = seed}, NULL),
            game_fixture_start("[scenario]\nseed = %d\n[flock a]\ncount = 60\nradius = 12\n"
                               "[house a]\nposition = 25 0",
                               seed),
        };
        for (int i = 0; i < COUNT_OF(games); i++) {
            game_fixture_run(games[i], 300 * TICK_RATE);
            assert_between(game_sheep_home(games[i]), 0, 3);
            game_destroy(games[i]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_driven_flock_of_14_falls_within_the_ranges_measured_on_real_sheep),
        cmocka_unit_test(calm_sheep_graze_and_spread_out),
        cmocka_unit_test(a_packed_flock_spreads_as_a_patch_and_not_as_a_ring),
        cmocka_unit_test(
            a_frightened_sheep_sees_its_tribe_out_to_the_cohesion_radius_in_every_direction),
        cmocka_unit_test(driven_bodies_neither_overlap_nor_shake),
        cmocka_unit_test(fright_rises_as_the_excavator_comes_closer_and_faster_and_with_the_horn),
        cmocka_unit_test(the_bucket_frightens_the_flank_that_it_swings_to),
        cmocka_unit_test(fright_spreads_to_sheep_out_of_range_and_then_fades),
        cmocka_unit_test(threatened_sheep_bunch_and_leave_together),
        cmocka_unit_test(with_nobody_herding_at_most_5_percent_get_home_in_five_minutes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
