#include "os/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>
#include <unistd.h>

static const struct itimerspec overdue_times = {.it_value.tv_sec = 1,
                                                .it_interval.tv_nsec = 50000000};

static atomic_bool stop_requested, stop_is_overdue, exits_on_stop, reload_requested;
static timer_t overdue_timer;
static bool has_timer;

static void handle_signal(int signal_number)
{
    if (signal_number == SIGHUP) {
        reload_requested = true;
    } else if (signal_number == SIGALRM) {
        stop_is_overdue = stop_requested;
    } else if (exits_on_stop) {
        _exit(0);
    } else if (!atomic_exchange(&stop_requested, true) && has_timer) {
        timer_settime(overdue_timer, 0, &overdue_times, NULL);
    }
}

static void install_handler(int signal_number)
{
    const int flags = signal_number == SIGALRM ? 0 : SA_RESTART;
    sigaction(signal_number, &(struct sigaction){.sa_handler = handle_signal, .sa_flags = flags},
              NULL);
}

void signals_catch_stop(void)
{
    has_timer = timer_create(CLOCK_MONOTONIC, NULL, &overdue_timer) == 0;
    install_handler(SIGALRM);
    install_handler(SIGINT);
    install_handler(SIGTERM);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_stop_requested(void)
{
    return stop_requested;
}

bool signals_stop_is_overdue(void)
{
    return stop_is_overdue;
}

void signals_exit_on_stop(bool exits)
{
    exits_on_stop = exits;
}

void signals_catch_reload(void)
{
    install_handler(SIGHUP);
}

bool signals_take_reload(void)
{
    return atomic_exchange(&reload_requested, false);
}
