#include "assets/mesh_library.h"

#include "assets/mesh_io.h"
#include "base/memory.h"
#include "base/number.h"

extern const Resource model_resources[];

const char *const mesh_role_names[] = {"sheep", "house", "excavator", NULL};

/* A file's nodes have consecutive ids. The first three files are in MeshRole order. */
typedef struct Source {
    const char *file;
    MeshId first;
    const char *nodes[17];
    vec3s bounds; /* a replacement is scaled to fit these */
} Source;

static const Source sources[] = {
    {"sheep.glb",
     MESH_SHEEP,
     {"body", "head", "leg_front_left", "leg_front_right", "leg_back_left", "leg_back_right"},
     {{1.3F, 1.3F, 1.2F}}},
    {"house.glb", MESH_HOUSE, {"house"}, {{5.7F, 5.7F, 6}}},
    {"excavator.glb", MESH_BASE, {"base", "cleat", "cab", "boom", "stick", "bucket"}, {{4, 3, 3}}},
    {"far_sheep.glb", MESH_FAR_STANDING,
     .nodes = {"standing", "grazing", "left_stride", "right_stride", "shade"}},
    {"scenery.glb", MESH_OAK,
     .nodes = {"oak", "far_oak", "pine", "bush", "rock", "stone", "bale", "mill", "sails", "tuft",
               "flower", "reeds", "span", "far_span", "gatepost", "gate"}},
};

static void add_part(MeshLibrary *meshes, int mesh_id, const Mesh *mesh, MeshPart part)
{
    RESERVE(meshes->vertices, meshes->vertex_capacity, meshes->vertex_count + part.count);
    memcpy(meshes->vertices + meshes->vertex_count, mesh->vertices + part.first,
           (size_t)part.count * sizeof *mesh->vertices);
    part.first = meshes->vertex_count;
    meshes->parts[mesh_id] = part;
    meshes->vertex_count += part.count;
}

static bool load_built_in(MeshLibrary *meshes, const Source *source, Mesh *mesh, Error *error)
{
    const Resource *file = resource_find(model_resources, source->file);
    if (!mesh_load_resource(mesh, file, error)) {
        return false;
    }
    for (int i = 0; source->nodes[i]; i++) {
        const MeshPart *part = mesh_part(mesh, source->nodes[i]);
        if (!part) {
            return FAIL(error, "%s has no object called '%s'", file->name, source->nodes[i]);
        }
        add_part(meshes, (int)source->first + i, mesh, *part);
    }
    return true;
}

/* A player's faces may be wound either way. The part must be the last one added. */
static void add_back_faces(MeshLibrary *meshes, MeshPart *part)
{
    RESERVE(meshes->vertices, meshes->vertex_capacity, meshes->vertex_count + part->count);
    for (int i = part->first + part->count - 1; i >= part->first; i--) {
        MeshVertex back = meshes->vertices[i];
        back.normal = glms_vec3_negate(back.normal);
        meshes->vertices[meshes->vertex_count++] = back;
    }
    part->count *= 2;
}

/* Cuts the angles from "FILE@YAW,PITCH,ROLL". An '@' before the file's extension is part of its
 * name. */
static bool take_turn(char *path, vec3s *degrees, Error *error)
{
    char *rest = strrchr(path, '@');
    if (!rest || mesh_io_format(path) >= 0) {
        return true;
    }
    *rest = '\0';
    if (mesh_io_format(path) < 0) {
        *rest = '@';
        return true;
    }
    rest++;
    for (int i = 0; rest && i < 3; i++) {
        double angle = 0;
        if (!number_parse(strsep(&rest, ","), -360, 360, &angle, error)) {
            return FAIL_AT(error, "%s: the turn after '@', in degrees", path);
        }
        degrees->raw[i] = (float)angle;
    }
    return !rest || FAIL(error, "%s: the turn after '@' has more than 3 angles", path);
}

static bool load_replacement(MeshLibrary *meshes, const Source *source, const char *text,
                             Mesh *mesh, Error *error)
{
    char *path = memory_copy_text(text);
    vec3s degrees = {0};
    const bool ok = take_turn(path, &degrees, error) && mesh_load(mesh, path, error);
    free(path);
    if (!ok) {
        return false;
    }
    for (int i = 0; i < mesh->files.count; i++) {
        mesh_files_add(&meshes->files, mesh->files.paths[i]);
    }
    mesh_turn(mesh, degrees);
    mesh_fit(mesh, source->bounds);
    add_part(meshes, (int)source->first, mesh, (MeshPart){.count = mesh->vertex_count});
    add_back_faces(meshes, &meshes->parts[source->first]);
    return true;
}

bool mesh_library_load(MeshLibrary *meshes, const char *const paths[MESH_ROLE_COUNT], Error *error)
{
    *meshes = (MeshLibrary){0};
    bool ok = true;
    for (int i = 0; ok && i < COUNT_OF(sources); i++) {
        const char *path = i < MESH_ROLE_COUNT ? paths[i] : NULL;
        Mesh mesh = {0};
        ok = path ? load_replacement(meshes, &sources[i], path, &mesh, error)
                  : load_built_in(meshes, &sources[i], &mesh, error);
        if (i < MESH_ROLE_COUNT) {
            meshes->is_replaced[i] = path != NULL;
            meshes->triangles[i] = mesh.vertex_count / 3;
        }
        mesh_free(&mesh);
    }
    return ok;
}

void mesh_library_free(MeshLibrary *meshes)
{
    free(meshes->vertices);
    mesh_files_free(&meshes->files);
    *meshes = (MeshLibrary){0};
}
