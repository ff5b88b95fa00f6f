/* What the player is looking at in one frame, whether it is live or recorded. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"
#include "session/session.h"

typedef struct HudContext {
    const Scene *scene;
    const Camera *camera;
    const Session *session; /* NULL in a replay */
    TickTime tick;
    Seconds now; /* on the clock that chat is stamped by */
    int own;     /* the excavator that the player drives, or -1 */
    int subject; /* the one that the camera follows, or -1 */
    Vec2 focus;  /* where that is, or else where the camera looks */
} HudContext;

/* Whose sheep matter here. */
static inline Tribe hud_context_tribe(const HudContext *context)
{
    return context->subject >= 0 ? context->scene->game_state->players[context->subject].tribe
                                 : TRIBE_NONE;
}
