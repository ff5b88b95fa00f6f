/* Batches lit meshes and their planar shadows into one instanced draw call per mesh. */
#pragma once

#include "assets/mesh_library.h"
#include "render/shader.h"

typedef struct Instance {
    mat4s model;
    Colour tint; /* its alpha is the gloss */
} Instance;

typedef struct InstanceList {
    Instance *instances;
    int count, capacity;
} InstanceList;

typedef struct TranslucentInstance {
    Instance instance;
    MeshId mesh;
    float opacity;
} TranslucentInstance;

enum { MESH_BATCH_MAX_TRANSLUCENT = 16 };

typedef struct MeshBatch {
    const MeshLibrary *library; /* borrowed */
    GLuint lit_program, shadow_program, vertices;
    VertexStream stream;
    InstanceList lit[MESH_COUNT], shadows[MESH_COUNT];
    TranslucentInstance translucent[MESH_BATCH_MAX_TRANSLUCENT];
    int translucent_count;
} MeshBatch;

/* Free it even after a failure. */
bool mesh_batch_init(MeshBatch *batch, const MeshLibrary *library, Error *error);
void mesh_batch_free(MeshBatch *batch);

/* For something that stands on the ground. */
mat4s model_matrix(Vec2 position, float heading, float scale);
mat4s model_matrix_xyz(Vec2 position, float heading, vec3s scale);

/* Pitches a mesh about its hinge. A positive angle lowers its front. */
mat4s mesh_batch_hinge(const MeshBatch *batch, MeshId mesh, mat4s parent, float angle);

void mesh_batch_add(MeshBatch *batch, MeshId mesh, mat4s model, Colour tint);
void mesh_batch_add_translucent(MeshBatch *batch, MeshId mesh, mat4s model, Colour tint,
                                float opacity);
void mesh_batch_add_shadow(MeshBatch *batch, MeshId mesh, mat4s model);

/* Each draws and empties its list. */
void mesh_batch_draw_shadows(MeshBatch *batch, const Camera *camera);
void mesh_batch_draw(MeshBatch *batch, const Camera *camera);
void mesh_batch_draw_translucent(MeshBatch *batch, const Camera *camera);
