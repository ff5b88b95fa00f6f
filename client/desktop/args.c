#include "desktop/args.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/number.h"
#include "base/text.h"
#include "profile/preferences.h"
#include "recording/trace_csv.h"

static const char *const view_names[] = {"chase", "overhead", NULL};

static const char usage[] =
    "Usage: muster [OPTIONS]\n\n"
    "Herd sheep with an excavator. With no option it opens the menu; any world option starts a\n"
    "game at once. WASD or the arrows drive, and F1 shows the other keys.";

static const char examples[] =
    "  muster\n"
    "  muster --scenario rivals --bots 2\n"
    "  muster --connect localhost --name Ann\n"
    "  muster --replay farm.mrec --view overhead\n"
    "  muster --scenario crowd --frames 300 --screenshot crowd.png --json";

static bool read_size(Launch *launch, const char *text, Error *error)
{
    char copy[64];
    text_copy_plain(copy, sizeof copy, text);
    char *rest = copy;
    const char *first = strsep(&rest, "xX");
    if (!rest) {
        return FAIL(error, "'%s' is not WxH, such as 1280x720", copy);
    }
    int64_t width = 0;
    int64_t height = 0;
    const bool ok = number_parse_whole(first, WINDOW_LEAST_SIDE, WINDOW_MOST_SIDE, &width, error) &&
                    number_parse_whole(rest, WINDOW_LEAST_SIDE, WINDOW_MOST_SIDE, &height, error);
    launch->width = (int)width;
    launch->height = (int)height;
    return ok;
}

static bool read_model(Launch *launch, const char *text, Error *error)
{
    const size_t length = strcspn(text, "=");
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const int role = text_find(role_names, name);
    if (role < 0 || !text[length] || !text[length + 1]) {
        return FAIL(error, "'%s' is not sheep=FILE, house=FILE or excavator=FILE", text);
    }
    launch->models[role] = text + length + 1;
    return true;
}

/* Better now than after the game. */
static bool check_screenshot(const char *path, Error *error)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    struct stat status;
    if (!*path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        return FAIL(error, "'%s' is not a file's name", path);
    }
    if (trace_is_recording(path)) {
        return FAIL(error, "%s is a recording, and is never overwritten", path);
    }
    return access(path, W_OK) == 0 || access(dirname(copy), W_OK) == 0 ||
           FAIL(error, "cannot write %s: %s", path, strerror(errno));
}

static bool check(Launch *launch, const char *size, const OptionList *models, Error *error)
{
    if (launch->connect && launch->replay) {
        return FAIL(error, "give --connect or --replay, not both");
    }
    if (launch->plays_at_once && (launch->connect || launch->replay)) {
        return FAIL(error, "world options choose a game of your own, so they do not go with %s",
                    launch->connect ? "--connect" : "--replay");
    }
    if (launch->name && !text_check(launch->name, PLAYER_NAME_SIZE, error)) {
        return FAIL_AT(error, "--name");
    }
    if (size && !read_size(launch, size, error)) {
        return FAIL_AT(error, "--size");
    }
    if (launch->screenshot && !check_screenshot(launch->screenshot, error)) {
        return FAIL_AT(error, "--screenshot");
    }
    for (int i = 0; i < models->count; i++) {
        if (!read_model(launch, models->items[i], error)) {
            return FAIL_AT(error, "--model");
        }
    }
    launch->plays_at_once |= launch->frames > 0 && !launch->connect && !launch->replay;
    return true;
}

/* These start out of range, so that even `--bots 0` is seen to have been given. */
static bool settle_world(WorldOptions *world)
{
    const bool is_given = world->bots >= 0 || world->threads >= 0 || world->simd >= 0;
    world->bots = max_int(world->bots, 0);
    world->threads = max_int(world->threads, 0);
    world->simd = max_int(world->simd, SIMD_AUTO);
    return is_given || world_options_given(world);
}

bool launch_parse(Launch *launch, int argc, char **argv, ExitStatus *status)
{
    *launch = (Launch){.world = world_options_default(), .view = LAUNCH_NO_VIEW};
    launch->world.bots = launch->world.threads = launch->world.simd = -1;
    const char *size = NULL;
    OptionList models = {0};
    Option world_rows[WORLD_OPTION_COUNT];
    const Option joining[] = {
        {"--connect", "HOST[:PORT]", "join a server", .text = &launch->connect},
        {"--name", "TEXT", "your name (from the settings)", .text = &launch->name},
        {"--password", "TEXT", "the server's (from MUSTER_PASSWORD)", .text = &launch->password},
        {"--spectate", NULL, "watch without an excavator", .flag = &launch->spectates},
        {"--replay", "FILE", "play a recording", .text = &launch->replay},
    };
    const Option showing[] = {
        {"--view", "chase|overhead", "the first view (the scenario's)", .whole = &launch->view,
         .choices = view_names},
        {"--size", "WxH", "the window's size (from the settings)", .text = &size},
        {"--fullscreen", NULL, "fill the screen", .flag = &launch->is_fullscreen},
        {"--mute", NULL, "no sound", .flag = &launch->is_muted},
        {"--model", "ROLE=FILE", "an ASE, OBJ or glTF sheep, house or excavator; repeatable",
         .list = &models},
    };
    const Option scripting[] = {
        {"--frames", "N", "play at once, as fast as it can draw, and quit after N frames",
         .whole = &launch->frames, .low = 1, .high = INT_MAX},
        {"--screenshot", "FILE.png", "save the last frame", .text = &launch->screenshot},
        {"--json", NULL, "print frame times and counts at the end", .flag = &launch->prints_json},
        {"--check-display", NULL, "only see whether a window can be opened",
         .flag = &launch->checks_display},
    };
    const Command command = {PROGRAM, usage, examples,
                             .groups = {{"Joining", joining, COUNT_OF(joining)},
                                        {"Picture and sound", showing, COUNT_OF(showing)},
                                        world_options_group(&launch->world, world_rows),
                                        {"Scripting", scripting, COUNT_OF(scripting)}}};
    if (!options_parse(&command, argc, argv, status)) {
        return false;
    }
    launch->plays_at_once = settle_world(&launch->world);
    Error error;
    if (!check(launch, size, &models, &error)) {
        *status = error_report(PROGRAM, &error, EXIT_BAD_CALL);
    }
    return *status == EXIT_DONE;
}
