#include "os/xdg.h"

#include <stdio.h>
#include <stdlib.h>

/* The specification says to ignore a relative path. */
static const char *absolute_path_in(const char *variable)
{
    const char *path = getenv(variable);
    return path && path[0] == '/' ? path : NULL;
}

XdgPath xdg_path(XdgFolder folder, const char *name)
{
    static const char *const variables[] = {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"};
    static const char *const in_home[] = {".config", ".local/share", ".local/state"};
    const char *base = absolute_path_in(variables[folder]);
    const char *home = absolute_path_in("HOME");
    XdgPath path = {""};
    if (base) {
        snprintf(path.text, sizeof path.text, "%s/muster/%s", base, name);
    } else if (home) {
        snprintf(path.text, sizeof path.text, "%s/%s/muster/%s", home, in_home[folder], name);
    }
    return path;
}
