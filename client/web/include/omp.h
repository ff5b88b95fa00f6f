/* OpenMP in a page, which has one thread. */
#pragma once

static inline int omp_get_thread_num(void)
{
    return 0;
}

static inline int omp_get_num_procs(void)
{
    return 1;
}
