/* A material's picture. Models are drawn without textures, so it only gives each face its colour.
 */
#pragma once

#include <assimp/scene.h>

/* Zeroed, it has no picture. */
typedef struct MeshTexture {
    unsigned char *pixels; /* RGB, from the top left */
    int width, height;
} MeshTexture;

/* From inside the model's file, or from beside it. One that cannot be read has no picture. */
MeshTexture mesh_texture_load(const struct aiScene *scene, const struct aiMaterial *material,
                              const char *model_path);
void mesh_texture_free(MeshTexture *texture);

/* The three channels at a place, which wraps. */
const unsigned char *mesh_texture_at(const MeshTexture *texture, float u, float v);
