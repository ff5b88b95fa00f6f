/* The player's preferences, as kept in settings.ini. */
#pragma once

#include "input/bindings.h"
#include "profile/user_file.h"
#include "world/game_types.h"

enum {
    PREFERENCES_RECENT = 5,
    LEARNT_SIZE = 256,
    SCENARIO_PATH_SIZE = 512,
    SERVER_ADDRESS_SIZE = 272,
    WINDOW_MIN_SIDE = 16,
    WINDOW_MAX_SIDE = 16384,
};

typedef enum Smoothing { SMOOTHING_AUTO, SMOOTHING_OFF, SMOOTHING_ON } Smoothing;
typedef enum Detail { DETAIL_LOW, DETAIL_NORMAL, DETAIL_HIGH } Detail;
typedef enum Motion { MOTION_AUTO, MOTION_FULL, MOTION_REDUCED } Motion;
typedef enum Steering { STEERING_AUTO, STEERING_TURN, STEERING_POINT } Steering;
typedef enum TextSize { TEXT_SIZE_NORMAL, TEXT_SIZE_LARGE, TEXT_SIZE_LARGEST } TextSize;
typedef enum ViewChoice { VIEW_AUTO, VIEW_HERDING, VIEW_CHASE, VIEW_OVERHEAD } ViewChoice;

typedef struct Preferences {
    char name[PLAYER_NAME_SIZE];
    bool shows_hints, shows_ghost;
    int steering;             /* a Steering */
    char learnt[LEARNT_SIZE]; /* the names of the hints that have been taught, between spaces */
    int volume;               /* percent */
    bool is_muted;
    int width, height;
    bool is_fullscreen;
    int smoothing, detail;
    int camera, motion, text_size; /* a ViewChoice, a Motion and a TextSize */
    bool system_reduces_motion;    /* what MOTION_AUTO follows; not stored */

    char scenario[SCENARIO_PATH_SIZE]; /* a built-in name, or a path */
    int sheep;                         /* 0 for the scenario's own */
    int bots;
    int skill;                                            /* of the bots; a Skill */
    char recent[PREFERENCES_RECENT][SERVER_ADDRESS_SIZE]; /* the latest first; the rest are empty */
    Bindings bindings;
    char day[TITLE_SIZE]; /* the daily farm that `sheep` and `bots` were chosen for; or empty */
} Preferences;

Preferences preferences_default(void);

static inline bool preferences_reduces_motion(const Preferences *preferences)
{
    return preferences->motion == MOTION_AUTO ? preferences->system_reduces_motion
                                              : preferences->motion == MOTION_REDUCED;
}

/* 1, 1.15 or 1.3. */
static inline float preferences_text_scale(const Preferences *preferences)
{
    return 1 + 0.15F * (float)preferences->text_size;
}

UserFile preferences_file(void);

/* Missing keys keep their defaults. False if the file was damaged; its valid keys still load. */
bool preferences_load(Preferences *preferences, UserFile *file, Error *error);

/* Saves what differs between `before` and `after`, and keeps what another client has saved. False
 * if it was not saved, or if the file was damaged. */
bool preferences_save(const Preferences *before, const Preferences *after, const UserFile *file,
                      Error *error);

bool preferences_equal(const Preferences *a, const Preferences *b);

/* Puts it first among the recent servers. */
void preferences_add_recent(Preferences *preferences, const char *address);
