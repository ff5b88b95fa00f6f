/* The command line of `muster`. */
#pragma once

#include "assets/mesh_library.h"
#include "world/world_options.h"

#define PROGRAM "muster"

enum { CAMERA_MODE_UNSET = -1 };

/* Text points into argv, or is NULL where an option was not given. */
typedef struct ClientOptions {
    WorldOptions world;
    bool plays_at_once; /* on a server of its own */
    const char *connect, *replay, *name, *password;
    bool spectates;

    int view;          /* a Camera, or CAMERA_MODE_UNSET */
    int width, height; /* 0 if not given */
    bool is_fullscreen, is_muted;
    const char *models[MESH_ROLE_COUNT];

    int frames; /* 0 for no limit */
    const char *screenshot;
    bool prints_json, checks_display;
} ClientOptions;

/* False when the program should end with `*status`, having said why. */
bool args_parse(ClientOptions *options, int argc, char **argv, ExitStatus *status);
