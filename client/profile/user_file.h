/* One of the player's INI files, in its XDG folder. A file that cannot be understood is never
 * written over: it is moved aside first. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "base/ini_file.h"

typedef struct Store {
    char path[PATH_MAX]; /* empty if there is nowhere that may be written */
} Store;

/* muster/NAME under the folder that `variable` names, or else under `fallback` in the home. */
Store store_find(const char *variable, const char *fallback, const char *name);

/* Visits every line that it can, carrying on past those that the visitor refuses. A missing file is
 * an empty one. False if it was damaged, with the first fault and where the file is now. */
bool store_read(Store *store, IniVisitor *visit, void *context, Error *error);

typedef void StorePrinter(FILE *file, const void *context);

/* What the file would hold. The caller frees it. */
char *store_text(StorePrinter *print, const void *context);

/* Replaces the file whole, making its folder if need be. */
bool store_write(const Store *store, StorePrinter *print, const void *context, Error *error);

/* "key = value", quoted if it needs to be. */
void store_print_text(FILE *file, const char *key, const char *value);

/* Takes a value that must be plain text, and fit. */
bool store_take_text(char *out, size_t size, const char *value, Error *error);
