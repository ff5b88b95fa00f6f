#include "world/gaps.h"

enum { MAX_TESTS = 2000000 };

/* A line that runs along a wall, or passes one, is not the narrowest place. */
static bool is_throat(const Walls *walls, Gap gap, float width, int64_t *tests)
{
    return walls_have_room_counted(walls, vec2_lerp(gap.from, gap.to, 0.5F), 0.45F * width,
                                   NO_TRIBES, tests);
}

int gaps_find(const Walls *walls, float least, float most, Gap gaps[GAPS_MAX])
{
    int count = 0;
    int64_t tests = 0;
    for (int end = 0; end < 2 * walls->wall_count && tests < MAX_TESTS; end++) {
        const Wall *wall = &walls->walls[end / 2];
        const Vec2 tip = vec2_mul_add(wall->start, end % 2 ? wall->length : 0, wall->direction);
        WallSearch search = walls_search(walls, box_around(tip, wall->radius + most));
        for (const Wall *other; count < GAPS_MAX && (other = walls_next(&search)); tests++) {
            Vec2 away;
            const float width = wall_distance(other, tip, &away) - wall->radius;
            const Gap gap = {vec2_mul_add(tip, -wall->radius, away),
                             vec2_mul_add(tip, -wall->radius - width, away)};
            if (width >= least && width < most && is_throat(walls, gap, width, &tests)) {
                gaps[count++] = gap;
            }
        }
        tests += search.tests;
    }
    return count;
}
