/* All that a client needs to know of a scenario: its map, and what kind of game it is. */
#pragma once

#include "protocol/wire.h"
#include "world/game_types.h"
#include "world/map.h"

enum { SETTING_MAX_BYTES = 1 << 20 };

typedef struct Setting {
    char name[TITLE_SIZE], title[TITLE_SIZE], model[TITLE_SIZE];
    Mode mode;
    Camera camera;
    float time_limit; /* seconds; 0 for none */
    Map map;
} Setting;

/* The caller frees the bytes. */
Bytes setting_encode(const Setting *setting);

/* The caller frees the map. False, with nothing to free, if the bytes break any limit. */
bool setting_decode(Setting *setting, Bytes bytes);
