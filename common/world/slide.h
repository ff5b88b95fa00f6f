/* Moves a round body among walls and discs without ever crossing one.
 *
 * Every wall is convex, so it lies wholly behind the line that touches it at its nearest point.
 * A move that respects those lines cannot tunnel, however fast it is and however thin the fence. */
#pragma once

#include "world/walls.h"

typedef struct Slide {
    const Walls *walls;
    TribeSet who;
    Vec2 position;
    float radius; /* how far to keep from walls */

    const Vec2 *discs;
    int disc_count;
    float disc_radius; /* how far to keep from a disc's centre */

    /* Bodies that move at the same time. Each keeps to its own half of the gap between them. */
    const Vec2 *peers;
    int peer_count;
    float peer_distance; /* how far to keep from a peer's centre */

    float push_out; /* how far one move must take a body out of what it already overlaps */
} Slide;

/* Changes `*move` as little as possible to avoid collisions. False, with no change, if the body is
 * squeezed so that no short move can. */
bool slide_move(const Slide *slide, Vec2 *move);
