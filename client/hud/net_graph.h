/* The network statistics panel, and the lost-connection warning. */
#pragma once

#include "session/session.h"
#include "ui/canvas.h"

void net_graph_draw(Canvas *canvas, const Session *session, Seconds frame_time);

/* Call while the session is not live. */
void net_graph_warn(Canvas *canvas, const Session *session, Seconds now);
