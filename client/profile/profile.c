#include "profile/profile.h"

#include "base/text.h"

bool keeper_load(Keeper *keeper, const Launch *launch, Error *error)
{
    keeper->launch = launch;
    keeper->store = preferences_store();
    const bool ok = preferences_load(&keeper->stored, &keeper->store, error);

    Preferences *preferences = &keeper->preferences;
    *preferences = keeper->stored;
    if (launch->name) {
        text_copy_plain(preferences->name, sizeof preferences->name, launch->name);
    }
    if (launch->width > 0) {
        preferences->width = launch->width;
        preferences->height = launch->height;
        preferences->is_fullscreen = false;
    }
    preferences->is_fullscreen |= launch->is_fullscreen;
    preferences->is_muted |= launch->is_muted;
    return ok;
}

bool keeper_save(Keeper *keeper, Error *error)
{
    const Launch *launch = keeper->launch;
    const Preferences *stored = &keeper->stored;
    Preferences lasting = keeper->preferences;
    if (launch->name && !strcmp(lasting.name, launch->name)) {
        memcpy(lasting.name, stored->name, sizeof lasting.name);
    }
    if (launch->width > 0) {
        lasting.width = stored->width;
        lasting.height = stored->height;
    }
    if ((launch->width > 0 || launch->is_fullscreen) &&
        lasting.is_fullscreen == launch->is_fullscreen) {
        lasting.is_fullscreen = stored->is_fullscreen;
    }
    if (launch->is_muted && lasting.is_muted) {
        lasting.is_muted = stored->is_muted;
    }
    if (preferences_equal(&lasting, stored)) {
        return true;
    }
    keeper->stored = lasting;
    return preferences_save(&lasting, &keeper->store, error);
}
