#include "assets/mesh_io.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "os/file.h"

enum { MAX_BYTES = 128 << 20 };

typedef enum TextFormat { FORMAT_ASE, FORMAT_OBJ, FORMAT_MTL, FORMAT_GLTF } TextFormat;
static const char *const text_extensions[] = {".ase", ".obj", ".mtl", ".gltf", NULL};

typedef struct OpenFile {
    struct aiFile file; /* first, so that a pointer to either is a pointer to both */
    MeshBytes contents;
    size_t offset;
} OpenFile;

static bool ase_is_complete(const char *text)
{
    int depth = 0;
    bool is_quoted = false;
    const char *tail = text;
    for (const char *at = text; *at; at++) {
        is_quoted = *at != '\n' && is_quoted != (*at == '"');
        if (!is_quoted && (*at == '{' || *at == '}')) {
            depth += *at == '{' ? 1 : -1;
            tail = at;
        }
    }
    return depth == 0 && !strchr(tail, '*');
}

/* OBJ has no end mark, so only truncation inside a statement can be detected. */
static bool obj_is_complete(const char *text)
{
    const char *newline = strrchr(text, '\n');
    const char *line = newline ? newline + 1 : text;
    int words = 0;
    int slashes[2] = {0}; /* in the first corner of a face, and in the latest */
    for (const char *at = line; *at; at++) {
        if (*at > ' ' && (at == line || at[-1] <= ' ')) {
            words++;
            slashes[1] = 0;
        }
        slashes[0] += *at == '/' && words == 2;
        slashes[1] += *at == '/';
    }
    if (line[0] == 'f') {
        return words >= 4 && slashes[0] == slashes[1] && line[strlen(line) - 1] != '/';
    }
    return line[0] != 'v';
}

static bool decode(MeshBytes *contents, const char *path, TextFormat format, Error *error)
{
    char *text = text_encoding_decode(contents->bytes, contents->size, error);
    if (!text) {
        return FAIL_AT(error, "%s", path);
    }
    free(contents->bytes);
    contents->bytes = text;
    contents->size = strlen(text);
    const bool is_truncated = (format == FORMAT_ASE && !ase_is_complete(text)) ||
                              (format == FORMAT_OBJ && !obj_is_complete(text));
    return !is_truncated || FAIL(error, "%s: the model is cut short", path);
}

static bool load(MeshBytes *contents, const char *path, Error *error)
{
    contents->bytes = file_read(path, MAX_BYTES, &contents->size, error);
    if (!contents->bytes) {
        return false;
    }
    if (contents->size == 0) {
        return FAIL(error, "%s: the file is empty", path);
    }
    const char *dot = strrchr(path, '.');
    const int format = dot ? text_find(text_extensions, dot) : -1;
    return format < 0 || decode(contents, path, (TextFormat)format, error);
}

static size_t read_items(struct aiFile *file, char *out, size_t size, size_t count)
{
    OpenFile *open = (OpenFile *)file;
    const size_t left = size > 0 ? (open->contents.size - open->offset) / size : 0;
    count = count < left ? count : left;
    if (count > 0) {
        memcpy(out, open->contents.bytes + open->offset, size * count);
        open->offset += size * count;
    }
    return count;
}

static size_t tell(struct aiFile *file)
{
    return ((OpenFile *)file)->offset;
}

static size_t file_size(struct aiFile *file)
{
    return ((OpenFile *)file)->contents.size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
    OpenFile *open = (OpenFile *)file;
    const size_t from = origin == aiOrigin_SET   ? 0
                        : origin == aiOrigin_CUR ? open->offset
                                                 : open->contents.size;
    if (from + offset > open->contents.size) {
        return aiReturn_FAILURE;
    }
    open->offset = from + offset;
    return aiReturn_SUCCESS;
}

static void close_file(struct aiFileIO *io, struct aiFile *file)
{
    char *bytes = ((OpenFile *)file)->contents.bytes;
    if (bytes != ((MeshIo *)io)->mesh.bytes) {
        free(bytes);
    }
    free(file);
}

static struct aiFile *open_file(struct aiFileIO *io, const char *path, const char *mode)
{
    (void)mode;
    MeshIo *source = (MeshIo *)io;
    OpenFile *open = NEW(OpenFile, 1);
    open->file = (struct aiFile){
        .ReadProc = read_items, .TellProc = tell, .FileSizeProc = file_size, .SeekProc = seek};
    Error ignored; /* assimp skips a missing material, and reports a missing buffer */
    if (!strcmp(path, source->path)) {
        open->contents = source->mesh;
    } else if (!load(&open->contents, path, &ignored)) {
        close_file(io, &open->file);
        return NULL;
    }
    return &open->file;
}

bool mesh_io_open(MeshIo *source, const char *path, Error *error)
{
    *source = (MeshIo){.io = {.OpenProc = open_file, .CloseProc = close_file}, .path = path};
    return load(&source->mesh, path, error);
}

void mesh_io_free(MeshIo *source)
{
    free(source->mesh.bytes);
}
