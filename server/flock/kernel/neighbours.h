/* The neighbour kernel. Each candidate is broadcast to every lane, so a sheep adds its neighbours
 * in the grid's order whatever the width, and one that is out of range adds nothing.
 *
 * It is inlined into each model with `wants` constant, so a model pays only for its own sums. */
#pragma once

#include "flock/kernel/block.h"

/* Every model gets `centre` and `flow`. */
typedef enum Wants {
    WANTS_PUSH = 1,
    WANTS_CROWD = 2,
    WANTS_BODIES = 4, /* overlap, gap_ahead, nearest and alarm */
    WANTS_CLOSE = 8,  /* much cheaper: no C or alarm, and A is of the separation neighbours */
    CHECKS_VIEW = 16, /* the kernel adds these four itself */
    CHECKS_TRIBE = 32,
    CHECKS_SELF = 64,
    CHECKS_SEAM = 128,
} Wants;

#define BODY_WIDTH 0.9F

typedef struct Neighbours {
    Vecs centre;      /* C: the mean offset to cohesion neighbours */
    Vecs flow;        /* A: the mean velocity of alignment neighbours */
    Vecs push;        /* S: away from separation neighbours, each 1/d strong */
    Vecs crowd;       /* P: the mean offset from separation neighbours */
    Vecs overlap;     /* away from bodies that touch, about twice as long as they overlap */
    Floats gap_ahead; /* the squared distance to the nearest sheep in the way */
    Floats nearest;   /* the same, to the nearest of all */
    Floats alarm;     /* the highest memory.x within the alignment radius */
    Ints centre_count, flow_count, crowd_count;
    Mask shares_spot;
} Neighbours;

/* The loop invariants of a block. */
typedef struct Watcher {
    Vecs position, heading;
    Ints slot, tribe;
    Floats cohesion2, alignment2, separation2, view2;
    Vec2 field_size;
} Watcher;

LANES_INLINE void meet_body(Neighbours *sums, const Watcher *me, Vecs offset, Floats distance2,
                            Floats inverse2)
{
    Floats depth = smaller(1 - BODY_WIDTH * BODY_WIDTH * inverse2, all(0));
    sums->overlap = plus(sums->overlap, times(depth, offset));

    /* Within a disc that lies just ahead. */
    Mask in_the_way = less(distance2, dot(times(all(SHEEP_LEAST_SIGHT), me->heading), offset));
    sums->gap_ahead = smaller(sums->gap_ahead, pick(in_the_way, distance2, all(INFINITY)));
}

LANES_INLINE void meet(Neighbours *sums, const Watcher *me, const SheepArrays *flock, int other,
                       unsigned wants)
{
    Vecs offset = minus(all_vecs(sheep_position(flock, other)), me->position);
    if (wants & CHECKS_SEAM) {
        offset = nearest_image(offset, me->field_size);
    }
    Floats distance2 = dot(offset, offset);
    Floats inverse2 = 1 / larger(distance2, all(1e-4F));
    if (wants & WANTS_BODIES) {
        meet_body(sums, me, offset, distance2, inverse2);
    }

    /* A sheep that does not count is put out of every range. */
    const Floats unseen = all(INFINITY);
    if (wants & CHECKS_SELF) {
        distance2 = pick(ints_equal(me->slot, all_ints(other)), unseen, distance2);
        sums->shares_spot |= less(distance2, all(1e-12F));
    }
    if (wants & WANTS_BODIES) {
        sums->nearest = smaller(sums->nearest, distance2);
    }
    if (wants & CHECKS_VIEW) {
        Floats along = dot(me->heading, offset);
        distance2 = pick(less(along * magnitude(along), me->view2 * distance2), unseen, distance2);
    }

    Mask separates = less(distance2, me->separation2);
    if (wants & WANTS_PUSH) {
        sums->push = plus_where(separates, sums->push, times(inverse2, offset));
    }
    if (wants & WANTS_CROWD) {
        sums->crowd = plus_where(separates, sums->crowd, offset);
        sums->crowd_count = count_where(separates, sums->crowd_count);
    }
    if (wants & WANTS_CLOSE) {
        sums->flow = plus_where(separates, sums->flow, all_vecs(sheep_velocity(flock, other)));
        sums->flow_count = count_where(separates, sums->flow_count);
        return;
    }
    if (wants & WANTS_BODIES) {
        Floats alarm = pick(less(distance2, me->alignment2), all(flock->memory[0][other]), all(0));
        sums->alarm = larger(sums->alarm, alarm);
    }

    if (wants & CHECKS_TRIBE) {
        distance2 = pick(ints_equal(me->tribe, all_ints(flock->tribe[other])), distance2, unseen);
    }
    Mask coheres = less(distance2, me->cohesion2);
    sums->centre = plus_where(coheres, sums->centre, offset);
    sums->centre_count = count_where(coheres, sums->centre_count);
    Mask aligns = less(distance2, me->alignment2);
    sums->flow = plus_where(aligns, sums->flow, all_vecs(sheep_velocity(flock, other)));
    sums->flow_count = count_where(aligns, sums->flow_count);
}

LANES_INLINE void meet_run(Neighbours *sums, const Watcher *me, const SheepArrays *flock, Run run,
                           unsigned wants)
{
    for (int other = run.first; other < run.end; other += run.stride) {
        meet(sums, me, flock, other, wants);
    }
}

/* As meet_run, in two passes. Most candidates are too far from every lane to push or touch it, so
 * the first pass takes the wide sums and lists the others, and the second takes the close sums. */
LANES_INLINE void meet_run_twice(Neighbours *sums, const Watcher *me, const SheepArrays *flock,
                                 Run run, unsigned wants)
{
    enum { BATCH = 128 };
    const Floats close2 = larger(me->separation2, all(SHEEP_LEAST_SIGHT * SHEEP_LEAST_SIGHT));
    Neighbours wide = *sums;
    for (int other = run.first; other < run.end;) {
        int close[BATCH];
        int count = 0;
        for (int end = min_int(run.end, other + BATCH); other < end; other += run.stride) {
            meet(&wide, me, flock, other, wants);
            Vecs offset = minus(all_vecs(sheep_position(flock, other)), me->position);
            close[count] = other;
            count += mask_bits(less(dot(offset, offset), close2)) != 0;
        }
        for (int i = 0; i < count; i++) {
            meet(sums, me, flock, close[i], wants);
        }
    }
    /* The compiler drops from each pass the sums that are not kept. */
    sums->centre = wide.centre;
    sums->centre_count = wide.centre_count;
    sums->flow = wide.flow;
    sums->flow_count = wide.flow_count;
    sums->alarm = wide.alarm;
}

/* As meet_run, for the candidates in the box, which it finds a vector at a time. */
LANES_INLINE void meet_run_in(Neighbours *sums, const Watcher *me, const SheepArrays *flock,
                              Run run, Box box, unsigned wants)
{
    for (int first = run.first; first < run.end; first += max_int(LANES, run.stride)) {
        const Floats x = load(flock->x + first);
        const Floats y = load(flock->y + first);
        unsigned lanes = mask_bits(less(all(box.low.x), x) & less(x, all(box.high.x)) &
                                   less(all(box.low.y), y) & less(y, all(box.high.y)));
        for (lanes &= (1U << min_int(run.end - first, LANES)) - 1; lanes; lanes &= lanes - 1) {
            if ((__builtin_ctz(lanes) & (run.stride - 1)) == 0) {
                meet(sums, me, flock, first + __builtin_ctz(lanes), wants);
            }
        }
    }
}

LANES_INLINE void meet_all(Neighbours *sums, const Watcher *me, const Block *sheep, unsigned wants)
{
    const SheepArrays flock = sheep->step->now;
    if (wants & WANTS_CLOSE) {
        const Box box = box_grow(
            sheep->box, max_float(sheep->step->rules->separation.radius, SHEEP_LEAST_SIGHT));
        meet_run_in(sums, me, &flock, sheep->below, box, wants);
        meet_run_in(sums, me, &flock, sheep->own_row, box, wants | CHECKS_SELF);
        meet_run_in(sums, me, &flock, sheep->above, box, wants);
    } else if (wants & WANTS_BODIES) {
        meet_run_twice(sums, me, &flock, sheep->below, wants);
        meet_run_twice(sums, me, &flock, sheep->own_row, wants | CHECKS_SELF);
        meet_run_twice(sums, me, &flock, sheep->above, wants);
    } else {
        meet_run(sums, me, &flock, sheep->below, wants);
        meet_run(sums, me, &flock, sheep->own_row, wants | CHECKS_SELF);
        meet_run(sums, me, &flock, sheep->above, wants);
    }
}

/* For a block at the seam. It gives a sheep the very sums that meet_all would, where that sheep has
 * no neighbour across the seam: which blocks are at the seam depends on the vector width. */
LANES_INLINE void meet_across_seam(Neighbours *sums, Watcher me, const Block *sheep, int radii,
                                   unsigned wants)
{
    const Step *step = sheep->step;
    const SheepArrays flock = step->now;
    me.field_size = step->walls->map->size;
    me.view2 = step->rules->view < 360 ? me.view2 : all(-2);
    Span spans[GRID_MAX_WRAPPED_SPANS];
    const int count = grid_wrapped_spans(step->grid, sheep->row, sheep->first_column,
                                         sheep->last_column, radii, spans);
    for (int i = 0; i < count; i++) {
        const int row = grid_key_row(step->grid->keys[spans[i].first]);
        const Mask shared = sums->shares_spot;
        meet_run(sums, &me, &flock, run_of(spans[i], step->grid->row_stride[row], step->tick),
                 wants | CHECKS_VIEW | CHECKS_TRIBE | CHECKS_SELF | CHECKS_SEAM);
        sums->shares_spot = row == sheep->row ? sums->shares_spot : shared;
    }
}

LANES_INLINE Vecs mean(Vecs sum, Ints count)
{
    return times(1 / larger(to_floats(count), all(1)), sum);
}

LANES_INLINE Watcher watcher_of(const Block *sheep)
{
    static const int32_t lane_numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const Step *step = sheep->step;
    const Rules *rules = step->rules;
    return (Watcher){
        .position = sheep->position,
        .heading = sheep->heading,
        .slot = load_ints(lane_numbers) + sheep->first_slot,
        .tribe = sheep->tribe,
        .cohesion2 = all(rules->cohesion.radius * rules->cohesion.radius),
        .alignment2 = all(rules->alignment.radius * rules->alignment.radius),
        .separation2 = all(rules->separation.radius * rules->separation.radius),
        .view2 = all(step->view_cosine * fabsf(step->view_cosine)),
    };
}

/* A model that looks far must not use `centre` or `centre_count` from here. */
LANES_INLINE Neighbours neighbours_sense(Block *sheep, unsigned wants)
{
    const Step *step = sheep->step;
    const Rules *rules = step->rules;
    const Watcher me = watcher_of(sheep);
    /* A sheep beyond SHEEP_LEAST_SIGHT may not be a candidate, so it must not count. */
    const Floats out_of_sight = all(SHEEP_LEAST_SIGHT * SHEEP_LEAST_SIGHT);
    Neighbours sums = {.gap_ahead = out_of_sight, .nearest = out_of_sight};

    if (block_is_at_seam(sheep, 1)) {
        meet_across_seam(&sums, me, sheep, 1, wants);
    } else if (rules->view < 360 && step->many_tribes) {
        meet_all(&sums, &me, sheep, wants | CHECKS_VIEW | CHECKS_TRIBE);
    } else if (rules->view < 360) {
        meet_all(&sums, &me, sheep, wants | CHECKS_VIEW);
    } else if (step->many_tribes) {
        meet_all(&sums, &me, sheep, wants | CHECKS_TRIBE);
    } else {
        meet_all(&sums, &me, sheep, wants);
    }

    sheep->shares_spot = sums.shares_spot;
    sums.centre = mean(sums.centre, sums.centre_count);
    sums.flow = mean(sums.flow, sums.flow_count);
    sums.push = times(all((float)-sheep->own_row.stride), sums.push);
    sums.crowd = times(all(-1), mean(sums.crowd, sums.crowd_count));
    return sums;
}

/* C and its count alone, for a model that looks far. Returns the mean offset. */
LANES_INLINE Vecs neighbours_sense_far(Block *sheep, Ints *count)
{
    const Step *step = sheep->step;
    const SheepArrays flock = step->now;
    const Watcher me = watcher_of(sheep);
    const int first_column = sheep->first_column - GRID_FAR_ROWS * step->grid->reach;
    const int last_column = sheep->last_column + GRID_FAR_ROWS * step->grid->reach;
    Neighbours sums = {0};
    if (block_is_at_seam(sheep, GRID_FAR_ROWS)) {
        meet_across_seam(&sums, me, sheep, GRID_FAR_ROWS, 0);
        *count = sums.centre_count;
        return mean(sums.centre, sums.centre_count);
    }
    for (int rise = -GRID_FAR_ROWS; rise <= GRID_FAR_ROWS; rise++) {
        RowWindow *window = &sheep->far_windows[rise + GRID_FAR_ROWS];
        if (window->stride == 0) {
            *window = row_window_open(step->grid, sheep->row + rise, first_column);
        }
        const Run run = row_window_slide(window, step, first_column, last_column);
        if (step->rules->view < 360) {
            meet_run(&sums, &me, &flock, run, CHECKS_SELF | CHECKS_TRIBE | CHECKS_VIEW);
        } else if (step->many_tribes || rise == 0) {
            meet_run(&sums, &me, &flock, run, CHECKS_SELF | CHECKS_TRIBE);
        } else {
            meet_run(&sums, &me, &flock, run, 0);
        }
    }
    *count = sums.centre_count;
    return mean(sums.centre, sums.centre_count);
}
