/* One of the player's INI files, in its XDG folder. A damaged one is renamed, never overwritten. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "base/ini_file.h"
#include "os/xdg.h"

typedef struct UserFile {
    char path[PATH_MAX]; /* empty if nothing may be saved */
} UserFile;

UserFile user_file_find(XdgFolder folder, const char *name);

/* Visits the lines, carrying on past those that the visitor refuses. A missing file is empty. False
 * if it was damaged; the error gives the first fault and the file's new name. */
bool user_file_read(UserFile *file, IniVisitor *visit, void *context, Error *error);

typedef void UserFilePrinter(FILE *file, const void *context);

/* The caller frees the text. */
char *user_file_text(UserFilePrinter *print, const void *context);

/* Replaces the file whole, making its folder if need be. */
bool user_file_write(const UserFile *file, UserFilePrinter *print, const void *context,
                     Error *error);

/* "key = value", quoted if it needs to be. */
void user_file_print_text(FILE *file, const char *key, const char *value);
