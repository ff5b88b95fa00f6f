/* mesh_library.h in the page, which has only the built-in models. */
#include "web/baked_meshes.h"

#include "base/memory.h"

extern const Resource mesh_resources[];

bool mesh_library_load(MeshLibrary *meshes, const char *const paths[MESH_ROLE_COUNT], Error *error)
{
    (void)paths;
    const Resource *file = mesh_resources;
    BakedMeshes baked;
    memcpy(&baked, file->bytes, sizeof baked);
    const size_t size = (size_t)baked.vertex_count * sizeof(MeshVertex);
    *meshes = (MeshLibrary){0};
    if (file->size != sizeof baked + size) {
        return FAIL(error, "%s was baked by another version", file->name);
    }
    meshes->vertices =
        memcpy(NEW(MeshVertex, baked.vertex_count), file->bytes + sizeof baked, size);
    meshes->vertex_count = meshes->vertex_capacity = baked.vertex_count;
    memcpy(meshes->parts, baked.parts, sizeof baked.parts);
    memcpy(meshes->triangles, baked.triangles, sizeof baked.triangles);
    return true;
}

void mesh_library_free(MeshLibrary *meshes)
{
    free(meshes->vertices);
    *meshes = (MeshLibrary){0};
}
