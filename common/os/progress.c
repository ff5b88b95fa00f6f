#include "os/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static const Seconds interval = 0.25;

Progress progress_start(Seconds now)
{
    return (Progress){.next = now + interval, .on_terminal = isatty(STDERR_FILENO)};
}

void progress_show(Progress *progress, Seconds now, const char *format, ...)
{
    if (!progress->on_terminal || now < progress->next) {
        return;
    }
    char line[80];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s\033[K\r", line);
    progress->next = now + interval;
    progress->shown = true;
}

void progress_end(Progress *progress)
{
    if (progress->shown) {
        fputs("\033[K", stderr);
        progress->shown = false;
    }
}
