/* The files that a model is made of: finding those that it names, and listing those read. */
#pragma once

#include <limits.h>
#include <stdbool.h>

typedef struct MeshPath {
    char text[PATH_MAX];
} MeshPath;

/* Owns its paths. */
typedef struct MeshFiles {
    char **paths;
    int count, capacity;
} MeshFiles;

/* Finds the regular file that `model` calls `name`. The name may be an escaped URI, a path on
 * another computer, or in another case, and the file may be in a folder such as `textures`. */
bool mesh_files_find(const char *model, const char *name, MeshPath *found);

/* False if the path was there already. */
bool mesh_files_add(MeshFiles *files, const char *path);
void mesh_files_free(MeshFiles *files);
