/* Types that server and client share. Their values are on the wire. */
#pragma once

enum { TITLE_SIZE = 128, DESCRIPTION_SIZE = 256, PLAYER_NAME_SIZE = 64 }; /* bytes, with the NUL */

typedef enum GameMode { MODE_TOGETHER, MODE_VERSUS, MODE_FREE } GameMode;

/* NULL-ended. */
extern const char *const mode_names[];

typedef enum Group { GROUP_FARM, GROUP_VERSUS, GROUP_LAB } Group;
typedef enum Medal { MEDAL_GOLD, MEDAL_SILVER, MEDAL_BRONZE, MEDAL_NONE } Medal;

/* NULL-ended. */
extern const char *const group_names[];
extern const char *const medal_names[];

enum { LISTING_MAX_LADDER = 1000, MAX_TIME_LIMIT = 10000000 /* seconds */ };

enum { LISTING_LEAST_CREW = 2, LISTING_MOST_CREW = 4 }; /* that can have medal times of their own */

/* How a scenario is offered to players. None of it affects the simulation. */
typedef struct Listing {
    int group;                     /* a Group */
    int crew;                      /* the drivers that it is made for, people and bots */
    int ladder;                    /* its place among the farms, from 1; 0 for none */
    float medal_times[MEDAL_NONE]; /* seconds; 0 where there is no such medal */
    float crew_times[LISTING_MOST_CREW - LISTING_LEAST_CREW + 1]
                    [MEDAL_NONE]; /* the same, by crew */
} Listing;

/* The rule behind the built-in medal times, from the best and the median of the bots' rounds. No
 * time is over `time_limit`. */
void medal_times_for(float times[MEDAL_NONE], float best, float median, float time_limit);

/* The gold, silver and bronze times for this many drivers: those of the smallest crew that has some
 * and is at least as large. Three zeros if there is no such crew. */
const float *listing_medal_times(const Listing *listing, int drivers);

/* The best of these medals for having every sheep home in this time. */
Medal medal_earned(const float times[MEDAL_NONE], double seconds);

typedef enum Outcome { OUTCOME_RUNNING, OUTCOME_ALL_HOME, OUTCOME_TIME_UP } Outcome;

/* Unless a round is in play, its clock and its excavators stand still. */
typedef enum PlayState {
    PLAY_ON,
    PLAY_WAITING, /* for its start; sheep that graze go on grazing */
    PLAY_PAUSED,
} PlayState;

/* The view that a scenario prefers. */
typedef enum CameraMode { CAMERA_CHASE, CAMERA_OVERHEAD, CAMERA_HERDING } CameraMode;

typedef enum DriverKind {
    DRIVER_ABSENT, /* there is no such excavator */
    DRIVER_PARKED,
    DRIVER_BOT,
    DRIVER_PLAYER,
    DRIVER_AWAY, /* a disconnected player, who may reconnect */
} DriverKind;
