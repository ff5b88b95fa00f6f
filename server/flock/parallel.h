/* Shares numbered tasks among threads. The only code that uses OpenMP. */
#pragma once

typedef void CrewJob(void *context, int task);

/* Runs tasks 0 to `tasks` - 1, in any order, and returns when all are done. */
void crew_run(int threads, int tasks, CrewJob *job, void *context);

/* The cores that this process may use. */
int crew_cores(void);
