/* Gathers a frame's lit pieces and their shadows, and draws each kind in one instanced call. */
#pragma once

#include "assets/mesh_library.h"
#include "render/shader.h"

typedef struct Instance {
    mat4s place;
    Colour tint; /* its alpha is the gloss */
} Instance;

typedef struct Batch {
    Instance *instances;
    int count, capacity;
} Batch;

/* A piece that is seen through. */
typedef struct Ghost {
    Instance instance;
    Piece piece;
    float opacity;
} Ghost;

enum { SOLIDS_MOST_GHOSTS = 16 };

typedef struct Solids {
    const Pieces *pieces; /* borrowed */
    GLuint lit_program, shadow_program, vertices;
    Stream stream;
    Batch lit[PIECE_COUNT], shadows[PIECE_COUNT];
    Ghost ghosts[SOLIDS_MOST_GHOSTS];
    int ghost_count;
} Solids;

/* Free it even after a failure. */
bool solids_init(Solids *solids, const Pieces *pieces, Error *error);
void solids_free(Solids *solids);

/* On the ground, turned to a heading, and scaled. */
mat4s solids_place(Vec2 position, float heading, vec3s scale);

/* Tips a piece about its hinge. A positive angle lowers its front. */
mat4s solids_hinge(const Solids *solids, Piece piece, mat4s parent, float angle);

void solids_add(Solids *solids, Piece piece, mat4s place, Colour tint);
void solids_add_faded(Solids *solids, Piece piece, mat4s place, Colour tint, float opacity);
void solids_add_shadow(Solids *solids, Piece piece, mat4s place);
void solids_add_with_shadow(Solids *solids, Piece piece, mat4s place, Colour tint);

/* Each draws what has been added, and forgets it. */
void solids_draw_shadows(Solids *solids, const Lens *lens);
void solids_draw(Solids *solids, const Lens *lens);
void solids_draw_ghosts(Solids *solids, const Lens *lens);
