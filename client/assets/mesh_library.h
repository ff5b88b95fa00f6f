/* Every mesh by id, from the built-in models or the player's replacements. */
#pragma once

#include "assets/mesh.h"

/* What a player may replace. */
typedef enum MeshRole {
    MESH_ROLE_SHEEP,
    MESH_ROLE_HOUSE,
    MESH_ROLE_EXCAVATOR,
    MESH_ROLE_COUNT
} MeshRole;

/* NULL-terminated. */
extern const char *const mesh_role_names[];

typedef enum MeshId {
    MESH_SHEEP,
    MESH_HEAD,
    MESH_LEG, /* four of them: front left, front right, back left, back right */
    MESH_FAR_STANDING = MESH_LEG + 4,
    MESH_FAR_GRAZING,
    MESH_FAR_LEFT_STRIDE,
    MESH_FAR_RIGHT_STRIDE,
    MESH_SHEEP_SHADOW,
    MESH_HOUSE,
    MESH_BASE,
    MESH_CLEAT,
    MESH_CAB,
    MESH_BOOM,
    MESH_STICK,
    MESH_BUCKET,
    MESH_OAK,
    MESH_FAR_OAK,
    MESH_PINE,
    MESH_BUSH,
    MESH_ROCK,
    MESH_STONE,
    MESH_BALE,
    MESH_MILL,
    MESH_SAILS,
    MESH_TUFT,
    MESH_FLOWER,
    MESH_REEDS,
    MESH_SPAN,
    MESH_FAR_SPAN,
    MESH_GATEPOST,
    MESH_GATE,
    MESH_COUNT,
} MeshId;

/* A replacement fills its role's first mesh, and leaves the role's other meshes empty. */
typedef struct MeshLibrary {
    MeshVertex *vertices;
    int vertex_count, vertex_capacity;
    MeshPart parts[MESH_COUNT];
    bool is_replaced[MESH_ROLE_COUNT];
    int triangles[MESH_ROLE_COUNT]; /* as loaded */
    MeshFiles files;                /* that the replacements were read from */
} MeshLibrary;

/* A NULL path keeps the built-in model. A path may be followed by "@YAW[,PITCH[,ROLL]]", for
 * mesh_turn. Free it even after a failure. */
bool mesh_library_load(MeshLibrary *meshes, const char *const paths[MESH_ROLE_COUNT], Error *error);
void mesh_library_free(MeshLibrary *meshes);
