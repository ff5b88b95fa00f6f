#include "library/observation.h"

#include "base/memory.h"
#include "library/muster.h"

enum { SECTORS = 8 };

static const float length_scale = 20; /* metres that are observed as 0.5 */
static const float sheep_range = 30, wall_range = 8;

/* Sums over the driver's sheep that are out. Offsets are from the driver. */
typedef struct Survey {
    int count;
    Vec2 offset, velocity, direction;
    float squares, route;
    Vec2 nearest, last; /* the last has the longest route */
    Way last_way;
    float sector_squares[SECTORS]; /* of the least distance in each */
} Survey;

/* nav_grid_locate is slow, so it is called only beside a wall. */
inline Way observation_way(const Routes *routes, Tribe tribe, Vec2 point)
{
    if (!routes || !routes->ways[tribe]) {
        return (Way){INFINITY, {0, 0}};
    }
    const NavGrid *grid = &routes->terrain;
    const Vec2 steps = vec2_scale(vec2_sub(point, grid->origin), 1 / grid->cell_size);
    const int column = clamp_int((int)(steps.x + 0.5F), 0, grid->columns - 1);
    const int row = clamp_int((int)(steps.y + 0.5F), 0, grid->rows - 1);
    int cell = row * grid->columns + column;
    Vec2 centre = vec2_mul_add(grid->origin, grid->cell_size, (Vec2){(float)column, (float)row});
    if (grid->clearance[cell] <= 0.75F * grid->cell_size) {
        cell = nav_grid_locate(grid, point);
        centre = nav_grid_centre(grid, cell);
    }
    Way way = routes->ways[tribe][cell];
    way.distance -= vec2_dot(way.direction, vec2_sub(point, centre));
    return way;
}

/* To the driver's frame: x is ahead, and y to the left. */
static Vec2 turned(Vec2 vector, Vec2 ahead)
{
    return (Vec2){vec2_dot(ahead, vector), vec2_cross(ahead, vector)};
}

/* Of 45 degrees each, counter-clockwise from straight ahead. */
static int sector_of(Vec2 offset)
{
    static const uint8_t sectors[] = {0, 1, 3, 2, 7, 6, 4, 5};
    return sectors[4 * (offset.y < 0) + 2 * (offset.x < 0) + (fabsf(offset.y) > fabsf(offset.x))];
}

static Survey survey_sheep(const Game *game, Tribe team, Vec2 position, Vec2 ahead)
{
    const SheepArrays *sheep = &game->flock->sheep;
    Survey sums = {0};
    float nearest = INFINITY;
    for (int i = 0; i < SECTORS; i++) {
        sums.sector_squares[i] = sheep_range * sheep_range;
    }
    for (int slot = 0; slot < game->flock->count; slot++) {
        const Tribe tribe = (Tribe)sheep->tribe[slot];
        if (!tribes_agree(team, tribe)) {
            continue;
        }
        const Vec2 offset =
            turned(map_wrap(&game->map, vec2_sub(sheep_position(sheep, slot), position)), ahead);
        const float square = vec2_dot(offset, offset);
        const Way way = observation_way(game->routes, tribe, sheep_position(sheep, slot));
        const float route = isinf(way.distance) ? 0 : way.distance;
        float *sector = &sums.sector_squares[sector_of(offset)];
        *sector = min_float(*sector, square);
        sums.count++;
        sums.offset = vec2_add(sums.offset, offset);
        sums.velocity = vec2_add(sums.velocity, sheep_velocity(sheep, slot));
        sums.direction = vec2_add(sums.direction, way.direction);
        sums.squares += square;
        sums.route += route;
        if (square < nearest) {
            nearest = square;
            sums.nearest = offset;
        }
        if (route > sums.last_way.distance) {
            sums.last_way = way;
            sums.last = offset;
        }
    }
    return sums;
}

static void sense_solid(float *sectors, Vec2 offset, float distance)
{
    float *sector = &sectors[sector_of(offset)];
    *sector = max_float(*sector, 1 - (distance - EXCAVATOR_RADIUS) / wall_range);
}

/* Walls, houses and other excavators each count in the sector of their nearest point. */
static void sense_solids(const Game *game, int id, Vec2 ahead, float *sectors)
{
    const Vec2 position = game->entities.excavators[id].excavator.position;
    WallSearch search =
        walls_search(game->walls, box_around(position, wall_range + EXCAVATOR_RADIUS));
    for (const Wall *wall; (wall = walls_next(&search));) {
        Vec2 away;
        const float distance = wall_distance(wall, position, &away);
        sense_solid(sectors, turned(vec2_scale(away, -1), ahead), distance);
    }
    for (int i = 0; i < game->entities.end; i++) {
        const ExcavatorEntity *other = &game->entities.excavators[i];
        if (i != id && other->driver != DRIVER_ABSENT) {
            const Vec2 offset = turned(vec2_sub(other->excavator.position, position), ahead);
            sense_solid(sectors, offset, vec2_length(offset) - EXCAVATOR_RADIUS);
        }
    }
}

static Vec2 squashed(Vec2 offset)
{
    return vec2_scale(offset, 1 / (vec2_length(offset) + length_scale));
}

Standing observation_write(const Game *game, int excavator, float *floats)
{
    const ExcavatorEntity *entity = &game->entities.excavators[excavator];
    const Excavator *self = &entity->excavator;
    const Tribe team = game->scenario.mode == MODE_VERSUS ? entity->tribe : TRIBE_NONE;
    const Vec2 ahead = vec2_from_angle(self->heading);
    const Survey sums = survey_sheep(game, team, self->position, ahead);
    const int home =
        team ? game->round.home[team] + game->round.home[TRIBE_NONE] : game_sheep_home(game);
    const Standing standing = {game->tick, max_int(home + sums.count, 1), home,
                               sums.route / (float)max_int(home + sums.count, 1)};

    const float share = 1 / (float)max_int(sums.count, 1);
    const Vec2 centre = vec2_scale(sums.offset, share);
    const float spread = sqrtf(max_float(sums.squares * share - vec2_dot(centre, centre), 0));
    const Tribe tribe = team ? team : (Tribe)game->flock->sheep.tribe[0];
    const House *house = map_nearest_house(&game->map, self->position, tribe);
    const float limit = game->scenario.time_limit * TICK_RATE;
    const float top_speed = game->map.excavator_speed;
    struct {
        Vec2 vectors[10];
        float numbers[7], sheep[SECTORS], solids[SECTORS];
    } seen = {
        {
            squashed(centre),
            squashed(sums.nearest),
            squashed(sums.last),
            squashed(house ? turned(vec2_sub(house->position, self->position), ahead) : (Vec2){0}),
            turned(vec2_scale(sums.direction, share), ahead),
            turned(sums.last_way.direction, ahead),
            turned(observation_way(game->routes, tribe, self->position).direction, ahead),
            turned(vec2_scale(sums.velocity, share / top_speed), ahead),
            {vec2_dot(self->velocity, ahead) / top_speed,
             (self->right_track - self->left_track) / EXCAVATOR_TRACK_GAUGE / PI},
            vec2_from_angle(self->cab),
        },
        .numbers = {self->boom, (float)entity->bucket.state / BUCKET_AT_HOUSE,
                    (float)self->horn / HORN_CYCLE_TICKS, squashed((Vec2){spread, 0}).x,
                    squashed((Vec2){sums.route * share, 0}).x, (float)home / (float)standing.sheep,
                    limit > 0 ? (float)game->tick / limit : 0},
    };
    for (int i = 0; i < SECTORS; i++) {
        seen.sheep[i] = 1 - sqrtf(sums.sector_squares[i]) / sheep_range;
    }
    sense_solids(game, excavator, ahead, seen.solids);
    _Static_assert(sizeof seen == MUSTER_OBSERVATION_SIZE * sizeof(float), "the size is public");
    memcpy(floats, &seen, sizeof seen);
    for (int i = 0; i < MUSTER_OBSERVATION_SIZE; i++) {
        floats[i] = clamp_float(floats[i], -1, 1);
    }
    return standing;
}
