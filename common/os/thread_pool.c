#include "os/thread_pool.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/memory.h"
#include "os/clock.h"
#include "os/cpu_quota.h"
#include "os/signals.h"

enum { JOB_OPEN = 1 << 30, CACHE_LINE = 64 };

/* Long enough to bridge the jobs of one tick. More would burn a core between ticks. */
static const Seconds spin_time = 1e-4;

typedef struct ThreadPool ThreadPool;

/* One thread and its share of the job's tasks. The first stands for the caller. */
typedef struct Worker {
    atomic_int next_task;
    int end_task;
    ThreadPool *pool;
    pthread_t thread;
    char padding[CACHE_LINE]; /* no two `next_task` share a line */
} Worker;

struct ThreadPool {
    Workers interface;
    Worker workers[PARALLEL_MAX_THREADS];
    int started;   /* counting the caller */
    pid_t process; /* a forked child has none of the threads, and runs its tasks itself */
    atomic_bool is_busy, is_stopping;

    /* Written only while `members` is 0. */
    ParallelJob *job;
    void *context;
    int threads;

    /* Workers inside the job, plus JOB_OPEN while more may enter. The caller waits only for those
     * that entered, so a thread that wakes late holds nothing up. */
    atomic_uint members;
    atomic_uint job_number;
    pthread_mutex_t mutex; /* only for sleeping */
    pthread_cond_t has_job, has_no_members;
};

/* A thread starts on its own tasks, whose data is in its cache from the last job, and then steals
 * from the others. */
static void run_tasks(ThreadPool *pool, int index)
{
    for (int i = 0; i < pool->threads; i++) {
        Worker *owner = &pool->workers[(index + i) % pool->threads];
        for (int task; (task = atomic_fetch_add_explicit(
                            &owner->next_task, 1, memory_order_relaxed)) < owner->end_task;) {
            pool->job(pool->context, task);
        }
    }
}

/* A thread that is about to sleep holds the mutex, so taking it first loses no wake-up. */
static void wake(ThreadPool *pool, pthread_cond_t *condition)
{
    pthread_mutex_lock(&pool->mutex);
    pthread_mutex_unlock(&pool->mutex);
    pthread_cond_broadcast(condition);
}

/* Returns the number once it is no longer `old`. */
static unsigned wait_for_change(ThreadPool *pool, atomic_uint *number, unsigned old,
                                pthread_cond_t *condition, bool spins)
{
    for (const Seconds end = clock_now() + spin_time; spins && *number == old;) {
        spins = clock_now() < end;
    }
    if (*number == old) {
        pthread_mutex_lock(&pool->mutex);
        while (*number == old) {
            pthread_cond_wait(condition, &pool->mutex);
        }
        pthread_mutex_unlock(&pool->mutex);
    }
    return *number;
}

static bool enter_job(ThreadPool *pool)
{
    unsigned members = pool->members;
    while (members & JOB_OPEN &&
           !atomic_compare_exchange_weak(&pool->members, &members, members + 1)) {
    }
    return members & JOB_OPEN;
}

static void *run_worker(void *argument)
{
    const Worker *worker = argument;
    ThreadPool *pool = worker->pool;
    const int index = (int)(worker - pool->workers);
    bool spins = false;
    for (unsigned seen = 0; !pool->is_stopping;) {
        seen = wait_for_change(pool, &pool->job_number, seen, &pool->has_job, spins);
        if (enter_job(pool)) {
            spins = index < pool->threads && pool->threads <= pool->interface.cores;
            if (index < pool->threads) {
                run_tasks(pool, index);
            }
            if (--pool->members == 0) {
                wake(pool, &pool->has_no_members);
            }
        }
    }
    return NULL;
}

static void start_workers(ThreadPool *pool, int threads)
{
    for (; pool->started < threads; pool->started++) {
        Worker *worker = &pool->workers[pool->started];
        worker->pool = pool;
        if (signals_start_thread(&worker->thread, run_worker, worker) != 0) {
            break; /* the others steal its tasks */
        }
    }
}

static bool run(Workers *workers, int threads, int tasks, ParallelJob *job, void *context)
{
    ThreadPool *pool = (ThreadPool *)workers;
    if (pool->process != getpid() || atomic_exchange(&pool->is_busy, true)) {
        return false;
    }
    if (pool->started < threads) {
        start_workers(pool, threads);
    }
    pool->job = job;
    pool->context = context;
    pool->threads = threads;
    for (int i = 0; i < threads; i++) {
        atomic_store_explicit(&pool->workers[i].next_task, tasks * i / threads,
                              memory_order_relaxed);
        pool->workers[i].end_task = tasks * (i + 1) / threads;
    }
    pool->members = JOB_OPEN;
    pool->job_number++;
    wake(pool, &pool->has_job);
    run_tasks(pool, 0);
    for (unsigned members = atomic_fetch_sub(&pool->members, JOB_OPEN) - JOB_OPEN; members > 0;) {
        members = wait_for_change(pool, &pool->members, members, &pool->has_no_members,
                                  threads <= workers->cores);
    }
    pool->is_busy = false;
    return true;
}

static int count_cores(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    const long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmin(fmin((double)cores, ceil(cpu_quota_cores(""))), PARALLEL_MAX_THREADS);
#else
    return 1; /* in a page */
#endif
}

Workers *thread_pool_create(void)
{
    ThreadPool *pool = NEW(ThreadPool, 1);
    pool->interface = (Workers){run, count_cores()};
    pool->started = 1;
    pool->process = getpid();
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->has_job, NULL);
    pthread_cond_init(&pool->has_no_members, NULL);
    return &pool->interface;
}

void thread_pool_destroy(Workers *workers)
{
    ThreadPool *pool = (ThreadPool *)workers;
    if (!pool || pool->process != getpid()) {
        free(pool);
        return;
    }
    pool->is_stopping = true;
    pool->job_number++;
    wake(pool, &pool->has_job);
    for (int i = 1; i < pool->started; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->has_no_members);
    pthread_cond_destroy(&pool->has_job);
    pthread_mutex_destroy(&pool->mutex);
    free(pool);
}
