#include "os/console.h"

#include <unistd.h>

#include "base/log.h"

enum { MAX_LOG_BACKLOG = 256 << 10 };

static const Seconds flush_timeout = 0.25;
static const Seconds stop_timeout = 1;
static const Seconds error_timeout = 0.02;

static OutputQueue *out, *err;
static FILE *real_stdout, *real_stderr;

static bool queue_line(LogLevel level, const char *line)
{
    const size_t backlog = output_queue_backlog(err);
    if (backlog > MAX_LOG_BACKLOG || fputs(line, stderr) < 0) {
        return false;
    }
    /* An error may be the last thing that the process does. */
    if (level == LOG_ERROR && backlog == 0) {
        output_queue_drain(err, error_timeout);
    }
    return true;
}

bool console_start(Error *error)
{
    fflush(stdout);
    if (!(out = output_queue_create(STDOUT_FILENO, NULL, error)) ||
        !(err = output_queue_create(STDERR_FILENO, NULL, error))) {
        output_queue_destroy(out);
        out = NULL;
        return false;
    }
    real_stdout = stdout;
    real_stderr = stderr;
    stdout = output_queue_stream(out);
    stderr = output_queue_stream(err);
    setvbuf(stderr, NULL, _IONBF, 0);
    log_set_sink(queue_line);
    return true;
}

void console_flush(void)
{
    output_queue_drain(err, flush_timeout);
    output_queue_drain(out, flush_timeout);
}

void console_stop(void)
{
    output_queue_drain(out, flush_timeout);
    output_queue_drain(err, stop_timeout);
    log_set_sink(NULL);
    stdout = real_stdout;
    stderr = real_stderr;
    output_queue_destroy(out);
    output_queue_destroy(err);
    out = err = NULL;
}

OutputQueue *console_output(void)
{
    return out;
}
