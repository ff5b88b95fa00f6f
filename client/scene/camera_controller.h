/* Moves the camera: chasing a machine or roaming, or overhead with pan and zoom. */
#pragma once

#include "scene/camera.h"
#include "world/excavator.h"
#include "world/game_types.h"

/* What the player asks of the camera in one frame. */
typedef struct RigMove {
    Vec2 drag;   /* in heights of the screen, with y down */
    float zoom;  /* notches of the wheel, inwards */
    Vec2 cursor; /* from the middle, in heights of the screen; an overhead zoom keeps it still */
    Vec2 roam;   /* -1 to 1, rightwards and forwards; only with no machine to follow */
} RigMove;

typedef struct Rig {
    Camera view;

    bool is_placed; /* clear it to cut to the subject, instead of gliding there */
    Vec2 target;
    float heading, orbit, pitch;
    float distance, wanted_distance;

    Vec2 centre;
    float span, whole_span;
    bool is_panned; /* so it has stopped following */
} Rig;

/* `aspect` is the screen's width over its height. */
Rig rig_make(Camera view, const Map *map, float aspect);

/* `subject` may be NULL. */
void rig_update(Rig *rig, const RigMove *move, const Excavator *subject, const Map *map, float dt);

/* Back behind the subject, or over it. */
void rig_recentre(Rig *rig);

/* The eye is never inside scenery. */
Lens rig_lens(const Rig *rig, const Map *map, Vec2 pixels);

static inline Vec2 rig_focus(const Rig *rig)
{
    return rig->view == CAMERA_OVERHEAD ? rig->centre : rig->target;
}
