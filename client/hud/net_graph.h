/* Tells the player how the link to the server is doing. */
#pragma once

#include "session/session.h"
#include "ui/canvas.h"

/* Round trip, loss, rate and buffer. */
void net_graph_draw(Canvas *canvas, const Session *session, Seconds frame_time);

/* For while the session is not live. */
void net_graph_warn(Canvas *canvas, const Session *session, Seconds now);
