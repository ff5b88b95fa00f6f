#include "scenario/farm_limits.h"

#include "base/random.h"
#include "world/walls.h"

/* A test is of one wall, or one box of their tree. */
enum { TESTS_PER_SHEEP = 200, MAX_ROUTE_TESTS = 200, LEAST_BUDGET = 5000 /* sheep */ };
enum { SAMPLES = 32, TRIES_WHEN_COVERED = 150 };
enum { MAX_DENSITY = 10 /* sheep a square metre */, SHEEP_AT_ANY_DENSITY = 1000 };

/* Square metres: each flock's box with half a metre all round, but no more than the field. */
static float starting_area(const Scenario *scenario)
{
    float area = 0;
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *flock = &scenario->objects[i];
        const Vec2 span = flock->layout == LAYOUT_DISC
                              ? (Vec2){2 * flock->radius, 2 * flock->radius}
                              : vec2_sub(flock->to, flock->from);
        area += flock->count > 0 ? (fabsf(span.x) + 1) * (fabsf(span.y) + 1) : 0;
    }
    return min_float(area, scenario->size.x * scenario->size.y);
}

/* An estimate: a sheep that would start inside an obstacle tries many other places. */
static double placing_tests(const Scenario *scenario, const Walls *walls)
{
    Random random = random_stream(scenario->checksum, 0);
    double total = 0;
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *flock = &scenario->objects[i];
        const int samples = min_int(flock->count, SAMPLES);
        int64_t tests = 0;
        int covered = 0;
        for (int j = 0; j < samples; j++) {
            const Vec2 point = scenario_flock_point(flock, random_below(&random, 1 << 16), 1 << 16);
            covered += !walls_have_room_counted(walls, point, 0.01F, ALL_TRIBES, &tests);
        }
        if (samples > 0) {
            const double tries = fmin(samples / (samples - covered + 0.001), TRIES_WHEN_COVERED);
            total += (double)tests / samples * tries * flock->count;
        }
    }
    return total;
}

static bool check_work(const Scenario *scenario, const Walls *walls, int max_sheep, Error *error)
{
    const int sheep = scenario_sheep_count(scenario);
    const double budget = (double)TESTS_PER_SHEEP * max_int(max_sheep, LEAST_BUDGET);
    const int count = walls->wall_count;
    /* With a wide avoid radius, every sheep tests every wall in a tick. */
    const int limit = (int)fmin(FARM_MAX_WALLS, budget / max_int(sheep, 1));
    if (count > limit) {
        return FAIL(error,
                    "the farm has %d fence legs, edges and round obstacles, and with %d sheep the "
                    "limit is %d",
                    count, sheep, limit);
    }
    const float cell = max_float(1, sqrtf(scenario->size.x * scenario->size.y / 1e5F));
    if (walls_mean_tests(walls, 5 * cell) > MAX_ROUTE_TESTS) {
        return FAIL(error, "the farm is over the limit of work, as hundreds of fence legs or edges "
                           "pass near each point of the field");
    }
    if (placing_tests(scenario, walls) > 10 * budget) {
        return FAIL(error, "the farm is over the limit of work, as too many sheep start inside "
                           "obstacles; move them to open ground");
    }
    return (float)(sheep - SHEEP_AT_ANY_DENSITY) <= MAX_DENSITY * starting_area(scenario) ||
           FAIL(error,
                "the farm's %d sheep start too close together: the limit is %d a square metre",
                sheep, MAX_DENSITY);
}

bool farm_limits_check(const Scenario *scenario, int max_sheep, Error *error)
{
    for (int i = 0; i < scenario->object_count; i++) {
        if (*scenario->objects[i].file) {
            return FAIL(error, "a flock comes from a file, which a link cannot hold");
        }
    }
    const int sheep = scenario_sheep_count(scenario);
    if (sheep > max_sheep) {
        return FAIL(error, "the farm has %d sheep, and the limit for a link is %d", sheep,
                    max_sheep);
    }
    Map map = scenario_map(scenario);
    Walls *walls = walls_create(&map);
    const bool ok = check_work(scenario, walls, max_sheep, error);
    walls_destroy(walls);
    map_free(&map);
    return ok;
}
