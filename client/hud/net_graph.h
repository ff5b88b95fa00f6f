/* The network statistics panel, and the warnings of a slow server and a lost connection. */
#pragma once

#include "session/session.h"
#include "ui/canvas.h"

void net_graph_draw(Canvas *canvas, const Session *session, Seconds frame_time);

/* Draws nothing while the server keeps up, or with a NULL session. */
void net_graph_warn_of_speed(Canvas *canvas, const Session *session, Seconds now);

/* Call while the session is not live. */
void net_graph_warn(Canvas *canvas, const Session *session, Seconds now);
