/* Two rules, and what comes of them.
 *
 * Walking: a sheep goes the way that its neighbours walk, and walks more often when the flock is
 * ahead of it than when it leads. So a large flock gathers into clumps and fronts. In a crowd it
 * goes its own way instead, as a few always do, so a packed flock spreads.
 *
 * Running: a sheep far from the middle of a thin flock may run there, and the sight of runners
 * makes that far more likely. So runs spread as avalanches, which pack the flock again. */
#include "flock/models/sheep_grazing.h"

enum { BOUT_BITS = 7, COURSE_BITS = 13 }; /* a bout lasts about 4 s, and a course 270 s */

/* Counts of sheep: the first two within the alignment radius, and the third in the whole flock. */
static const float crowded_company = 16;
static const float settled_company = 11;
static const float content_flock = 300;

static const float walking_fraction = 0.26F;
static const float start_chance = 0.013F; /* a second, for the most uneasy sheep, with no runner */
static const float tiring_chance = 0.02F; /* a second */
static const float run_speed = 1.5F;
static const float running_from = 1; /* m/s; slower sheep do not draw others along */

/* In cohesion radii. */
enum { RUNNER_RANGE = GRID_WIDE_ROWS / GRID_FAR_ROWS, FLOCK_RANGE = 4 };

typedef struct Sighting {
    Vecs offsets; /* their sum */
    Ints count;
} Sighting;

/* How fast each sheep goes on its own legs, without any shove. */
LANES_INLINE const float *paces(const Step *step)
{
    return step->now.memory[1];
}

LANES_INLINE void sight(Sighting *seen, const Block *sheep, int other, Vec2 shift, float range)
{
    const Step *step = sheep->step;
    const Vecs offset =
        minus(all_vecs(vec2_add(sheep_position(&step->now, other), shift)), sheep->position);
    Mask counts = less(dot(offset, offset), all(range * range)) &
                  ints_equal(sheep->tribe, all_ints(step->now.tribe[other]));
    if (step->wraps) {
        counts &= is_zero(minus(offset, nearest_image(offset, step->walls->map->size)));
    }
    seen->offsets = plus_where(counts, seen->offsets, offset);
    seen->count = count_where(counts, seen->count);
}

/* The sheep of its tribe that are within range and no slower than `least_pace`. */
static Sighting look_far(const Block *sheep, float range, float least_pace)
{
    const Step *step = sheep->step;
    const Vec2 size = step->walls->map->size;
    Sighting seen = {0};
    /* A field that wraps has eight images round it. */
    for (int image = step->wraps ? 0 : 4; image < (step->wraps ? 9 : 5); image++) {
        const int column = image % 3 - 1;
        const int rise = image / 3 - 1;
        const Vec2 shift = {(float)column * size.x, (float)rise * size.y};
        const Box box = box_grow(
            (Box){vec2_sub(sheep->box.low, shift), vec2_sub(sheep->box.high, shift)}, range);
        const GridSearch search = grid_search(step->grid, box);
        for (int row = search.row; row <= search.last_row; row++) {
            const Run run = run_of(grid_span(step->grid, row, box.low.x, box.high.x),
                                   step->grid->row_stride[row], step->tick);
            for (int other = run.first; other < run.end; other += run.stride) {
                if (paces(step)[other] >= least_pace) {
                    sight(&seen, sheep, other, shift, range);
                }
            }
        }
    }
    return seen;
}

/* False only if no runner is in range of any sheep of the block. Far cheaper than looking. */
static bool may_see_runners(Block *sheep)
{
    const Step *step = sheep->step;
    const int first = sheep->first_column - GRID_WIDE_ROWS * step->grid->reach;
    const int last = sheep->last_column + GRID_WIDE_ROWS * step->grid->reach;
    Floats fastest = all(0);
    for (int i = 0; i <= 2 * GRID_WIDE_ROWS; i++) {
        RowWindow *window = &sheep->wide_windows[i];
        if (window->stride == 0) {
            *window = row_window_open(step->grid, sheep->row + i - GRID_WIDE_ROWS, first);
        }
        const Run run = row_window_slide(window, step, first, last);
        for (int other = run.first; other < run.end; other += LANES * run.stride) {
            fastest = larger(fastest, run.stride > 1 ? all(INFINITY) : load(paces(step) + other));
        }
    }
    return mask_bits(mask_not(less(fastest, all(running_from)))) != 0 ||
           block_is_at_seam(sheep, GRID_WIDE_ROWS);
}

LANES_INLINE Vecs walk_plan(const Block *sheep, const Neighbours *near, Vecs centre,
                            const Surroundings *around)
{
    const Rules *rules = sheep->step->rules;
    /* From 1 for a sheep that is alone, through 0 as it gets crowded, to -1. */
    const Floats company = to_floats(near->flow_count) / crowded_company;
    const Floats room = larger(1 - company * company, all(-1));

    const Floats lag = clamp(rules->cohesion.weight * dot(centre, sheep->heading), -0.4F, 0.4F);
    const Mask walks =
        less(quirk(sheep, WALKS, epoch_of(sheep, BOUT_BITS)), walking_fraction * (1 + room * lag));

    /* About one in five keeps its own course against the others, as all do in a crowd. */
    const Floats loner = trait(sheep, LONER);
    const Floats will = 5 * (loner * loner * loner * loner + larger(-room, all(0)));
    Vecs way = plus(sheep->heading, times(will, whim(sheep, epoch_of(sheep, COURSE_BITS))));
    way = weigh_in(way, 13 * rules->alignment.weight / WALK_SPEED, cap(near->flow, WALK_SPEED));
    way = weigh_in(way, rules->avoid.weight, around->avoid);
    return pick_vecs(walks, times(all(WALK_SPEED), unit(way)), (Vecs){0});
}

/* A run ends among sheep that stand, at something solid, or at last from tiredness. */
LANES_INLINE Mask stops(const Block *sheep, const Neighbours *near, const Surroundings *around,
                        Bits now)
{
    const Floats standing = to_floats(near->flow_count) *
                            larger(1 - length(near->flow) / run_speed, all(0)) / settled_company;
    const Floats chance = standing * standing * standing * standing + tiring_chance;
    const Mask blocked =
        less(around->wall_distance, all(1.5F)) & less(dot(around->avoid, sheep->outlook), all(0));
    return blocked | less(quirk(sheep, STOPS, now), chance);
}

/* From 0 to 1. Distance squared over number is the flock's area a sheep, over pi, for one at its
 * edge. Among hundreds a sheep is content anywhere. */
LANES_INLINE Floats unease(Floats distance, Floats count)
{
    return smaller(distance * distance / count / 30, all(1)) *
           larger(1 - count / content_flock, all(0));
}

Vecs grazing_plan(Block *sheep, Mask calm, const Neighbours *near, Vecs centre,
                  const Surroundings *around)
{
    const Rule cohesion = sheep->step->rules->cohesion;
    const Bits now = (Bits){0} + (uint32_t)sheep->step->tick + 1;
    const Vecs walk = walk_plan(sheep, near, centre, around);

    const Sighting runners = may_see_runners(sheep)
                                 ? look_far(sheep, RUNNER_RANGE * cohesion.radius, running_from)
                                 : (Sighting){0};
    const Floats excitement = 1 + 3.2F * to_floats(runners.count);
    const Floats loneliness = 1 / (1 + to_floats(near->flow_count) / 2);
    const Floats best_chance =
        start_chance * cohesion.weight * excitement * excitement * loneliness;
    const Floats draw = quirk(sheep, STARTS, now);
    const Mask ran = less(all(running_from), length(sheep->outlook));
    const Mask runs_on = ran & mask_not(stops(sheep, near, around, now));
    /* Looking at the whole flock is costly, so a sheep draws first. */
    const Mask may_start = mask_not(ran) & less(draw, best_chance);
    if (!block_any(sheep, calm & (runs_on | may_start))) {
        return walk;
    }

    const Sighting flock = look_far(sheep, FLOCK_RANGE * cohesion.radius, 0);
    const Vecs middle = mean(flock.offsets, flock.count);
    const Floats distance = length(middle);
    const Floats count = larger(to_floats(flock.count), all(1));
    const Mask starts = may_start & less(draw, best_chance * unease(distance, count));
    const Mask runs = (runs_on | starts) & less(all(3), distance);
    return pick_vecs(runs, times(all(run_speed), unit(middle)), walk);
}
