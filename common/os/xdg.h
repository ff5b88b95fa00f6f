/* Where the user's files go, by the XDG Base Directory Specification. */
#pragma once

#include <limits.h>

typedef enum XdgFolder { XDG_CONFIG, XDG_DATA, XDG_STATE } XdgFolder;

typedef struct XdgPath {
    char text[PATH_MAX];
} XdgPath;

/* muster/NAME in that folder. Empty if the user has no home. */
XdgPath xdg_path(XdgFolder folder, const char *name);
