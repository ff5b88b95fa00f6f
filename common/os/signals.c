#include "os/signals.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t stop_requested, reload_requested;

static void handle_signal(int signal_number)
{
    if (signal_number == SIGHUP) {
        reload_requested = 1;
    } else {
        stop_requested = 1;
    }
}

static void install_handler(int signal_number)
{
    sigaction(signal_number,
              &(struct sigaction){.sa_handler = handle_signal, .sa_flags = SA_RESTART}, NULL);
}

void signals_catch_stop(void)
{
    install_handler(SIGINT);
    install_handler(SIGTERM);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_stop_requested(void)
{
    return stop_requested != 0;
}

void signals_catch_reload(void)
{
    install_handler(SIGHUP);
}

bool signals_take_reload(void)
{
    if (!reload_requested) {
        return false;
    }
    reload_requested = 0;
    return true;
}
