/* Gathers a frame's lit pieces and their shadows, and draws each kind in one instanced call. */
#pragma once

#include "assets/mesh_library.h"
#include "render/shader.h"

typedef struct Instance {
    mat4s place;
    Colour tint; /* its alpha is the gloss */
} Instance;

typedef struct InstanceList {
    Instance *instances;
    int count, capacity;
} InstanceList;

/* A piece that is seen through. */
typedef struct TranslucentInstance {
    Instance instance;
    MeshId mesh_id;
    float opacity;
} TranslucentInstance;

enum { MESH_BATCH_MAX_TRANSLUCENT = 16 };

typedef struct MeshBatch {
    const MeshLibrary *meshes; /* borrowed */
    GLuint lit_program, shadow_program, vertices;
    VertexStream stream;
    InstanceList lit[MESH_COUNT], shadows[MESH_COUNT];
    TranslucentInstance translucent[MESH_BATCH_MAX_TRANSLUCENT];
    int translucent_count;
} MeshBatch;

/* Free it even after a failure. */
bool mesh_batch_init(MeshBatch *mesh_batch, const MeshLibrary *meshes, Error *error);
void mesh_batch_free(MeshBatch *mesh_batch);

/* On the ground, turned to a heading, and scaled. */
mat4s mesh_batch_transform(Vec2 position, float heading, vec3s scale);

/* Tips a piece about its hinge. A positive angle lowers its front. */
mat4s mesh_batch_hinge(const MeshBatch *mesh_batch, MeshId mesh_id, mat4s parent, float angle);

void mesh_batch_add(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint);
void mesh_batch_add_translucent(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint,
                                float opacity);
void mesh_batch_add_shadow(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place);
void mesh_batch_add_with_shadow(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint);

/* Each draws what has been added, and forgets it. */
void mesh_batch_draw_shadows(MeshBatch *mesh_batch, const Camera *camera);
void mesh_batch_draw(MeshBatch *mesh_batch, const Camera *camera);
void mesh_batch_draw_translucent(MeshBatch *mesh_batch, const Camera *camera);
