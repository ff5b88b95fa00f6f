#include "desktop/args.h"

#include <errno.h>
#include <libgen.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"
#include "net/invite.h"
#include "os/file.h"
#include "os/xdg.h"
#include "profile/known_keys.h"
#include "recording/chunk.h"
#include "scenario/farm_link.h"

static const char *const view_names[] = {"chase", "overhead", "herding", NULL};

static const char usage[] =
    "Usage: muster [OPTIONS] [INVITE | FARM-LINK]\n\n"
    "Herd sheep with an excavator. With no option it opens the menu; any world option starts a\n"
    "game at once. WASD or the arrows drive, and F1 shows the other keys. An INVITE, which is\n"
    "a muster:// link or a room's link, is joined from the Join screen. A link with #farm= in it\n"
    "is played at once.";

static const char examples[] =
    "  muster\n"
    "  muster --scenario rivals --bots 2\n"
    "  muster --connect localhost --name Ann\n"
    "  muster --connect 'muster://192.0.2.7:24700#FINGERPRINT'\n"
    "  muster --connect localhost --room new\n"
    "  muster --replay farm.mrec --view overhead\n"
    "  muster --model sheep=cow.glb@90 --model house=barn.obj@0,-90\n"
    "  muster --scenario crowd --frames 300 --screenshot crowd.png --json";

static bool read_size(ClientOptions *options, const char *text, Error *error)
{
    char copy[64];
    utf8_copy_plain(copy, sizeof copy, text);
    char *rest = copy;
    const char *first = strsep(&rest, "xX");
    if (!rest) {
        return FAIL(error, "'%s' is not WxH, such as 1280x720", copy);
    }
    int64_t width = 0;
    int64_t height = 0;
    const bool ok = number_parse_int(first, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE, &width, error) &&
                    number_parse_int(rest, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE, &height, error);
    options->overrides.width = (int)width;
    options->overrides.height = (int)height;
    return ok;
}

static bool read_model(ClientOptions *options, const char *text, Error *error)
{
    const size_t length = strcspn(text, "=");
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const int role = text_find(mesh_role_names, name);
    if (role < 0 || !text[length] || !text[length + 1]) {
        return FAIL(error, "'%s' is not sheep=FILE, house=FILE or excavator=FILE", text);
    }
    if (options->models[role]) {
        log_warning("--model: %s replaces %s", text + length + 1, options->models[role]);
    }
    options->models[role] = text + length + 1;
    return true;
}

/* Checked before the game, so that a long run is not wasted. */
static bool check_screenshot(const ClientOptions *options, Error *error)
{
    const char *path = options->screenshot;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    struct stat status;
    if (!*path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        return FAIL(error, "'%s' is not a file name", path);
    }
    if (chunk_is_recording_file(path)) {
        return FAIL(error, "%s is a recording, and is never overwritten", path);
    }
    const XdgPath settings = xdg_path(XDG_CONFIG, "settings.ini");
    const XdgPath best_times = xdg_path(XDG_DATA, "best-times.ini");
    const UserFile known_keys = known_keys_file();
    const char *const inputs[] = {options->world.scenario, options->replay, settings.text,
                                  best_times.text, known_keys.path};
    for (int i = 0; i < COUNT_OF(inputs); i++) {
        if (file_is_same(path, inputs[i])) {
            return FAIL(error, "%s is an input, and is never overwritten", path);
        }
    }
    return access(path, W_OK) == 0 || access(dirname(copy), W_OK) == 0 ||
           FAIL(error, "cannot write %s: %s", path, strerror(errno));
}

static bool check_invite(ClientOptions *options, Error *error)
{
    if (!strstr(options->invite, "://")) {
        return FAIL(error, "unexpected argument '%s'; see --help", options->invite);
    }
    if (options->connect || options->replay || options->plays_at_once) {
        return FAIL(error, "an invite does not go with --connect, --replay or a world option");
    }
    if (options->frames > 0) { /* a script has nobody at the Join screen */
        options->connect = options->invite;
        options->invite = NULL;
    }
    return true;
}

static bool read_room(ClientOptions *options, const char *text, Error *error)
{
    const char *address = options->connect ? options->connect : options->invite;
    Invite link;
    if (!address) {
        return FAIL(error, "--room needs --connect, or an invite");
    }
    if (!room_code_parse(text, &options->room, error)) {
        return FAIL_AT(error, "--room");
    }
    return !invite_parse(address, 1, &link, &(Error){0}) || !*link.room.text ||
           text_equal(link.room.text, options->room.text) ||
           FAIL(error, "--room is %s, but the link names room %s", options->room.text,
                link.room.text);
}

static bool check(ClientOptions *options, const char *size, const OptionList *models, Error *error)
{
    if (options->invite && !check_invite(options, error)) {
        return false;
    }
    if (options->forgets_key && !options->connect) {
        return FAIL(error, "--forget-key needs --connect");
    }
    if (options->connect && options->replay) {
        return FAIL(error, "give --connect or --replay, not both");
    }
    if (options->plays_at_once && (options->connect || options->replay)) {
        return FAIL(error, "world options choose a game of your own, so they do not go with %s",
                    options->connect ? "--connect" : "--replay");
    }
    if (options->overrides.name && !text_check(options->overrides.name, PLAYER_NAME_SIZE, error)) {
        return FAIL_AT(error, "--name");
    }
    if (size && !read_size(options, size, error)) {
        return FAIL_AT(error, "--size");
    }
    if (options->screenshot && !check_screenshot(options, error)) {
        return FAIL_AT(error, "--screenshot");
    }
    for (int i = 0; i < models->count; i++) {
        if (!read_model(options, models->items[i], error)) {
            return FAIL_AT(error, "--model");
        }
    }
    options->plays_at_once |= options->frames > 0 && !options->connect && !options->replay;
    return true;
}

/* Whether any world option was given. Three start at -1, so that `--bots 0` counts. */
static bool finish_world_options(WorldOptions *world)
{
    const bool is_given = world->bots >= 0 || world->threads >= 0 || world->simd >= 0;
    world->bots = max_int(world->bots, 0);
    world->threads = max_int(world->threads, 0);
    world->simd = max_int(world->simd, SIMD_AUTO);
    return is_given || world_options_given(world);
}

static void report_mistake(const Error *mistake)
{
    error_report(PROGRAM, mistake, EXIT_USAGE);
}

bool args_parse(ClientOptions *options, int argc, char **argv, ExitStatus *status)
{
    *options = (ClientOptions){.world = world_options_default(),
                               .camera_mode = -1,
                               .password = getenv(PASSWORD_VARIABLE),
                               .can_serve_page = SERVER_HAS_PAGE};
    options->world.bots = options->world.threads = options->world.simd = -1;
    options->world.report_mistake = report_mistake;
    const char *size = NULL;
    const char *room = NULL;
    OptionList models = {0};
    Option world_rows[WORLD_OPTION_COUNT];
    const Option joining[] = {
        {"--connect", "HOST[:PORT]", "join a server or a room, by its address, invite or link",
         .text = &options->connect},
        {"--room", "CODE|new", "join that room on the server, or open one", .text = &room},
        {"--forget-key", NULL, "with --connect: do not expect the key that it had last time",
         .flag = &options->forgets_key},
        {"--name", "TEXT", "your name (from the settings)", .text = &options->overrides.name},
        {"--password", "TEXT", "the server's (from MUSTER_PASSWORD)", .text = &options->password},
        {"--spectate", NULL, "watch without an excavator", .flag = &options->spectates},
        {"--replay", "FILE", "play a recording", .text = &options->replay},
    };
    const Option display[] = {
        {"--view", "herding|chase|overhead", "the first view (the scenario's)",
         .int_value = &options->camera_mode, .choices = view_names},
        {"--size", "WxH", "the window's size (from the settings)", .text = &size},
        {"--fullscreen", NULL, "fill the screen", .flag = &options->overrides.is_fullscreen},
        {"--mute", NULL, "no sound", .flag = &options->overrides.is_muted},
        {"--model", "ROLE=FILE", "an ASE, OBJ or glTF sheep, house or excavator; FILE@90 turns it",
         .list = &models},
    };
    const Option scripting[] = {
        {"--frames", "N", "play at once, as fast as it can draw, and quit after N frames",
         .int_value = &options->frames, .low = 1, .high = INT_MAX},
        {"--screenshot", "FILE.png", "save the last frame", .text = &options->screenshot},
        {"--json", NULL, "print frame times and counts at the end", .flag = &options->prints_json},
        {"--check-display", NULL, "only see whether a window can be opened",
         .flag = &options->checks_display},
    };
    const Command command = {PROGRAM, usage, examples,
                             .groups = {{"Joining", joining, COUNT_OF(joining)},
                                        {"Picture and sound", display, COUNT_OF(display)},
                                        world_options_group(&options->world, world_rows),
                                        {"Scripting", scripting, COUNT_OF(scripting)}},
                             .operand = &options->invite};
    options_hide_password(argc, argv);
    if (!options_parse(&command, argc, argv, status)) {
        return false;
    }
    if (options->invite && farm_link_is(options->invite) && !options->world.scenario) {
        options->world.scenario = options->invite;
        options->invite = NULL;
    }
    options->plays_at_once = finish_world_options(&options->world);
    Error error;
    if (!check(options, size, &models, &error) || (room && !read_room(options, room, &error))) {
        *status = error_report(PROGRAM, &error, EXIT_USAGE);
    }
    return *status == EXIT_DONE;
}
