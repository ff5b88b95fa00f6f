#include "support/programs.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

#include "os/clock.h"
#include "os/file.h"

enum { MAX_ARGUMENTS = 64 };

static const Seconds hang_timeout = 240;

Subprocess program_start(const char *const *arguments)
{
    const char *argv[MAX_ARGUMENTS] = {0};
    for (int i = 0; arguments[i]; i++) {
        argv[i] = arguments[i];
    }
    char path[512];
    if (argv[0] && !strncmp(argv[0], "muster", strlen("muster"))) {
        snprintf(path, sizeof path, "%s/%s", MUSTER_PROGRAMS, argv[0]);
        argv[0] = path;
    }
    Subprocess child;
    Error error;
    CHECK(subprocess_start(&child, argv, &error), "%s", error.text);
    return child;
}

int program_wait(Subprocess *child)
{
    for (Seconds end = clock_now() + hang_timeout; child->status == SUBPROCESS_RUNNING;) {
        CHECK(clock_now() < end, "the program hung; its standard error: %s", child->err.text);
        subprocess_poll(child, 0.05);
    }
    return child->status;
}

Subprocess program_run(const char *const *arguments)
{
    Subprocess child = program_start(arguments);
    program_wait(&child);
    return child;
}

void program_await(Subprocess *child, const char *text)
{
    for (Seconds end = clock_now() + hang_timeout;
         !strstr(child->out.text, text) && !strstr(child->err.text, text);) {
        CHECK(child->status == SUBPROCESS_RUNNING && clock_now() < end,
              "the program never printed '%s'; its standard error: %s", text, child->err.text);
        subprocess_poll(child, 0.05);
    }
}

Server server_start(const char *const *arguments)
{
    return server_start_from("muster-server", arguments);
}

Server server_start_from(const char *program, const char *const *arguments)
{
    const char *argv[MAX_ARGUMENTS] = {program, "--bind", "127.0.0.1", "--port", "0"};
    for (int i = 0; arguments[i]; i++) {
        argv[5 + i] = arguments[i];
    }
    Server server = {.child = program_start(argv)};
    program_await(&server.child, "listening on ");
    assert_int_equal(sscanf(server.child.out.text, "listening on %31s", server.address), 1);
    return server;
}

const char *const *release_folders(void)
{
    static const char *const folders[] = {RELEASE_FOLDERS, NULL};
    for (const char *const *folder = folders; *folder; folder++) {
        if (access(*folder, F_OK) != 0) {
            print_message("skipped: the test build_releases has not built %s\n", *folder);
            skip();
        }
    }
    return folders;
}

cJSON *program_json(const Subprocess *child)
{
    const char *line = child->out.text + max_int(child->out.size - 1, 0);
    while (line > child->out.text && line[-1] != '\n') {
        line--;
    }
    cJSON *json = cJSON_Parse(line);
    CHECK(json, "the last line is not JSON: %s\nstandard error: %s", line, child->err.text);
    return json;
}

cJSON *program_run_json(const char *const *arguments)
{
    Subprocess child = program_run(arguments);
    CHECK(child.status == 0, "%s exited %d: %s", arguments[0], child.status, child.err.text);
    cJSON *json = program_json(&child);
    subprocess_free(&child);
    return json;
}

double json_number(const cJSON *json, const char *name)
{
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(json, name);
    CHECK(cJSON_IsNumber(item) || cJSON_IsBool(item), "the JSON has no number '%s'", name);
    return cJSON_IsBool(item) ? cJSON_IsTrue(item) : cJSON_GetNumberValue(item);
}

const char *json_text(const cJSON *json, const char *name)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(json, name));
    CHECK(text, "the JSON has no text '%s'", name);
    return text;
}

void assert_refused(const char *const *arguments, int status, const char *text)
{
    Subprocess child = program_run(arguments);
    assert_contains(child.err.text, text);
    CHECK(strchr(child.err.text, '\n') == child.err.text + child.err.size - 1, "not one line: %s",
          child.err.text);
    assert_int_equal(child.status, status);
    subprocess_free(&child);
}

static char scratch_folder[128];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

ScratchPath scratch_path(const char *name)
{
    if (!*scratch_folder) {
        const char *parent = getenv("TMPDIR");
        snprintf(scratch_folder, sizeof scratch_folder, "%s/muster-test-XXXXXX",
                 parent ? parent : P_tmpdir);
        assert_non_null(mkdtemp(scratch_folder));
        atexit(remove_scratch);
    }
    ScratchPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", scratch_folder, name);
    return path;
}

ScratchPath scratch_file(const char *name, const char *contents)
{
    ScratchPath path = scratch_path(name);
    Error error;
    CHECK(file_replace(path.text, contents, strlen(contents), &error), "%s", error.text);
    return path;
}

char *text_of_file(const char *path)
{
    Error error;
    char *text = file_read(path, 1 << 20, &(size_t){0}, &error);
    CHECK(text, "%s", error.text);
    return text;
}

static TraceRow parse_row(char *line)
{
    const char *fields[8];
    for (int i = 0; i < COUNT_OF(fields); i++) {
        fields[i] = strsep(&line, ",");
        CHECK(fields[i], "a row of the trace has only %d fields", i);
    }
    return (TraceRow){
        .tick = strtol(fields[0], NULL, 10),
        .is_sheep = !strcmp(fields[1], "sheep"),
        .id = (int)strtol(fields[2], NULL, 10),
        .position = {strtof(fields[4], NULL), strtof(fields[5], NULL)},
        .velocity = {strtof(fields[6], NULL), strtof(fields[7], NULL)},
    };
}

TraceRow *trace_read(const char *path, int *count)
{
    FILE *file = fopen(path, "re");
    CHECK(file, "there is no trace at %s", path);
    TraceRow *rows = NULL;
    int capacity = 0;
    RESERVE(rows, capacity, 1);
    *count = 0;
    char line[256];
    if (fgets(line, sizeof line, file)) {
        assert_string_equal(line, "tick,kind,id,tribe,x,y,vx,vy\n");
    }
    while (fgets(line, sizeof line, file) && strchr(line, '\n')) {
        RESERVE(rows, capacity, *count + 1);
        rows[(*count)++] = parse_row(line);
    }
    fclose(file);
    return rows;
}
