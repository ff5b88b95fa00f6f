/* muster-bench: measures the flock, the bots, the network and rendering against their targets. */
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "bench/bench.h"
#include "support/shared_pool.h"

/* Timing frames needs a window, so a separate program does it. */
static cJSON *bench_frames(const Bench *bench)
{
    char path[4096];
    subprocess_sibling_path(path, sizeof path, "muster-bench-frames");
    char rounds[16];
    snprintf(rounds, sizeof rounds, "%d", bench->rounds);
    Subprocess child;
    Error error;
    if (!subprocess_start(&child, (const char *const[]){path, "--rounds", rounds, "--json", NULL},
                          &error)) {
        bench_abort(&error);
    }
    while (child.status == SUBPROCESS_RUNNING) {
        subprocess_poll(&child, 0.1);
    }
    const char *last = child.out.text + max_int(child.out.size - 1, 0);
    while (last > child.out.text && last[-1] != '\n') {
        last--;
    }
    cJSON *json = child.status == 0 ? cJSON_Parse(last) : NULL;
    if (!json) {
        bench_abort_child("muster-bench-frames", &child);
    }
    fprintf(bench->out, "\n%.*s%s", (int)(last - child.out.text), child.out.text, child.err.text);
    subprocess_free(&child);
    return json;
}

#ifndef MUSTER_CLIENT
cJSON *bench_camera(const Bench *bench)
{
    (void)bench;
    bench_abort(&(Error){.text = "this build has no client, so it has no camera"});
}
#endif

static void read_cpu_name(char *name, size_t size)
{
    snprintf(name, size, "unknown");
    FILE *file = fopen("/proc/cpuinfo", "re");
    for (char line[256]; file && fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        if (!strncmp(line, "model name", strlen("model name")) && strchr(line, ':')) {
            utf8_copy_plain(name, size, text_trim(strchr(line, ':') + 1));
        }
    }
    if (file) {
        fclose(file);
    }
}

int main(int argc, char **argv)
{
    static const char *const names[] = {"flock",   "station", "herding",  "farms", "medals",
                                        "library", "network", "capacity", "rooms", "frames",
                                        "page",    "camera",  NULL};
    static cJSON *(*const parts[])(const Bench *) = {
        bench_flock,   bench_station,  bench_herding, bench_farms,  bench_medals, bench_library,
        bench_network, bench_capacity, bench_rooms,   bench_frames, bench_page,   bench_camera};
    Bench bench = {.out = stdout, .rounds = 9, .seeds = 100};
    int only = -1;
    bool as_json = false;
    const Option rows[] = {
        {"--only", "PART",
         "flock, station, herding, farms, medals, library, network, capacity, rooms, frames, page "
         "or "
         "camera",
         .int_value = &only, .choices = names},
        {"--rounds", "N", "interleaved runs behind each median (9)", .int_value = &bench.rounds,
         .low = 1, .high = BENCH_MAX_ROUNDS},
        {"--seeds", "N", "rounds played in each herding case (100)", .int_value = &bench.seeds,
         .low = 1, .high = 1000},
        {"--json", NULL, "also print the figures as one JSON object, last", .flag = &as_json},
    };
    const Command command = {
        .program = "muster-bench",
        .usage = "Usage: ./run bench [OPTIONS]\n\nMeasures Muster against its targets. A full "
                 "run takes several minutes.",
        .examples = "  ./run bench --only flock\n  ./run bench --seeds 10 --json",
        .groups = {{"Benchmark", rows, COUNT_OF(rows)}},
    };
    ExitStatus status;
    if (!options_parse(&command, argc, argv, &status)) {
        return (int)status;
    }
    log_set_level(LOG_ERROR);
    setvbuf(stdout, NULL, _IOLBF, 0);

    char cpu[128];
    read_cpu_name(cpu, sizeof cpu);
    printf("Muster %s on %s, %d cores\n", MUSTER_VERSION, cpu, shared_pool()->cores);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "cpu", cpu);
    json_add_int(json, "cores", shared_pool()->cores);
    for (int part = 0; part < COUNT_OF(parts); part++) {
        if (only < 0 || only == part) {
            cJSON_AddItemToObject(json, names[part], parts[part](&bench));
        }
    }
    if (as_json) {
        json_print(json);
    } else {
        cJSON_Delete(json);
    }
    return EXIT_DONE;
}
