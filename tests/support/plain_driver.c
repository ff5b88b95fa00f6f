#include "support/plain_driver.h"

enum { LOOK_TICKS = 6, PATH_LEAD = 5 };

static Way way_of(const Game *game, int slot)
{
    const SheepArrays *sheep = &game->flock->sheep;
    return routes_way(game->routes, (Tribe)sheep->tribe[slot], sheep_position(sheep, slot));
}

/* The sheep that is farthest from home, with a bias to near ones, so that it keeps to one mob. */
static int find_last(const Game *game, Vec2 self)
{
    int last = 0;
    float most = -INFINITY;
    for (int slot = 0; slot < game->flock->count; slot++) {
        const float score = way_of(game, slot).distance -
                            0.5F * vec2_distance(self, sheep_position(&game->flock->sheep, slot));
        last = score > most ? slot : last;
        most = max_float(most, score);
    }
    return last;
}

static Vec2 choose_post(const Game *game, PlainStyle style, Vec2 self)
{
    const SheepArrays *sheep = &game->flock->sheep;
    const int last = find_last(game, self);
    const Vec2 rear = sheep_position(sheep, last);
    Vec2 sum = {0, 0};
    Vec2 ahead = {0, 0};
    float count = 0;
    for (int slot = 0; slot < game->flock->count; slot++) {
        const Vec2 position = sheep_position(sheep, slot);
        if (sheep->tribe[slot] == sheep->tribe[last] &&
            vec2_distance(position, rear) <= style.mob_radius &&
            walls_path_is_clear(game->walls, rear, position, 0, ALL_TRIBES)) {
            sum = vec2_add(sum, position);
            ahead = vec2_add(ahead, way_of(game, slot).direction);
            count++;
        }
    }
    ahead = vec2_unit(ahead);
    const Vec2 centre = count > 0 ? vec2_scale(sum, 1 / count) : rear;
    const float back = max_float(vec2_dot(vec2_sub(centre, rear), ahead), 0) + style.gap;
    const float side = style.width * sinf(2 * PI * (float)game->tick * TICK_DT / style.period);
    Vec2 post = vec2_mul_add(vec2_mul_add(centre, -back, ahead), side, (Vec2){-ahead.y, ahead.x});
    for (int i = 0; i < 20 && !walls_path_is_clear(game->walls, rear, post, 0, ALL_TRIBES); i++) {
        post = vec2_lerp(post, rear, 0.15F);
    }
    return post;
}

static Vec2 choose_waypoint(const Game *game, Pathfinder *finder, Vec2 self, Vec2 post)
{
    Path path;
    if (walls_path_is_clear(game->walls, self, post, 1, NO_TRIBES)) {
        return post;
    }
    pathfinder_find(finder, self, post, PATH_CAREFUL_WEIGHT, &path);
    return path.count > PATH_LEAD ? path.points[PATH_LEAD - 1] : post;
}

double plain_driver_play(Game *game, PlainStyle style, double seconds)
{
    ExcavatorEntity *player = &game->entities.excavators[game_join(game, DRIVER_PLAYER)];
    const Excavator *self = &player->excavator;
    Pathfinder *finder = pathfinder_create(&game->routes->terrain);
    Vec2 waypoint = self->position;
    while (game->round.outcome == OUTCOME_RUNNING && (double)game->tick < seconds * TICK_RATE) {
        if (game->tick % LOOK_TICKS == 0) {
            waypoint = choose_waypoint(game, finder, self->position,
                                       choose_post(game, style, self->position));
        }
        const Vec2 offset = vec2_sub(waypoint, self->position);
        const float turn = wrap_angle(vec2_angle(offset) - self->heading);
        player->controls =
            (Controls){.drive = excavator_lever(min_float(vec2_length(offset) / 3, 1) *
                                                max_float(cosf(turn), 0)),
                       .steer = excavator_lever(2.5F * turn)};
        game_step(game);
    }
    pathfinder_destroy(finder);
    return game->round.outcome == OUTCOME_ALL_HOME ? (double)game->tick / TICK_RATE : INFINITY;
}
