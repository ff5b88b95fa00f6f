/* Logs to standard error: a line of plain text for each event, with the time and level. */
#pragma once

#include "base/compiler.h"

typedef enum LogLevel { LOG_INFO, LOG_WARNING, LOG_ERROR } LogLevel;

/* Hides the lines below `level`, for the whole process. */
void log_set_level(LogLevel level);

void log_write(LogLevel level, const char *format, ...) PRINTF_LIKE(2);

#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_error(...) log_write(LOG_ERROR, __VA_ARGS__)
