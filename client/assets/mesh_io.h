/* How assimp reads a player's files. It takes UTF-16 for an empty model and a cut file for a
 * smaller whole one, so each file is read, decoded and checked here first. */
#pragma once

#include <assimp/cfileio.h>

#include "base/error.h"

typedef struct ModelBytes {
    char *bytes;
    size_t size;
} ModelBytes;

typedef struct ModelSource {
    struct aiFileIO io; /* first, so that a pointer to either is a pointer to both */
    const char *path;   /* borrowed */
    ModelBytes model;   /* kept, as assimp opens it many times; materials and buffers are not */
} ModelSource;

/* Reads and checks the model's own file. Free it even after a failure. */
bool model_source_open(ModelSource *source, const char *path, Error *error);
void model_source_free(ModelSource *source);
