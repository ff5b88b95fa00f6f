/* A 3D model, imported through assimp as coloured triangles with x forwards and z up. */
#pragma once

#include <cglm/struct.h>

#include "base/error.h"
#include "base/resource.h"
#include "scene/colour.h"

enum { MODEL_MOST_TRIANGLES = 1000000 };

typedef struct ModelVertex {
    vec3s position, normal;
    Colour colour; /* its alpha is how much of an instance's tint it takes */
} ModelVertex;

/* The triangles of one node of the file. */
typedef struct ModelPart {
    char name[32];
    vec3s hinge;
    int first, count; /* vertices */
} ModelPart;

/* It owns its arrays. */
typedef struct Model {
    ModelVertex *vertices;
    ModelPart *parts;
    int vertex_count, vertex_capacity;
    int part_count, part_capacity;
} Model;

/* A player's own file: ASE, OBJ or glTF, in any common text encoding. One that is missing, empty,
 * cut or damaged is refused by name, with nothing to free. */
bool model_load(Model *model, const char *path, Error *error);

/* A built-in .glb file. On failure there is nothing to free. */
bool model_load_resource(Model *model, const Resource *resource, Error *error);

void model_free(Model *model);

/* NULL if there is none. */
const ModelPart *model_part(const Model *model, const char *name);

void model_bounds(const Model *model, vec3s *low, vec3s *high);

/* Stands it on the origin, as large as fits in `room` with its proportions kept. */
void model_fit(Model *model, vec3s room);
