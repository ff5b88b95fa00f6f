/* meshes.bin, the built-in models as assimp loads them: this header, and then the vertices.
 * bake_meshes.c writes it on the build machine, whose layout of both is WebAssembly's. */
#pragma once

#include "assets/mesh_library.h"

typedef struct BakedMeshes {
    MeshPart parts[MESH_COUNT];
    int triangles[MESH_ROLE_COUNT];
    int vertex_count;
} BakedMeshes;
