#include "profile/user_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "os/file.h"

typedef struct LenientReader {
    IniVisitor *visit;
    void *context;
    int faulty_line;
    Error fault;
} LenientReader;

UserFile user_file_find(XdgFolder folder, const char *name)
{
    UserFile file;
    memcpy(file.path, xdg_path(folder, name).text, sizeof file.path);
    return file;
}

static bool visit_leniently(void *context, const IniLine *line, Error *error)
{
    LenientReader *reader = context;
    if (!reader->visit(reader->context, line, error) && !reader->faulty_line) {
        reader->faulty_line = line->number;
        error_format(&reader->fault, "%s: %s", line->key ? line->key : line->section, error->text);
    }
    return true;
}

static void move_aside(UserFile *file, Error *error)
{
    const Error cause = *error;
    char aside[PATH_MAX + 32];
    snprintf(aside, sizeof aside, "%s.damaged", file->path);
    struct stat status;
    for (int copy = 2; lstat(aside, &status) == 0; copy++) {
        snprintf(aside, sizeof aside, "%s.damaged-%d", file->path, copy);
    }
    if (rename(file->path, aside) == 0) {
        error_format(error, "%s; the file is kept as %s", cause.text, strrchr(aside, '/') + 1);
    } else {
        error_format(error, "%s; it is left alone, and changes will not be saved", cause.text);
        file->path[0] = '\0';
    }
}

bool user_file_read(UserFile *file, IniVisitor *visit, void *context, Error *error)
{
    if (!file_exists(file->path)) {
        return true;
    }
    size_t size = 0;
    char *bytes = file_read(file->path, INI_FILE_MAX_BYTES, &size, error);
    LenientReader reader = {.visit = visit, .context = context};
    bool ok = bytes && ini_file_parse(file->path, bytes, size, visit_leniently, &reader, error);
    free(bytes);
    if (reader.faulty_line) {
        ok = FAIL(error, "%s:%d: %s", file->path, reader.faulty_line, reader.fault.text);
    }
    if (!ok) {
        move_aside(file, error);
    }
    return ok;
}

char *user_file_text(UserFilePrinter *print, const void *context)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    if (file) {
        print(file, context);
        fclose(file);
    }
    if (!text) {
        abort(); /* out of memory; an empty text would wipe the file */
    }
    return text;
}

bool user_file_write(const UserFile *file, UserFilePrinter *print, const void *context,
                     Error *error)
{
    if (!file->path[0]) {
        return true;
    }
    char *text = user_file_text(print, context);
    const bool ok = file_make_folders_for(file->path, error) &&
                    file_replace(file->path, text, strlen(text), error);
    free(text);
    return ok;
}

void user_file_print_text(FILE *file, const char *key, const char *value)
{
    const char *quote = ini_file_quote_for(value);
    fprintf(file, "%s =%s%s%s%s\n", key, *value ? " " : "", quote, value, quote);
}
