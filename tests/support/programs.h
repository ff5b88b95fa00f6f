/* Runs the built programs as a user would. Any error fails the test. */
#pragma once

#include <cJSON.h>

#include "base/vec2.h"
#include "os/subprocess.h"
#include "support/testing.h"

/* ARGS("muster-server", "--port", "0"). A first word that starts with "muster" is the built one. */
#define ARGS(...) ((const char *const[]){__VA_ARGS__, NULL})

Subprocess program_start(const char *const *arguments);

/* Returns the exit status. Fails the test after 240 s. */
int program_wait(Subprocess *child);

/* program_start, then program_wait. */
Subprocess program_run(const char *const *arguments);

/* Waits until standard output or standard error holds the text. */
void program_await(Subprocess *child, const char *text);

typedef struct Server {
    Subprocess child;
    char address[32];
} Server;

/* Hosts on a free loopback port, with these extra arguments. */
Server server_start(const char *const *arguments);
Server server_start_from(const char *program, const char *const *arguments);

/* For each release, the folder of its muster-server and muster-soak; NULL-terminated. Skips the
 * test if one could not be built. */
const char *const *release_folders(void);

/* Parses the last line of standard output. The caller deletes it. */
cJSON *program_json(const Subprocess *child);

/* Runs a program, expects status 0, and returns its program_json. */
cJSON *program_run_json(const char *const *arguments);

double json_number(const cJSON *json, const char *name);
const char *json_text(const cJSON *json, const char *name);

/* Runs a program, and expects this status and one line on standard error that holds the text. */
void assert_refused(const char *const *arguments, int status, const char *text);

typedef struct ScratchPath {
    char text[256];
} ScratchPath;

/* A path in a temporary folder that is removed when the tests end. */
ScratchPath scratch_path(const char *name);
ScratchPath scratch_file(const char *name, const char *contents);

/* Of up to 1 MiB. The caller frees it. */
char *text_of_file(const char *path);

typedef struct TraceRow {
    long tick;
    bool is_sheep;
    int id;
    Vec2 position, velocity;
} TraceRow;

/* The complete rows of a trace, which may still be being written. The caller frees them. */
TraceRow *trace_read(const char *path, int *count);
