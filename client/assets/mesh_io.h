/* File callbacks for assimp. It reads UTF-16 as an empty model and a truncated file as a smaller
 * model, so each file is decoded and checked here first. */
#pragma once

#include <assimp/cfileio.h>

#include "assets/mesh_files.h"
#include "base/error.h"

typedef enum MeshFormat { FORMAT_ASE, FORMAT_OBJ, FORMAT_GLTF, FORMAT_GLB } MeshFormat;

typedef struct MeshSource {
    const char *path;
    MeshFormat format;
    MeshFiles *files; /* gains every file that is read */
} MeshSource;

/* assimp drops the options of a map_Kd statement, and misreads some. With this in place of their
 * first '-', it passes them on as part of the picture's name. */
enum { MESH_OPTIONS_MARK = '|' };

typedef struct MeshBytes {
    char *bytes;
    size_t size;
} MeshBytes;

typedef struct MeshIo {
    struct aiFileIO io; /* first, so that a pointer to either is a pointer to both */
    MeshSource source;
    MeshBytes mesh;      /* the main file; cached, as assimp opens it many times */
    MeshBytes materials; /* all of an OBJ file's material files, joined */
} MeshIo;

/* The MeshFormat that the extension stands for, or -1. */
int mesh_io_format(const char *path);

/* Reads and checks the main file, and warns of each material file that cannot be read. Free it even
 * after a failure. */
bool mesh_io_open(MeshIo *io, const char *path, MeshFiles *files, Error *error);
void mesh_io_free(MeshIo *io);
