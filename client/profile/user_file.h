/* One of the player's INI files, in its XDG folder. A file that cannot be understood is never
 * written over: it is moved aside first. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "base/ini_file.h"
#include "os/xdg.h"

typedef struct UserFile {
    char path[PATH_MAX]; /* empty if there is nowhere that may be written */
} UserFile;

UserFile user_file_find(XdgFolder folder, const char *name);

/* Visits every line that it can, carrying on past those that the visitor refuses. A missing file is
 * an empty one. False if it was damaged, with the first fault and where the file is now. */
bool user_file_read(UserFile *user_file, IniVisitor *visit, void *context, Error *error);

typedef void UserFilePrinter(FILE *file, const void *context);

/* What the file would hold. The caller frees it. */
char *user_file_text(UserFilePrinter *print, const void *context);

/* Replaces the file whole, making its folder if need be. */
bool user_file_write(const UserFile *user_file, UserFilePrinter *print, const void *context,
                     Error *error);

/* "key = value", quoted if it needs to be. */
void user_file_print_text(FILE *file, const char *key, const char *value);
