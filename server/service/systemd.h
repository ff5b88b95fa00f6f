/* Tells systemd how the service is doing. With no NOTIFY_SOCKET it does nothing. */
#pragma once

/* Such as "READY=1". */
void notify_systemd(const char *state);
