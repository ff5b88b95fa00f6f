#include "world/crew.h"

#include "base/vec2.h"
#include "world/world_options.h"

enum { LARGEST_GROWN_FLOCK = 1000, SMALLEST_FLOCK_TO_GROW = 25, SHEEP_FOR_ONE_DRIVER = 80 };

/* A farm of a few sheep is made for fetching them one by one, which does not scale. */
int crew_largest_flock(int own_sheep)
{
    return own_sheep < SMALLEST_FLOCK_TO_GROW ? own_sheep : max_int(own_sheep, LARGEST_GROWN_FLOCK);
}

/* The crew grows as the width of the flock does. */
int crew_for_flock(int own_crew, int own_sheep, int sheep)
{
    const int by_size = (int)lround(sqrt((double)sheep / SHEEP_FOR_ONE_DRIVER));
    const int crew = sheep < own_sheep ? min_int(own_crew, max_int(by_size, 2))
                                       : max_int(own_crew, sheep > own_sheep ? by_size : 0);
    return min_int(crew, WORLD_MAX_BOTS);
}
