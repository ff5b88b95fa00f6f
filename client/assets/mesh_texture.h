/* A material's texture. Meshes are drawn untextured, so it is sampled once per face. */
#pragma once

#include <assimp/scene.h>

typedef struct MeshTexture {
    unsigned char *pixels; /* RGB, from the top left */
    int width, height;
} MeshTexture;

/* Embedded in the model's file, or beside it. `pixels` is NULL if it cannot be read. */
MeshTexture mesh_texture_load(const struct aiScene *scene, const struct aiMaterial *material,
                              const char *model_path);
void mesh_texture_free(MeshTexture *texture);

/* The RGB texel at (u, v), which wrap. */
const unsigned char *mesh_texture_at(const MeshTexture *texture, float u, float v);
