#include "os/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"

enum { READ_SIZE = 1 << 16, MAX_KEPT = 8 << 20, CANNOT_RUN = 127 };

static _Noreturn void exec_child(const char *const *argv, pid_t parent, int out, int err)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() == parent && dup2(out, STDOUT_FILENO) >= 0 && dup2(err, STDERR_FILENO) >= 0) {
        execvp(argv[0], (char *const *)argv);
        dprintf(STDERR_FILENO, "cannot run %s: %s\n", argv[0], strerror(errno));
    }
    _exit(CANNOT_RUN);
}

static SubprocessPipe keep_reading_end(int ends[2])
{
    close(ends[1]);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    return (SubprocessPipe){.descriptor = ends[0], .text = NEW(char, 1), .capacity = 1};
}

bool subprocess_start(Subprocess *child, const char *const *argv, Error *error)
{
    int out[2] = {-1, -1};
    int err[2] = {-1, -1};
    const pid_t parent = getpid();
    pid_t pid = pipe2(out, O_CLOEXEC) == 0 && pipe2(err, O_CLOEXEC) == 0 ? fork() : -1;
    if (pid == 0) {
        exec_child(argv, parent, out[1], err[1]);
    }
    bool ok = pid > 0 || FAIL(error, "cannot start %s: %s", argv[0], strerror(errno));
    *child = (Subprocess){pid, ok ? SUBPROCESS_RUNNING : CANNOT_RUN, keep_reading_end(out),
                          keep_reading_end(err)};
    if (!ok) {
        subprocess_free(child);
    }
    return ok;
}

static void drain(SubprocessPipe *pipe)
{
    while (pipe->descriptor >= 0) {
        if (pipe->size > MAX_KEPT) {
            memmove(pipe->text, pipe->text + pipe->size - MAX_KEPT / 2, MAX_KEPT / 2 + 1);
            pipe->size = MAX_KEPT / 2;
        }
        RESERVE(pipe->text, pipe->capacity, pipe->size + READ_SIZE + 1);
        ssize_t size = read(pipe->descriptor, pipe->text + pipe->size, READ_SIZE);
        if (size == 0) {
            close(pipe->descriptor);
            pipe->descriptor = -1;
        }
        if (size <= 0) {
            return;
        }
        pipe->size += (int)size;
        pipe->text[pipe->size] = '\0';
    }
}

void subprocess_poll(Subprocess *child, Seconds timeout)
{
    struct pollfd pipes[] = {{child->out.descriptor, POLLIN, 0},
                             {child->err.descriptor, POLLIN, 0}};
    bool is_closing = child->out.descriptor < 0 && child->err.descriptor < 0;
    poll(pipes, 2, is_closing ? timeout > 0 : (int)(timeout * 1000));
    int status = 0;
    if (child->status == SUBPROCESS_RUNNING &&
        waitpid(child->pid, &status, WNOHANG) == child->pid) {
        child->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    drain(&child->out);
    drain(&child->err);
}

void subprocess_signal(const Subprocess *child, int signal_number)
{
    if (child->pid > 0 && child->status == SUBPROCESS_RUNNING) {
        kill(child->pid, signal_number);
    }
}

static void close_pipe(SubprocessPipe *pipe)
{
    if (pipe->text && pipe->descriptor >= 0) {
        close(pipe->descriptor);
    }
    free(pipe->text);
}

void subprocess_free(Subprocess *child)
{
    subprocess_signal(child, SIGTERM);
    for (int waits = 0; child->status == SUBPROCESS_RUNNING; waits++) {
        if (waits == 200) {
            subprocess_signal(child, SIGKILL);
        }
        usleep(10000);
        subprocess_poll(child, 0);
    }
    close_pipe(&child->out);
    close_pipe(&child->err);
    *child = (Subprocess){0};
}

void subprocess_sibling_path(char *path, size_t size, const char *name)
{
    char own[PATH_MAX] = "";
    const char *slash =
        readlink("/proc/self/exe", own, sizeof own - 1) > 0 ? strrchr(own, '/') : NULL;
    snprintf(path, size, "%.*s%s", slash ? (int)(slash - own) + 1 : 0, own, name);
}
