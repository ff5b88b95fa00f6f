#include "service/loader.h"

#include "base/text.h"
#include "os/clock.h"
#include "os/folder.h"
#include "os/xdg.h"
#include "room/room.h"
#include "scenario/daily.h"
#include "scenario/tuning.h"

typedef struct FileSearch {
    const char *name;
    char path[PATH_MAX]; /* empty until it is found */
} FileSearch;

static void compare_file(void *context, const char *path)
{
    FileSearch *search = context;
    if (!strcmp(strrchr(path, '/') + 1, search->name)) {
        snprintf(search->path, sizeof search->path, "%s", path);
    }
}

static Game *load_game(Loader *loader, const Config *config, Load *load, int bots)
{
    const Source *source = &load->source;
    WorldOptions world = config->world;
    world.scenario = config->playlist[source->entry];
    if (source->kind != SOURCE_PLAYLIST) {
        world =
            (WorldOptions){source->name, .seed = -1, .threads = world.threads, .simd = world.simd};
    }
    FileSearch search = {.name = source->name};
    const bool is_players_link = source->kind == SOURCE_PLAYER && farm_link_is(source->name);
    if (source->kind == SOURCE_PLAYER && !is_players_link && !scenario_is_built_in(source->name)) {
        folder_visit(xdg_path(XDG_DATA, SCENARIO_FOLDER).text, ".ini", compare_file, &search);
        if (!*search.path) {
            error_format(&load->error, "this server has no scenario '%.80s'", source->name);
            return NULL;
        }
        world.scenario = search.path;
    }
    world.bots = bots;
    world.checks_routes = true;
    const Day today = clock_today();
    load->day = world.scenario && text_equal(world.scenario, DAILY_NAME) ? today : 0;
    Game *game = NULL;
    Scenario farm;
    if (!is_players_link) {
        game = game_load(&world, today, loader->workers, &load->error);
    } else if (scenario_load_link(&farm, source->name, &world, &load->error)) {
        game = game_create(&farm, &world, loader->workers, &load->error);
    }
    if (game) {
        log_warnings(game->scenario.warnings, game->scenario.warning_count,
                     &loader->logged_warnings);
    }
    return game;
}

static void warn_if_endless(const Config *config, int entry, const Game *game)
{
    const char *reason = game_why_endless(game);
    if (reason && config->playlist_count > 1) {
        log_warning("a round of %.200s never ends, as %s, so the rotation leaves it after %.0f s",
                    config->playlist[entry], reason,
                    (double)room_endless_round_ticks(&game->scenario) / TICK_RATE);
    }
}

/* Starts each scenario from `first` on, unless the same was started for `old`, which may be NULL.
 */
static bool try_playlist(Loader *loader, const Config *config, int first, const Config *old,
                         Error *error)
{
    const bool is_all_new = !old || config_compare(old, config).has_new_world;
    for (int i = first; i < config->playlist_count; i++) {
        const char *name = config->playlist[i] ? config->playlist[i] : "paddock";
        if (!is_all_new && config->editions[i] == old->editions[i]) {
            continue;
        }
        if (config->editions[i] == 0) {
            return FAIL(error, "cannot read %s: it is not an ordinary file", name);
        }
        Load trial = {.source.entry = i};
        Game *game = load_game(loader, config, &trial, 0);
        if (!game) {
            *error = trial.error;
            return FAIL_AT(error, "%.200s cannot start", name);
        }
        warn_if_endless(config, i, game);
        game_destroy(game);
    }
    return true;
}

Load loader_load_first(Loader *loader)
{
    Load load = {0};
    const Config *config = load.config = config_load(loader->argc, loader->argv, &load.error);
    if (config && (load.game = load_game(loader, config, &load, config->world.bots))) {
        if (try_playlist(loader, config, 1, NULL, &load.error)) {
            warn_if_endless(config, 0, load.game);
        } else {
            game_destroy(load.game);
            load.game = NULL;
        }
    }
    return load;
}

static void run(void *context)
{
    Loader *loader = context;
    Load *load = &loader->load;
    if (!load->is_of_settings) {
        load->game = load_game(loader, loader->running, load, 0);
        if (load->game) {
            game_prepare_round(load->game, load->round);
        }
    } else if ((load->config = config_load(loader->argc, loader->argv, &load->error)) &&
               !try_playlist(loader, load->config, 0, loader->running, &load->error)) {
        config_destroy(load->config);
        load->config = NULL;
    }
}

void loader_start_game(Loader *loader, const Config *running, const Source *source, int round)
{
    loader->load = (Load){.source = *source, .round = round};
    loader->running = running;
    task_start(&loader->task, run, loader);
}

void loader_start_settings(Loader *loader, const Config *running)
{
    loader->load = (Load){.is_of_settings = true};
    loader->running = running;
    task_start(&loader->task, run, loader);
}

bool loader_poll(Loader *loader, Load *load)
{
    if (!task_poll(&loader->task)) {
        return false;
    }
    *load = loader->load;
    return true;
}
