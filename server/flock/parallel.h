/* A parallel for loop. The only code that uses OpenMP. */
#pragma once

typedef void ParallelJob(void *context, int task);

/* Runs tasks 0 to `tasks` - 1, in any order, and returns when all are done. */
void parallel_for(int threads, int tasks, ParallelJob *job, void *context);

/* The cores that this process may use: those it may run on, or its container's quota rounded up. */
int parallel_cores(void);
