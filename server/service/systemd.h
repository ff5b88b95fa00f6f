/* Tells systemd how the service is doing. With no NOTIFY_SOCKET it does nothing. */
#pragma once

/* Such as "READY=1". */
void systemd_notify(const char *state);
