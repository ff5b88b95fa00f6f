#include "bench/load.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "os/clock.h"

static Subprocess start(const char *program, const char *const *first, const char *const *more)
{
    char name[64];
    char path[4096];
    snprintf(name, sizeof name, "../bin/%s", program);
    subprocess_sibling_path(path, sizeof path, name);
    const char *argv[32] = {path};
    int count = 1;
    for (; *first; first++) {
        argv[count++] = *first;
    }
    for (; more && *more; more++) {
        argv[count++] = *more;
    }
    Subprocess child;
    Error error;
    if (!subprocess_start(&child, argv, &error)) {
        bench_abort(&error);
    }
    return child;
}

static cJSON *finish_soak(Subprocess *soak)
{
    while (soak->status == SUBPROCESS_RUNNING) {
        subprocess_poll(soak, 0.1);
    }
    cJSON *report = cJSON_Parse(soak->out.text);
    if (!report || load_figure(report, "joined") == 0) {
        bench_abort_child("muster-soak", soak);
    }
    subprocess_free(soak);
    return report;
}

/* The number after `label` in one of a process's files under /proc. */
static double read_proc(pid_t pid, const char *name, const char *label)
{
    char text[4096] = "";
    snprintf(text, sizeof text, "/proc/%d/%s", (int)pid, name);
    FILE *file = fopen(text, "re");
    text[file ? fread(text, 1, sizeof text - 1, file) : 0] = '\0';
    if (file) {
        fclose(file);
    }
    const char *found = strstr(text, label);
    return found ? strtod(found + strlen(label), NULL) : NAN;
}

static Seconds processor_time(pid_t pid)
{
    clockid_t clock;
    struct timespec time;
    bool ok = clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &time) == 0;
    return ok ? (double)time.tv_sec + (double)time.tv_nsec * 1e-9 : NAN;
}

static void poll_server(Subprocess *server)
{
    subprocess_poll(server, 0.05);
    if (server->status != SUBPROCESS_RUNNING) {
        bench_abort_child("muster-server", server);
    }
}

static void poll_for(Subprocess *server, Seconds duration)
{
    for (Seconds end = clock_now() + duration; clock_now() < end;) {
        poll_server(server);
    }
}

cJSON *load_soak(const char *const *options)
{
    Subprocess soak = start("muster-soak", ARGS("--json", "--duration", "20"), options);
    return finish_soak(&soak);
}

Load load_server(const char *const *options, int players)
{
    const Seconds span = 12;
    char count[16];
    snprintf(count, sizeof count, "%d", players);
    Subprocess server = start("muster-server",
                              ARGS("--bind", "127.0.0.1", "--port", "0",
                                   "--bans=", "--password=", "--max-players", count),
                              options);
    char address[32] = "";
    while (sscanf(server.out.text, "listening on %31s", address) != 1) {
        poll_server(&server);
    }
    Subprocess soak =
        start("muster-soak",
              ARGS("--json", "--duration", "17", "--clients", count, "--connect", address), NULL);
    poll_for(&server, 4);
    const Seconds before = processor_time(server.pid);
    poll_for(&server, span);
    Load load = {.cores = (processor_time(server.pid) - before) / span,
                 .mebibytes = read_proc(server.pid, "status", "VmHWM:") / 1024};
    load.report = finish_soak(&soak);
    subprocess_free(&server);
    return load;
}

double load_figure(const cJSON *report, const char *name)
{
    const cJSON *figure = cJSON_GetObjectItem(report, name);
    if (!cJSON_IsNumber(figure)) {
        Error error;
        error_format(&error, "the soak's report has no number '%s'", name);
        bench_abort(&error);
    }
    return cJSON_GetNumberValue(figure);
}
