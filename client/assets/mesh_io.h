/* How assimp reads a player's files. It takes UTF-16 for an empty model and a cut file for a
 * smaller whole one, so each file is read, decoded and checked here first. */
#pragma once

#include <assimp/cfileio.h>

#include "base/error.h"

typedef struct MeshBytes {
    char *bytes;
    size_t size;
} MeshBytes;

typedef struct MeshIo {
    struct aiFileIO io; /* first, so that a pointer to either is a pointer to both */
    const char *path;   /* borrowed */
    MeshBytes mesh;     /* kept, as assimp opens it many times; materials and buffers are not */
} MeshIo;

/* Reads and checks the model's own file. Free it even after a failure. */
bool mesh_io_open(MeshIo *source, const char *path, Error *error);
void mesh_io_free(MeshIo *source);
