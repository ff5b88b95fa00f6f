/* What the HUD reads each frame, live or in a replay. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"
#include "session/session.h"
#include "ui/canvas.h"

typedef struct HudContext {
    const Scene *scene;
    const Camera *camera;
    const Session *session; /* NULL in a replay */
    TickTime tick;
    Seconds now; /* on the same clock as chat timestamps */
    int own;     /* the excavator that the player drives, or -1 */
    int subject; /* the one that the camera follows, or -1 */
    Vec2 focus;  /* the subject's position, or else the camera's target */
    bool is_on_touch, reduces_motion;
    bool is_camera_moved; /* by the player, who can recentre it */
    const char *refusal;  /* why a win earns no time or no medal, or empty; NULL in a replay */
} HudContext;

/* On a touch screen or a small one, the bottom corners are left for thumbs. */
static inline bool hud_is_compact(const Canvas *canvas, const HudContext *ctx)
{
    return ctx->is_on_touch || canvas_is_compact(canvas);
}

/* The tribe of the followed excavator. */
static inline Tribe hud_context_tribe(const HudContext *ctx)
{
    return ctx->subject >= 0 ? ctx->scene->game_state->players[ctx->subject].tribe : TRIBE_NONE;
}

/* World to canvas. False for a point behind the camera. */
static inline bool hud_project(const Canvas *canvas, const Camera *camera, vec3s point, Vec2 *at)
{
    Vec2 pixel = {0, 0};
    const bool is_ahead = camera_project(camera, point, &pixel);
    *at = canvas_from_pixel(canvas, pixel);
    return is_ahead;
}
