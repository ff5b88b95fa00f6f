#include "assets/mesh_files.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"

/* Where exporters put pictures, from the model's folder. */
static const char *const folders[] = {"",        "textures/", "texture/",   "tex/",
                                      "images/", "maps/",     "materials/", "../textures/"};

static bool append(MeshPath *path, const char *text)
{
    const size_t length = strlen(path->text);
    const size_t room = sizeof path->text - length;
    return (size_t)snprintf(path->text + length, room, "%s", text) < room;
}

/* Appends the entry of the folder `path` that has this name, or else has it in another case. */
static bool append_entry(MeshPath *path, const char *name)
{
    MeshPath exact = *path;
    if (append(&exact, name) && file_exists(exact.text)) {
        *path = exact;
        return true;
    }
    DIR *folder = opendir(path->text[0] ? path->text : ".");
    if (!folder) {
        return false;
    }
    const struct dirent *entry = readdir(folder);
    while (entry && !text_equal(entry->d_name, name)) {
        entry = readdir(folder);
    }
    const bool ok = entry && append(path, entry->d_name);
    closedir(folder);
    return ok;
}

static bool find_under(const MeshPath *base, const char *folder, const char *name, MeshPath *found)
{
    MeshPath relative = {""};
    bool ok = append(&relative, folder) && append(&relative, name);
    *found = *base;
    for (char *rest = relative.text; ok && rest;) {
        const char *entry = strsep(&rest, "/");
        ok = !*entry || (append_entry(found, entry) && (!rest || append(found, "/")));
    }
    return ok && file_is_regular(found->text);
}

/* Tries the whole name, and then drops its folders one at a time from the left. */
static bool find_by_suffix(const MeshPath *base, MeshPath name, MeshPath *found)
{
    for (char *slash = name.text; (slash = strchr(slash, '\\'));) {
        *slash = '/';
    }
    if (name.text[0] == '/' && file_is_regular(name.text)) {
        *found = name;
        return true;
    }
    for (const char *suffix = name.text; suffix; suffix = strchr(suffix, '/')) {
        suffix += strspn(suffix, "/");
        for (int i = 0; i < COUNT_OF(folders); i++) {
            if (find_under(base, folders[i], suffix, found)) {
                return true;
            }
        }
    }
    return false;
}

/* Without quotes, a URI's scheme and its escapes. */
static MeshPath unescape(const char *name)
{
    static const char scheme[] = "file://";
    MeshPath plain = {""};
    name += *name == '"';
    name += strncmp(name, scheme, strlen(scheme)) == 0 ? strlen(scheme) : 0;
    for (size_t i = 0; *name && *name != '"' && i + 1 < sizeof plain.text; i++) {
        if (*name == '%' && isxdigit((unsigned char)name[1]) && isxdigit((unsigned char)name[2])) {
            plain.text[i] = (char)strtol((char[]){name[1], name[2], '\0'}, NULL, 16);
            name += 3;
        } else {
            plain.text[i] = *name++;
        }
    }
    return plain;
}

bool mesh_files_find(const char *model, const char *name, MeshPath *found)
{
    const char *slash = strrchr(model, '/');
    MeshPath base;
    snprintf(base.text, sizeof base.text, "%.*s", slash ? (int)(slash + 1 - model) : 0, model);
    MeshPath written = {""};
    return append(&written, name) &&
           (find_by_suffix(&base, written, found) || find_by_suffix(&base, unescape(name), found));
}

bool mesh_files_add(MeshFiles *files, const char *path)
{
    for (int i = 0; i < files->count; i++) {
        if (!strcmp(files->paths[i], path)) {
            return false;
        }
    }
    RESERVE(files->paths, files->capacity, files->count + 1);
    files->paths[files->count++] = memory_copy_text(path);
    return true;
}

void mesh_files_free(MeshFiles *files)
{
    for (int i = 0; i < files->count; i++) {
        free(files->paths[i]);
    }
    free((void *)files->paths);
    *files = (MeshFiles){0};
}
