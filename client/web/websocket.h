/* platform.h in the page: a Transport to the server that the page came from. */
#pragma once

/* Where platform_connect connects to. `on_event` runs whenever there is something to poll. The URL
 * is copied. */
void websocket_set_server(const char *url, void (*on_event)(void));
