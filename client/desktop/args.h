/* The command line of `muster`. */
#pragma once

#include "assets/mesh_library.h"
#include "world/world_options.h"

#define PROGRAM "muster"

enum { LAUNCH_NO_VIEW = -1 };

/* Text points into argv, or is NULL where an option was not given. */
typedef struct Launch {
    WorldOptions world;
    bool plays_at_once; /* on a server of its own */
    const char *connect, *replay, *name, *password;
    bool spectates;

    int view;          /* a Camera, or LAUNCH_NO_VIEW */
    int width, height; /* 0 if not given */
    bool is_fullscreen, is_muted;
    const char *models[ROLE_COUNT];

    int frames; /* 0 for no limit */
    const char *screenshot;
    bool prints_json, checks_display;
} Launch;

/* False when the program should end with `*status`, having said why. */
bool launch_parse(Launch *launch, int argc, char **argv, ExitStatus *status);
