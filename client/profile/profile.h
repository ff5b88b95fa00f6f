/* Keeps the preferences in step with their file. What the command line sets lasts only for the
 * run, unless the player then changes it. */
#pragma once

#include "desktop/args.h"
#include "profile/preferences.h"

typedef struct Profile {
    Preferences preferences; /* change these freely */
    Preferences stored;
    UserFile user_file;
    const ClientOptions *options;
} Profile;

/* False, and ready all the same, if the file was damaged. */
bool profile_load(Profile *profile, const ClientOptions *options, Error *error);

/* Writes only if something has changed. A failure is not tried again until the next change. */
bool profile_save(Profile *profile, Error *error);
