/* The changes that the editor makes to a scenario. Places are in metres, and land on a grid of half
 * a metre inside the field. Only draft_commit checks the result against the limits of a file. */
#pragma once

#include "scenario/scenario.h"

enum { EDIT_GATE_WIDTH = 10 };

typedef enum Piece { PIECE_POND, PIECE_ROCK, PIECE_FLOCK, PIECE_HOUSE, PIECE_START } Piece;

static inline bool edit_is_round(const ScenarioObject *object)
{
    return object->kind == OBJECT_FLOCK ? object->layout == LAYOUT_DISC
                                        : object->shape == SHAPE_CIRCLE;
}

static inline bool edit_is_fence(const ScenarioObject *object)
{
    return object->kind == OBJECT_OBSTACLE && object->shape == SHAPE_FENCE;
}

/* An object's centre, its two corners or its outline. NULL past the last point. */
Vec2 *edit_point(ScenarioObject *object, int index);

/* The index of the nearest object within `reach`, or -1. Of two under the point, the smaller. */
int edit_pick(const Scenario *farm, Vec2 at, float reach, bool wants_fence);

/* The field's edge, or a fence other than `except`, if it is within `reach`; else the point. */
Vec2 edit_snap(const Scenario *farm, Vec2 at, float reach, int except);

/* Each adds an object after the others. A radius of 0 is the piece's usual one. A fence follows the
 * stroke to within `tolerance`. */
void edit_add_piece(Scenario *farm, Piece piece, Vec2 at, float radius);
void edit_add_fence(Scenario *farm, const Vec2 *stroke, int count, float tolerance);

/* Opens the fence between its points nearest to these two, and by at least EDIT_GATE_WIDTH if they
 * are one place. */
void edit_cut_gate(Scenario *farm, int fence, Vec2 from, Vec2 to);

/* Moves the whole object, so that its first point is as near there as the field allows. */
void edit_move(Scenario *farm, int object, Vec2 to);

/* Moves one point of an outline, or the rim of a round object. A flock fills its new disc. */
void edit_resize(Scenario *farm, int object, int point, Vec2 to);

/* False for the last flock, which a scenario needs. */
bool edit_delete(Scenario *farm, int object);

/* Everything keeps its place in proportion, so a fence that met the edge still does. */
void edit_set_size(Scenario *farm, Vec2 size);

/* Versus deals flocks, houses and starts to the two teams in turn. Leaving it clears the teams. */
void edit_set_mode(Scenario *farm, GameMode mode);
