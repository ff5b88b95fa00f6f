/* The limit that a container or a service puts on processor time. */
#pragma once

/* In cores: the tightest quota of this process's cgroup and those above it, in version 1 or 2.
 * INFINITY if there is none. `root` is put before /proc and /sys; pass "" outside a test. */
double cpu_quota_cores(const char *root);
