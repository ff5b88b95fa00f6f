/* Keeps the preferences in step with their file. What the command line sets lasts only for the
 * run, unless the player then changes it. */
#pragma once

#include "desktop/args.h"
#include "profile/preferences.h"

typedef struct Keeper {
    Preferences preferences; /* change these freely */
    Preferences stored;
    Store store;
    const Launch *launch;
} Keeper;

/* False, and ready all the same, if the file was damaged. */
bool keeper_load(Keeper *keeper, const Launch *launch, Error *error);

/* Writes only if something has changed. A failure is not tried again until the next change. */
bool keeper_save(Keeper *keeper, Error *error);
