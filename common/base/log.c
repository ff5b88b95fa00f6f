#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#include "base/utf8.h"

static LogLevel min_level = LOG_INFO;

void log_set_level(LogLevel level)
{
    min_level = level;
}

void log_write(LogLevel level, const char *format, ...)
{
    static const char *const level_names[] = {"info", "warning", "error"};
    if (level < min_level) {
        return;
    }

    char raw[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    char message[sizeof raw];
    utf8_copy_plain(message, sizeof message, raw);

    time_t now = time(NULL);
    struct tm calendar;
    char stamp[32];
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &calendar));
    fprintf(stderr, "%s %s %s\n", stamp, level_names[level], message);
}
