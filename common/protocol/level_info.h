/* The part of a scenario that clients are sent: its map and game mode. */
#pragma once

#include "protocol/wire.h"
#include "world/game_types.h"
#include "world/map.h"

enum { LEVEL_INFO_MAX_BYTES = 1 << 20 };

/* On the wire. */
typedef enum LevelSource {
    LEVEL_UNKNOWN,  /* release 0.1.0 does not say, and sends no checksum or listing */
    LEVEL_BUILT_IN, /* the built-in scenario of this name, unaltered */
    LEVEL_CUSTOM,   /* a file, or a built-in scenario altered by --set or --sheep */
} LevelSource;

typedef struct LevelInfo {
    char name[TITLE_SIZE], title[TITLE_SIZE], model[TITLE_SIZE];
    GameMode mode;
    CameraMode camera_mode;
    float time_limit; /* seconds; 0 for none */
    Map map;
    LevelSource source;
    uint32_t checksum; /* tells custom levels of one name apart */
    Listing listing;
} LevelInfo;

/* The caller frees the bytes. */
Bytes level_info_encode(const LevelInfo *level);

/* The caller frees the map. False, with nothing to free, if the bytes break any limit. */
bool level_info_decode(LevelInfo *level, Bytes bytes);
