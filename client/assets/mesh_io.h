/* File callbacks for assimp. It reads UTF-16 as an empty model and a truncated file as a smaller
 * model, so each file is decoded and checked here first. */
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
    MeshBytes mesh;     /* the main file; cached, as assimp opens it many times */
} MeshIo;

/* Reads and checks the main file. Free it even after a failure. */
bool mesh_io_open(MeshIo *source, const char *path, Error *error);
void mesh_io_free(MeshIo *source);
