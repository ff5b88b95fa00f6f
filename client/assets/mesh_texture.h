/* A material's picture. Models are drawn without textures, so it only gives each face its colour.
 */
#pragma once

#include <assimp/scene.h>

/* Zeroed, it has no picture. */
typedef struct ModelTexture {
    unsigned char *pixels; /* RGB, from the top left */
    int width, height;
} ModelTexture;

/* From inside the model's file, or from beside it. One that cannot be read has no picture. */
ModelTexture model_texture_load(const struct aiScene *scene, const struct aiMaterial *material,
                                const char *model_path);
void model_texture_free(ModelTexture *texture);

/* The three channels at a place, which wraps. */
const unsigned char *model_texture_at(const ModelTexture *texture, float u, float v);
