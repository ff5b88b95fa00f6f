#include "flock/parallel.h"

#include <math.h>
#include <omp.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "os/cpu_quota.h"
#include "world/world_options.h"

/* ThreadSanitizer cannot see into libgomp, so it is told of the fork and the join. It still
 * watches everything that the jobs do. */
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define HAPPENS_BEFORE(event) __tsan_release(event)
#define HAPPENS_AFTER(event) __tsan_acquire(event)
#else
#define HAPPENS_BEFORE(event) (void)(event)
#define HAPPENS_AFTER(event) (void)(event)
#endif

/* A waiting worker spins for some 10 ms by default. That burns a core between ticks, and stalls a
 * tick whenever two threads share one. A tenth of a millisecond bridges the jobs of one tick.
 * The runtime reads its settings before main(), so it is linked statically and this runs first. */
__attribute__((constructor(101))) static void shorten_spinning(void)
{
    if (!getenv("OMP_WAIT_POLICY")) {
        setenv("GOMP_SPINCOUNT", "4000", 0);
        setenv("KMP_BLOCKTIME", "1", 0);
    }
}

/* One thread's tasks, on a cache line of its own. */
typedef struct TaskRange {
    alignas(64) atomic_int next;
    int end;
} TaskRange;

/* A thread starts on its own range, whose sheep are in its cache from the last job, and then steals
 * from the others. */
static void work(TaskRange *ranges, int threads, ParallelJob *job, void *context)
{
    for (int i = 0; i < threads; i++) {
        TaskRange *range = &ranges[(omp_get_thread_num() + i) % threads];
        for (int task; (task = atomic_fetch_add_explicit(&range->next, 1, memory_order_relaxed)) <
                       range->end;) {
            job(context, task);
        }
    }
}

__attribute__((no_sanitize("thread"))) void parallel_for(int threads, int tasks, ParallelJob *job,
                                                         void *context)
{
    if (threads == 1) {
        for (int task = 0; task < tasks; task++) {
            job(context, task);
        }
        return;
    }

    TaskRange ranges[WORLD_MAX_THREADS];
    for (int i = 0; i < threads; i++) {
        atomic_init(&ranges[i].next, tasks * i / threads);
        ranges[i].end = tasks * (i + 1) / threads;
    }
    char fork = 0;
    char join = 0;
    HAPPENS_BEFORE(&fork);
#pragma omp parallel num_threads(threads)
    {
        HAPPENS_AFTER(&fork);
        work(ranges, threads, job, context);
        HAPPENS_BEFORE(&join);
    }
    HAPPENS_AFTER(&join);
}

int parallel_cores(void)
{
    return (int)fmin(omp_get_num_procs(), ceil(cpu_quota_cores("")));
}
