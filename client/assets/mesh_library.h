/* Every rigid thing that can be drawn, taken from the built-in models or the player's own. */
#pragma once

#include "assets/mesh.h"

/* What a player may replace. */
typedef enum Role { ROLE_SHEEP, ROLE_HOUSE, ROLE_EXCAVATOR, ROLE_COUNT } Role;

/* NULL-ended. */
extern const char *const role_names[];

typedef enum Piece {
    PIECE_SHEEP,
    PIECE_HEAD,
    PIECE_LEG, /* four of them: front left, front right, back left, back right */
    PIECE_FAR_STANDING = PIECE_LEG + 4,
    PIECE_FAR_GRAZING,
    PIECE_FAR_LEFT_STRIDE,
    PIECE_FAR_RIGHT_STRIDE,
    PIECE_SHEEP_SHADE,
    PIECE_HOUSE,
    PIECE_BASE,
    PIECE_CLEAT,
    PIECE_CAB,
    PIECE_BOOM,
    PIECE_STICK,
    PIECE_BUCKET,
    PIECE_OAK,
    PIECE_FAR_OAK,
    PIECE_PINE,
    PIECE_BUSH,
    PIECE_ROCK,
    PIECE_STONE,
    PIECE_BALE,
    PIECE_MILL,
    PIECE_SAILS,
    PIECE_TUFT,
    PIECE_FLOWER,
    PIECE_REEDS,
    PIECE_SPAN,
    PIECE_FAR_SPAN,
    PIECE_GATEPOST,
    PIECE_GATE,
    PIECE_COUNT,
} Piece;

/* A player's model is all in its role's first piece, and leaves the role's others empty. */
typedef struct Pieces {
    ModelVertex *vertices;
    int vertex_count, vertex_capacity;
    ModelPart parts[PIECE_COUNT];
    bool is_replaced[ROLE_COUNT];
    int triangles[ROLE_COUNT]; /* as loaded */
} Pieces;

/* A NULL path keeps the built-in model. It needs no window. Free it even after a failure. */
bool pieces_load(Pieces *pieces, const char *const paths[ROLE_COUNT], Error *error);
void pieces_free(Pieces *pieces);
