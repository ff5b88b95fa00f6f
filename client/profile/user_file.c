#include "profile/user_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/file.h"

typedef struct Reading {
    IniVisitor *visit;
    void *context;
    int faulty_line;
    Error fault;
} Reading;

UserFile user_file_find(XdgFolder folder, const char *name)
{
    UserFile file;
    memcpy(file.path, xdg_path(folder, name).text, sizeof file.path);
    return file;
}

static bool visit_leniently(void *context, const IniLine *line, Error *error)
{
    Reading *reading = context;
    if (!reading->visit(reading->context, line, error) && !reading->faulty_line) {
        reading->faulty_line = line->number;
        error_format(&reading->fault, "%s: %s", line->key ? line->key : line->section, error->text);
    }
    return true;
}

static void keep_aside(UserFile *user_file, Error *error)
{
    const Error cause = *error;
    char aside[PATH_MAX + 32];
    snprintf(aside, sizeof aside, "%s.damaged", user_file->path);
    struct stat status;
    for (int copy = 2; lstat(aside, &status) == 0; copy++) {
        snprintf(aside, sizeof aside, "%s.damaged-%d", user_file->path, copy);
    }
    if (rename(user_file->path, aside) == 0) {
        error_format(error, "%s; the file is kept as %s", cause.text, strrchr(aside, '/') + 1);
    } else {
        error_format(error, "%s; it is left alone, and changes will not be saved", cause.text);
        user_file->path[0] = '\0';
    }
}

bool user_file_read(UserFile *user_file, IniVisitor *visit, void *context, Error *error)
{
    if (access(user_file->path, F_OK) != 0) {
        return true;
    }
    size_t size = 0;
    char *bytes = file_read(user_file->path, INI_FILE_MAX_BYTES, &size, error);
    Reading reading = {.visit = visit, .context = context};
    bool ok =
        bytes && ini_file_parse(user_file->path, bytes, size, visit_leniently, &reading, error);
    free(bytes);
    if (reading.faulty_line) {
        ok = FAIL(error, "%s:%d: %s", user_file->path, reading.faulty_line, reading.fault.text);
    }
    if (!ok) {
        keep_aside(user_file, error);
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

bool user_file_write(const UserFile *user_file, UserFilePrinter *print, const void *context,
                     Error *error)
{
    if (!user_file->path[0]) {
        return true;
    }
    char *text = user_file_text(print, context);
    const bool ok = file_make_folders_for(user_file->path, error) &&
                    file_replace(user_file->path, text, strlen(text), error);
    free(text);
    return ok;
}

void user_file_print_text(FILE *file, const char *key, const char *value)
{
    const char *quote = ini_file_quote_for(value);
    fprintf(file, "%s =%s%s%s%s\n", key, *value ? " " : "", quote, value, quote);
}
