#include "assets/mesh_texture.h"

#include <assimp/material.h>
#include <limits.h>
#include <stb_image.h>
#include <stdio.h>
#include <string.h>

#include "base/vec2.h"

/* glTF's embedded images are named "*0", "*1" and so on. NULL for any other name. */
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name)
{
    const unsigned long index = name[0] == '*' ? strtoul(name + 1, NULL, 10) : ULONG_MAX;
    return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
}

MeshTexture mesh_texture_load(const struct aiScene *scene, const struct aiMaterial *material,
                              const char *model_path)
{
    MeshTexture texture = {0};
    struct aiString name;
    if (aiGetMaterialString(material, AI_MATKEY_TEXTURE_DIFFUSE(0), &name) != aiReturn_SUCCESS) {
        return texture;
    }
    const struct aiTexture *embedded = find_embedded(scene, name.data);
    if (embedded) {
        /* With no height, its width is the size of a whole PNG or JPEG file. */
        const int size = embedded->mHeight == 0 ? (int)embedded->mWidth : 0;
        texture.pixels = stbi_load_from_memory((const stbi_uc *)embedded->pcData, size,
                                               &texture.width, &texture.height, NULL, 3);
        return texture;
    }
    for (char *slash = name.data; (slash = strchr(slash, '\\'));) {
        *slash = '/';
    }
    const char *last_slash = name.data[0] == '/' ? NULL : strrchr(model_path, '/');
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s%s", last_slash ? (int)(last_slash + 1 - model_path) : 0,
             model_path, name.data);
    texture.pixels = stbi_load(path, &texture.width, &texture.height, NULL, 3);
    return texture;
}

void mesh_texture_free(MeshTexture *texture)
{
    stbi_image_free(texture->pixels);
}

static size_t wrap(float coordinate, int size)
{
    const float within = isfinite(coordinate) ? coordinate - floorf(coordinate) : 0;
    return (size_t)min_int((int)(within * (float)size), size - 1);
}

const unsigned char *mesh_texture_at(const MeshTexture *texture, float u, float v)
{
    const size_t row = (size_t)texture->height - 1 - wrap(v, texture->height);
    return texture->pixels + 3 * (row * (size_t)texture->width + wrap(u, texture->width));
}
