/* Camera control: herding, chase or free roam, or overhead with pan and zoom. */
#pragma once

#include "scene/camera.h"
#include "scene/camera_herding.h"
#include "world/game_types.h"

typedef struct CameraInput {
    Vec2 drag;   /* in screen heights, with y down */
    float zoom;  /* notches of the wheel, inwards */
    Vec2 cursor; /* from the centre, in screen heights; an overhead zoom is anchored here */
    Vec2 roam;   /* -1 to 1, rightwards and forwards; only with no subject */
    Mob mob;
    bool reduces_motion;
} CameraInput;

typedef struct CameraController {
    CameraMode mode;
    float aspect;

    bool is_placed; /* clear it to cut to the subject, instead of gliding there */
    Vec2 target;
    float heading, orbit, pitch;
    float distance, wanted_distance;
    Framing framing;
    bool has_seen_mob;

    Vec2 centre;
    float span, full_span;
    bool is_panned; /* so it has stopped following */
} CameraController;

/* `aspect` is the screen's width over its height. */
CameraController camera_controller_make(CameraMode mode, const Map *map, float aspect);

/* For a screen that has been turned or resized. A whole field that was in view stays so. */
void camera_controller_set_aspect(CameraController *control, const Map *map, float aspect);

/* `subject` may be NULL. */
void camera_controller_update(CameraController *control, const CameraInput *input,
                              const Excavator *subject, const Map *map, float dt);

/* Undoes an orbit or a pan. The herding camera also cuts to where it was turning to. */
void camera_controller_recentre(CameraController *control);

/* Whether the player has orbited or panned it. */
bool camera_controller_is_moved(const CameraController *control);

/* The eye is never inside scenery. */
Camera camera_controller_camera(const CameraController *control, const Map *map, Vec2 pixels);

static inline Vec2 camera_controller_focus(const CameraController *control)
{
    return control->mode == CAMERA_OVERHEAD ? control->centre : control->target;
}
