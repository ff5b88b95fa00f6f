/* sd_notify, without libsystemd. With no NOTIFY_SOCKET it does nothing. */
#pragma once

/* Such as "READY=1". */
void systemd_notify(const char *state);
