/* Up to LANES consecutive sheep of one grid row: what a model steers. */
#pragma once

#include "flock/kernel/row_window.h"
#include "flock/kernel/vecs.h"
#include "flock/models.h"

/* The walls near several blocks in a row, found with one search of the tree. */
enum { NEAR_WALLS = 64 };

typedef struct NearWalls {
    int count; /* over NEAR_WALLS if they did not all fit, and each block must search for itself */
    float low_x[NEAR_WALLS], high_x[NEAR_WALLS];
    const Wall *walls[NEAR_WALLS];
} NearWalls;

/* The excavators near the same blocks: all within this many fear radii, and all that they touch. */
enum { NEAR_FEAR_RADII = 7 };

typedef struct NearExcavators {
    int count;
    int16_t indices[WRAP_IMAGES * EXCAVATOR_MAX]; /* in Herders, ascending */
} NearExcavators;

struct Block {
    Vecs position;
    Vecs velocity, heading; /* the model replaces these two, and its memory */
    Vecs memory, outlook;
    Bits id;
    Ints tribe;

    /* Set while sensing, for contact_resolve. */
    Floats clearance; /* from the nearest wall, house or hull */
    Mask shares_spot;

    const Step *step;
    int first_slot;
    unsigned live; /* a bit for each lane that holds a sheep */
    Box box;       /* bounds the block's sheep */
    int row, first_column, last_column;
    Run below, own_row, above;
    RowWindow far_windows[2 * GRID_FAR_ROWS + 1]; /* opened at first use */
    RowWindow wide_windows[2 * GRID_WIDE_ROWS + 1];
    NearWalls near_walls;
    NearExcavators near_excavators;
};

LANES_INLINE bool block_any(const Block *sheep, Mask mask)
{
    return (mask_bits(mask) & sheep->live) != 0;
}

/* Whether a neighbour within this many of the grid's radii may be across the seam. */
LANES_INLINE bool block_is_at_seam(const Block *sheep, int radii)
{
    if (!sheep->step->wraps) {
        return false;
    }
    const Box field = map_field(sheep->step->walls->map);
    const Box seen = box_grow(sheep->box, (float)radii * sheep->step->grid->cell.y);
    return !box_contains(field, seen.low) || !box_contains(field, seen.high);
}

/* Moves at this velocity and faces along it. A sheep that stands keeps its heading. */
LANES_INLINE void block_move(Block *sheep, Vecs velocity)
{
    sheep->velocity = velocity;
    sheep->heading = unit_or(velocity, sheep->heading);
}

/* Runs at the rules' constant speed along `direction`, or straight on where that is zero. */
LANES_INLINE void block_run(Block *sheep, Vecs direction)
{
    sheep->heading = unit_or(direction, sheep->heading);
    sheep->velocity = times(all(sheep->step->rules->speed), sheep->heading);
}

/* From 0 to 1, hashed from the seed, the sheep's id and `salt`: the same in any order. */
LANES_INLINE Floats block_random(const Block *sheep, Bits salt)
{
    Bits bits = (sheep->id * 0x9E3779B9U) ^ (salt * 0x85EBCA6BU + sheep->step->seed);
    bits = (bits ^ (bits >> 16)) * 0x7FEB352DU;
    bits = (bits ^ (bits >> 15)) * 0x846CA68BU;
    return to_floats((Ints)((bits ^ (bits >> 16)) >> 8)) * 0x1p-24F;
}
