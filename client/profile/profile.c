#include "profile/profile.h"

#include "base/utf8.h"

bool profile_load(Profile *profile, const ClientOptions *options, Error *error)
{
    profile->options = options;
    profile->user_file = preferences_file();
    const bool ok = preferences_load(&profile->stored, &profile->user_file, error);

    Preferences *preferences = &profile->preferences;
    *preferences = profile->stored;
    if (options->name) {
        utf8_copy_plain(preferences->name, sizeof preferences->name, options->name);
    }
    if (options->width > 0) {
        preferences->width = options->width;
        preferences->height = options->height;
        preferences->is_fullscreen = false;
    }
    preferences->is_fullscreen |= options->is_fullscreen;
    preferences->is_muted |= options->is_muted;
    return ok;
}

bool profile_save(Profile *profile, Error *error)
{
    const ClientOptions *options = profile->options;
    const Preferences *stored = &profile->stored;
    Preferences lasting = profile->preferences;
    if (options->name && !strcmp(lasting.name, options->name)) {
        memcpy(lasting.name, stored->name, sizeof lasting.name);
    }
    if (options->width > 0) {
        lasting.width = stored->width;
        lasting.height = stored->height;
    }
    if ((options->width > 0 || options->is_fullscreen) &&
        lasting.is_fullscreen == options->is_fullscreen) {
        lasting.is_fullscreen = stored->is_fullscreen;
    }
    if (options->is_muted && lasting.is_muted) {
        lasting.is_muted = stored->is_muted;
    }
    if (preferences_equal(&lasting, stored)) {
        return true;
    }
    profile->stored = lasting;
    return preferences_save(&lasting, &profile->user_file, error);
}
