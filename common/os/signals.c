#include "os/signals.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t requested, reload_requested;

static void take_signal(int signal_number)
{
    if (signal_number == SIGHUP) {
        reload_requested = 1;
    } else {
        requested = 1;
    }
}

static void listen_for(int signal_number)
{
    sigaction(signal_number, &(struct sigaction){.sa_handler = take_signal, .sa_flags = SA_RESTART},
              NULL);
}

void signals_catch_stop(void)
{
    listen_for(SIGINT);
    listen_for(SIGTERM);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_stop_requested(void)
{
    return requested != 0;
}

void signals_catch_reload(void)
{
    listen_for(SIGHUP);
}

bool signals_take_reload(void)
{
    if (!reload_requested) {
        return false;
    }
    reload_requested = 0;
    return true;
}
