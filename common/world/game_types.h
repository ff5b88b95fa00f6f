/* Enums that server and client share. Their values are on the wire. */
#pragma once

enum { TITLE_SIZE = 128, DESCRIPTION_SIZE = 256, PLAYER_NAME_SIZE = 64 }; /* bytes, with the NUL */

typedef enum GameMode { MODE_TOGETHER, MODE_VERSUS, MODE_FREE } GameMode;

/* NULL-ended. */
extern const char *const mode_names[];

typedef enum Outcome { OUTCOME_RUNNING, OUTCOME_ALL_HOME, OUTCOME_TIME_UP } Outcome;

/* The view that a scenario prefers. */
typedef enum CameraMode { CAMERA_CHASE, CAMERA_OVERHEAD } CameraMode;

typedef enum DriverKind {
    DRIVER_ABSENT, /* there is no such excavator */
    DRIVER_PARKED,
    DRIVER_BOT,
    DRIVER_PLAYER,
    DRIVER_AWAY, /* a disconnected player, who may reconnect */
} DriverKind;
