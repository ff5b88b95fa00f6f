/* The network statistics panel, and the warnings of a slow server and a lost connection. */
#pragma once

#include "hud/hud_layout.h"

void net_graph_draw(HudLayout *layout, const Session *session, Seconds frame_time);

/* Draws nothing unless the server is silent or slow. */
void net_graph_warn(HudLayout *layout, Placement *placement, const Session *session, Seconds now);
