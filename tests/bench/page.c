/* The page in headless Chromium: its size, its start, and its tick. tests/web/bench.js measures. */
#include "base/memory.h"
#include "bench/load.h"

static cJSON *run_script(int rounds)
{
    char path[4096];
    subprocess_sibling_path(path, sizeof path, "web/node.sh");
    char count[16];
    snprintf(count, sizeof count, "%d", rounds);
    Subprocess child;
    Error error;
    if (!subprocess_start(&child, ARGS(path, "bench.js", count), &error)) {
        bench_abort(&error);
    }
    while (child.status == SUBPROCESS_RUNNING) {
        subprocess_poll(&child, 0.1);
    }
    cJSON *results = child.status == 0 ? cJSON_Parse(child.out.text) : NULL;
    if (cJSON_GetArraySize(results) != rounds) {
        bench_abort_child("bench.js", &child);
    }
    subprocess_free(&child);
    return results;
}

cJSON *bench_page(const Bench *bench)
{
    static const struct {
        const char *field, *name;
        double most;
    } rows[] = {
        {"kilobytes", "download, compressed, KB", 700},
        {"seconds", "seconds from opening the link to driving", 3},
        {"tick_ratio", "time of station's tick in the page against native SSE2", 2.5},
    };
    cJSON *results = run_script(bench->rounds);
    double *values = NEW(double, bench->rounds);
    cJSON *json = cJSON_CreateObject();
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    fputs("\nThe page, in headless Chromium\n", bench->out);
    for (int i = 0; i < COUNT_OF(rows); i++) {
        for (int round = 0; round < bench->rounds; round++) {
            values[round] = load_figure(cJSON_GetArrayItem(results, round), rows[i].field);
        }
        bench_target(bench, targets, rows[i].name, bench_median(values, bench->rounds), AT_MOST,
                     rows[i].most);
    }
    free(values);
    cJSON_AddItemToObject(json, "rounds", results);
    return json;
}
