#include "assets/mesh.h"

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/material.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include "assets/mesh_io.h"
#include "assets/mesh_texture.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

static const float max_coordinate = 1e9F;
static const unsigned import_steps = aiProcess_Triangulate | aiProcess_ValidateDataStructure;

typedef struct Import {
    Mesh *mesh;
    const struct aiScene *scene;
    MeshTexture *textures; /* by material */
    float gamma;           /* converts its colours to sRGB */
    Error *error;
} Import;

void mesh_free(Mesh *mesh)
{
    free(mesh->vertices);
    free(mesh->parts);
    *mesh = (Mesh){0};
}

/* assimp gives every format glTF's axes: y up and z forwards. */
static vec3s to_world(struct aiVector3D point, const struct aiMatrix4x4 *transform)
{
    aiTransformVecByMatrix4(&point, transform);
    return (vec3s){{point.z, point.x, point.y}};
}

static Colour face_colour(const Import *import, const struct aiMesh *source,
                          const unsigned *corners, struct aiColor4D diffuse)
{
    const MeshTexture *texture = &import->textures[source->mMaterialIndex];
    const struct aiVector3D *uv = source->mTextureCoords[0];
    if (texture->pixels && uv) {
        const unsigned char *rgb =
            mesh_texture_at(texture, (uv[corners[0]].x + uv[corners[1]].x + uv[corners[2]].x) / 3,
                            (uv[corners[0]].y + uv[corners[1]].y + uv[corners[2]].y) / 3);
        return (Colour)rgb[0] << 24 | (Colour)rgb[1] << 16 | (Colour)rgb[2] << 8;
    }
    const struct aiColor4D colour = source->mColors[0] ? source->mColors[0][corners[0]] : diffuse;
    const float channels[] = {colour.r, colour.g, colour.b};
    Colour packed = 0;
    for (int i = 0; i < COUNT_OF(channels); i++) {
        const float channel = channels[i] > 0 ? min_float(channels[i], 1) : 0;
        packed = (packed | (Colour)lrintf(255 * powf(channel, import->gamma))) << 8;
    }
    return packed;
}

/* The file's normal if that agrees with the face's, and otherwise the face's. */
static vec3s corner_normal(const struct aiMesh *source, unsigned corner,
                           const struct aiMatrix4x4 *transform, vec3s face)
{
    if (!source->mNormals) {
        return face;
    }
    struct aiMatrix4x4 rotation = *transform;
    rotation.a4 = rotation.b4 = rotation.c4 = 0;
    const vec3s normal = glms_vec3_normalize(to_world(source->mNormals[corner], &rotation));
    return glms_vec3_dot(normal, face) > 0.1F ? normal : face;
}

static bool add_triangle(Import *import, const struct aiMesh *source, const unsigned *corners,
                         const struct aiMatrix4x4 *transform, Colour colour)
{
    Mesh *mesh = import->mesh;
    if (mesh->vertex_count == 3 * MESH_MAX_TRIANGLES) {
        return FAIL(import->error, "the model has more than %d triangles", MESH_MAX_TRIANGLES);
    }
    vec3s points[3];
    for (int i = 0; i < 3; i++) {
        points[i] = to_world(source->mVertices[corners[i]], transform);
        if (!(glms_vec3_norm(points[i]) < max_coordinate)) {
            return FAIL(import->error, "a vertex is out of range, or not a number");
        }
    }
    const vec3s along = glms_vec3_normalize(glms_vec3_sub(points[1], points[0]));
    const vec3s across = glms_vec3_normalize(glms_vec3_sub(points[2], points[0]));
    const vec3s face = glms_vec3_normalize(glms_vec3_cross(along, across));
    RESERVE(mesh->vertices, mesh->vertex_capacity, mesh->vertex_count + 3);
    for (int i = 0; i < 3; i++) {
        mesh->vertices[mesh->vertex_count++] =
            (MeshVertex){points[i], corner_normal(source, corners[i], transform, face), colour};
    }
    return true;
}

static bool add_mesh(Import *import, const struct aiMesh *source,
                     const struct aiMatrix4x4 *transform)
{
    const struct aiMaterial *material = import->scene->mMaterials[source->mMaterialIndex];
    struct aiColor4D diffuse = {0.8F, 0.8F, 0.8F, 1};
    struct aiString name = {0};
    aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &diffuse);
    aiGetMaterialString(material, AI_MATKEY_NAME, &name);
    const Colour tinted = text_equal(name.data, "paint") ? 0xFF : 0;

    for (const struct aiFace *face = source->mFaces; face < source->mFaces + source->mNumFaces;
         face++) {
        if (face->mNumIndices == 3 &&
            !add_triangle(import, source, face->mIndices, transform,
                          face_colour(import, source, face->mIndices, diffuse) | tinted)) {
            return false;
        }
    }
    return true;
}

static bool add_node(Import *import, const struct aiNode *node, struct aiMatrix4x4 transform)
{
    Mesh *mesh = import->mesh;
    aiMultiplyMatrix4(&transform, &node->mTransformation);
    MeshPart part = {.hinge = to_world((struct aiVector3D){0}, &transform),
                     .first = mesh->vertex_count};
    utf8_copy_plain(part.name, sizeof part.name, node->mName.data);
    bool ok = true;
    for (unsigned i = 0; ok && i < node->mNumMeshes; i++) {
        ok = add_mesh(import, import->scene->mMeshes[node->mMeshes[i]], &transform);
    }
    part.count = mesh->vertex_count - part.first;
    RESERVE(mesh->parts, mesh->part_capacity, mesh->part_count + 1);
    mesh->parts[mesh->part_count++] = part;

    for (unsigned i = 0; ok && i < node->mNumChildren; i++) {
        ok = add_node(import, node->mChildren[i], transform);
    }
    return ok;
}

static bool check_not_empty(const Mesh *mesh, Error *error)
{
    if (mesh->vertex_count == 0) {
        return FAIL(error, "the model has no triangles");
    }
    vec3s low;
    vec3s high;
    mesh_bounds(mesh, &low, &high);
    return glms_vec3_distance(low, high) > 1e-9F || FAIL(error, "the model has no size");
}

/* Releases the scene, which is NULL if assimp failed. */
static bool import_scene(Mesh *mesh, const struct aiScene *scene, const char *path, bool is_linear,
                         Error *error)
{
    *mesh = (Mesh){0};
    if (!scene) {
        return FAIL(error, "%s: the model is damaged or cut short: %s", path, aiGetErrorString());
    }
    Import import = {mesh, scene, NEW(MeshTexture, scene->mNumMaterials + 1),
                     is_linear ? 1 / 2.2F : 1, error};
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        import.textures[i] = mesh_texture_load(scene, scene->mMaterials[i], path);
    }
    struct aiMatrix4x4 identity;
    aiIdentityMatrix4(&identity);
    const bool ok = add_node(&import, scene->mRootNode, identity) && check_not_empty(mesh, error);
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        mesh_texture_free(&import.textures[i]);
    }
    free(import.textures);
    aiReleaseImport(scene);
    if (!ok) {
        mesh_free(mesh);
    }
    return ok || FAIL_AT(error, "%s", path);
}

bool mesh_load(Mesh *mesh, const char *path, Error *error)
{
    static const char *const extensions[] = {".ase", ".obj", ".gltf", ".glb", NULL};
    const char *dot = strrchr(path, '.');
    if (!dot || text_find(extensions, dot) < 0) {
        return FAIL(error, "%s: a model's name must end in .ase, .obj, .gltf or .glb", path);
    }
    MeshIo source;
    if (!mesh_io_open(&source, path, error)) {
        mesh_io_free(&source);
        return false;
    }
    struct aiPropertyStore *properties = aiCreatePropertyStore();
    /* Otherwise a file with no geometry comes back with a made-up mesh. */
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    const struct aiScene *scene =
        aiImportFileExWithProperties(path, import_steps, &source.io, properties);
    aiReleasePropertyStore(properties);
    mesh_io_free(&source);
    return import_scene(mesh, scene, path, text_equal(dot, ".gltf") || text_equal(dot, ".glb"),
                        error);
}

bool mesh_load_resource(Mesh *mesh, const Resource *resource, Error *error)
{
    return import_scene(
        mesh,
        aiImportFileFromMemory(resource->bytes, (unsigned)resource->size, import_steps, "glb"),
        resource->name, true, error);
}

const MeshPart *mesh_part(const Mesh *mesh, const char *name)
{
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (part->count > 0 && !strcmp(part->name, name)) {
            return part;
        }
    }
    return NULL;
}

void mesh_bounds(const Mesh *mesh, vec3s *low, vec3s *high)
{
    *low = *high = mesh->vertices[0].position;
    for (int i = 1; i < mesh->vertex_count; i++) {
        *low = glms_vec3_minv(*low, mesh->vertices[i].position);
        *high = glms_vec3_maxv(*high, mesh->vertices[i].position);
    }
}

void mesh_fit(Mesh *mesh, vec3s bounds)
{
    vec3s low;
    vec3s high;
    mesh_bounds(mesh, &low, &high);
    const float excess = glms_vec3_max(glms_vec3_div(glms_vec3_sub(high, low), bounds));
    const vec3s foot = {{(low.x + high.x) / 2, (low.y + high.y) / 2, low.z}};
    for (int i = 0; i < mesh->vertex_count; i++) {
        vec3s *position = &mesh->vertices[i].position;
        *position = glms_vec3_divs(glms_vec3_sub(*position, foot), excess);
    }
}
