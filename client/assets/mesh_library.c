#include "assets/mesh_library.h"

#include <string.h>

extern const Resource model_resources[];

const char *const role_names[] = {"sheep", "house", "excavator", NULL};

/* A file's nodes are consecutive pieces. The first files are the roles, in order. */
typedef struct Source {
    const char *file;
    Piece first;
    const char *nodes[17];
    vec3s room; /* that a replacement is fitted into */
} Source;

static const Source sources[] = {
    {"sheep.glb",
     PIECE_SHEEP,
     {"body", "head", "leg_front_left", "leg_front_right", "leg_back_left", "leg_back_right"},
     {{1.3F, 1.3F, 1.2F}}},
    {"house.glb", PIECE_HOUSE, {"house"}, {{5.7F, 5.7F, 6}}},
    {"excavator.glb", PIECE_BASE, {"base", "cleat", "cab", "boom", "stick", "bucket"}, {{4, 3, 3}}},
    {"far_sheep.glb", PIECE_FAR_STANDING,
     .nodes = {"standing", "grazing", "left_stride", "right_stride", "shade"}},
    {"scenery.glb", PIECE_OAK,
     .nodes = {"oak", "far_oak", "pine", "bush", "rock", "stone", "bale", "mill", "sails", "tuft",
               "flower", "reeds", "span", "far_span", "gatepost", "gate"}},
};

static void take_part(Pieces *pieces, int piece, const Model *model, ModelPart part)
{
    RESERVE(pieces->vertices, pieces->vertex_capacity, pieces->vertex_count + part.count);
    memcpy(pieces->vertices + pieces->vertex_count, model->vertices + part.first,
           (size_t)part.count * sizeof *model->vertices);
    part.first = pieces->vertex_count;
    pieces->parts[piece] = part;
    pieces->vertex_count += part.count;
}

static bool load_built_in(Pieces *pieces, const Source *source, Model *model, Error *error)
{
    const Resource *file = resource_find(model_resources, source->file);
    if (!model_load_resource(model, file, error)) {
        return false;
    }
    for (int i = 0; source->nodes[i]; i++) {
        const ModelPart *part = model_part(model, source->nodes[i]);
        if (!part) {
            return FAIL(error, "%s has no object called '%s'", file->name, source->nodes[i]);
        }
        take_part(pieces, (int)source->first + i, model, *part);
    }
    return true;
}

/* A player's faces may be wound either way. The part must be the last one taken. */
static void add_back_faces(Pieces *pieces, ModelPart *part)
{
    RESERVE(pieces->vertices, pieces->vertex_capacity, pieces->vertex_count + part->count);
    for (int i = part->first + part->count - 1; i >= part->first; i--) {
        ModelVertex back = pieces->vertices[i];
        back.normal = glms_vec3_negate(back.normal);
        pieces->vertices[pieces->vertex_count++] = back;
    }
    part->count *= 2;
}

static bool load_replacement(Pieces *pieces, const Source *source, const char *path, Model *model,
                             Error *error)
{
    if (!model_load(model, path, error)) {
        return false;
    }
    model_fit(model, source->room);
    take_part(pieces, (int)source->first, model, (ModelPart){.count = model->vertex_count});
    add_back_faces(pieces, &pieces->parts[source->first]);
    return true;
}

bool pieces_load(Pieces *pieces, const char *const paths[ROLE_COUNT], Error *error)
{
    *pieces = (Pieces){0};
    bool ok = true;
    for (int i = 0; ok && i < COUNT_OF(sources); i++) {
        const char *path = i < ROLE_COUNT ? paths[i] : NULL;
        Model model = {0};
        ok = path ? load_replacement(pieces, &sources[i], path, &model, error)
                  : load_built_in(pieces, &sources[i], &model, error);
        if (i < ROLE_COUNT) {
            pieces->is_replaced[i] = path != NULL;
            pieces->triangles[i] = model.vertex_count / 3;
        }
        model_free(&model);
    }
    return ok;
}

void pieces_free(Pieces *pieces)
{
    free(pieces->vertices);
    *pieces = (Pieces){0};
}
