/* muster: the game. This is its clock; app/app.h is the rest. */
#include "app/app.h"
#include "app/frontend.h"
#include "base/histogram.h"
#include "base/json.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/signals.h"
#include "render/screenshot.h"

static const Seconds longest_frame = 0.25; /* after a stall, nothing leaps */
static const Seconds starting_poll = 0.005;

static ExitStatus check_display(void)
{
    static Window window;
    Error error;
    const bool ok = window_open(&window, &(WindowDef){64, 64, .is_hidden = true}, &error);
    window_close(&window);
    return ok ? EXIT_DONE : error_report(PROGRAM, &error, EXIT_FAILED);
}

static void save_screenshot(App *app)
{
    const Vec2 pixels = app->window.pixels;
    Error error;
    const bool ok =
        app->window.is_visible
            ? screenshot_save(app->options->screenshot, (int)pixels.x, (int)pixels.y, &error)
            : FAIL(&error, "the window is hidden, so there is no screenshot to save");
    if (!ok) {
        app_fail(app, EXIT_FAILED, &error);
    }
}

/* Only frames of play are timed. */
static void run(App *app, Histogram *frame_ms)
{
    const ClientOptions *options = app->options;
    for (Seconds last = clock_now(); !app->is_done;) {
        const Seconds now = clock_now();
        app->is_done = signals_stop_requested();
        app_frame(app, now, (float)fmin(now - last, longest_frame));
        last = now;

        const bool is_play = app->window.is_visible && app->match.is_showing;
        Seconds saving = 0;
        app->is_done |= is_play && frame_ms->count + 1 == options->frames;
        if (app->is_done && options->screenshot && !app->failure.text[0]) {
            glFinish();
            saving = clock_now();
            save_screenshot(app);
            saving = clock_now() - saving;
        }
        if (app->window.is_visible) {
            window_present(&app->window);
        }
        if (options->frames > 0) {
            glFinish();
        }
        if (is_play) {
            histogram_add(frame_ms, (clock_now() - now - saving) * 1000);
        }
        /* Not every driver waits for the screen. */
        if (!is_play || options->frames == 0) {
            clock_sleep(now + 0.9 * app->window.frame_period - clock_now());
        }
    }
}

static void print_figures(const App *app, const Histogram *frame_ms)
{
    cJSON *json = cJSON_CreateObject();
    json_add_int(json, "frames", frame_ms->count);
    json_add_float(json, "frame_ms_p50", histogram_percentile(frame_ms, 50));
    json_add_float(json, "frame_ms_p99", histogram_percentile(frame_ms, 99));
    json_add_int(json, "sheep_drawn", app->sheep_drawn);
    cJSON *triangles = cJSON_AddObjectToObject(json, "model_triangles");
    for (int role = 0; role < MESH_ROLE_COUNT; role++) {
        json_add_int(triangles, mesh_role_names[role], app->meshes.triangles[role]);
    }
    json_print(json);
}

static ExitStatus play(const ClientOptions *options)
{
    static Histogram frame_ms;
    App *app = app_create(options, clock_now());
    while (!signals_stop_requested() && app_is_starting(app, clock_now())) {
        clock_sleep(starting_poll);
    }
    if (!app->is_done) {
        app_open_window(app);
    }
    run(app, &frame_ms);
    doings_end_match(app);

    const ExitStatus status = app->status;
    if (app->failure.text[0]) {
        error_report(PROGRAM, &app->failure, status);
    } else if (options->prints_json) {
        print_figures(app, &frame_ms);
    }
    app_destroy(app);
    return status;
}

int main(int argc, char **argv)
{
    file_guard_standard_streams();
    signals_catch_stop();
    ClientOptions options;
    ExitStatus status;
    if (args_parse(&options, argc, argv, &status)) {
        status = options.checks_display ? check_display() : play(&options);
    }
    if (status == EXIT_DONE && fflush(stdout) != 0) {
        status = error_report(PROGRAM, &(Error){"cannot write to standard output"}, EXIT_FAILED);
    }
    return (int)status;
}
